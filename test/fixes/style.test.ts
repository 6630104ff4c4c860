import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { fixSuite } from './fix-suite.ts';

fixSuite("keeping the file's style", {
  'writes plain JavaScript, with no class field where the class has none': {
    title: 'Wrap the `ping` listener in a disposable handle, released in `destroy()`',
    grade: 'safe',
    extension: 'js',
    diff: `
 export class Counter {
   constructor(target) {
+    this._disposables = []
     this._count = 0
-    target.addEventListener("ping", e => this._count++)
+    const onPing = e => this._count++
+    target.addEventListener("ping", onPing)
+    this._disposables.push({dispose: () => target.removeEventListener("ping", onPing)})
     ;[this._state] = [{on: true}]
   }

   destroy() {
+    for (const disposable of this._disposables.splice(0)) {
+      disposable.dispose()
+    }
     return this._count
   }
 }
`,
    run: ({ Counter }, isFixed) => {
      const target = new EventTarget();
      const counter = new Counter(target);
      target.dispatchEvent(new Event('ping'));
      assert.equal(counter.destroy(), 1);
      assert.equal(getEventListeners(target, 'ping').length, isFixed ? 0 : 1);
    },
  },

  'writes JSDoc types in JavaScript that is checked': {
    isAlternative: true,
    title: 'Wrap the `keyup` listener in a disposable handle, released in `dispose()`',
    grade: 'unsafe',
    extension: 'js',
    diff: `
 // @ts-check
 export class Keys {
   last = '';
+  /** @type {{ dispose(): void }[]} */
+  disposables = [];

   constructor() {
-    document.addEventListener('keyup', (event) => (this.last = event.key));
+    /** @param {KeyboardEvent} event */
+    const onKeyup = (event) => (this.last = event.key);
+    document.addEventListener('keyup', onKeyup);
+    this.disposables.push({ dispose: () => document.removeEventListener('keyup', onKeyup) });
   }
+
+  dispose() {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
+  }
 }
`,
  },

  'keeps tabs, CRLF, comments and the lines of a template': {
    isAlternative: true,
    title: 'Wrap the `resize` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    encode: (text) => text.replaceAll('  ', '\t').replaceAll('\n', '\r\n'),
    diff: `
 export class Banner {
   text = '😀';
+  private readonly disposables: { dispose(): void }[] = [];

   constructor() {
+    const onResize = (event: UIEvent) => {
+      // Two lines.
+      this.text = \`\${event.type}
+        ago\`;
+    };
     // eslint-disable-next-line no-restricted-globals
     window.addEventListener(
       'resize', // not scroll
-      event => {
-        // Two lines.
-        this.text = \`\${event.type}
-        ago\`;
-      },
+      onResize,
     );
+    this.disposables.push({ dispose: () => window.removeEventListener('resize', onResize) });
   }

   dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     console.log('bye');
   }
 }
`,
  },

  'opens up blocks that are written on one line': {
    isAlternative: true,
    title: 'Wrap the `blur` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Panel {
+  private readonly disposables: { dispose(): void }[] = [];
+
-  constructor() { window.addEventListener('blur', () => this.dispose()); /* once */ }
-  dispose(): void { console.log('bye'); }
+  constructor() {
+    const onBlur = () => this.dispose();
+    window.addEventListener('blur', onBlur);
+    this.disposables.push({ dispose: () => window.removeEventListener('blur', onBlur) });
+    /* once */
+  }
+  dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
+    console.log('bye');
+  }
 }
`,
  },
});

const FILLER = Array.from({ length: 100 }, (_, index) => ` export const n${index} = ${index};`).join('\n');

fixSuite('reading as the author would write it', {
  'breaks what is longer than the lines of the file, and closes up the call': {
    title: 'Remove the `trackPublished` listener in `dispose()`',
    grade: 'safe',
    diff: `
 import type { EventEmitter } from 'node:events';

 type Room = EventEmitter<{ trackPublished: [publication: RTCRtpSender, participant: RTCRtpReceiver] }>; // events
${FILLER}

 export function watch(room: Room, log: (...parts: object[]) => void) {
-  room.on('trackPublished', (publication, participant) =>
-    log(publication, participant),
-  );
+  const onTrackPublished = (
+    publication: RTCRtpSender,
+    participant: RTCRtpReceiver,
+  ) =>
+    log(publication, participant);
+  room.on('trackPublished', onTrackPublished);
   return {
     dispose() {
+      room.off('trackPublished', onTrackPublished);
       log();
     },
   };
 }
`,
  },
  "puts a field with the others, marks it as they are marked, and releases after the teardown's flag": {
    title: 'Wrap the interval in a disposable handle, released in `dispose()`',
    grade: 'safe',
    findings: 2,
    diff: `
 export class Taps {
   static readonly DELAY = 10;

   tap(isDouble: boolean): void {
     if (isDouble) {
-      setInterval(() => this._count++, Taps.DELAY);
+      const interval = setInterval(() => this._count++, Taps.DELAY);
+      this._disposables.push({ dispose: () => clearInterval(interval) });
     } else {
-      setInterval(() => this._count--, Taps.DELAY);
+      const interval = setInterval(() => this._count--, Taps.DELAY);
+      this._disposables.push({ dispose: () => clearInterval(interval) });
     }
   }

   dispose(): void {
     if (this._isDisposed) return;
     this._isDisposed = true;
+    for (const disposable of this._disposables.splice(0)) {
+      disposable.dispose();
+    }
   }

   _count = 0;

   _isDisposed = false;
+
+  private readonly _disposables: { dispose(): void }[] = [];
 }
`,
  },
  'names a source once for two listeners, and imports a type from another module': {
    title: [
      'Wrap the `added` listener in a disposable handle, released in `dispose()`',
      'Wrap the `reset` listener in a disposable handle, released in `dispose()`',
    ],
    grade: 'safe',
    findings: 2,
    otherFiles: {
      'change.ts': 'export interface Change { id: number }',
      'room.ts': `import type { EventEmitter } from 'node:events';
import type { Change } from './change';
export interface Room { feed: EventEmitter<{ added: [Change]; reset: [] }> }`,
    },
    diff: `
 import type { Room } from './room';
+import type { Change } from './change';

 export class View {
   last = 0;
+  private readonly disposables: { dispose(): void }[] = [];
   constructor(room: Room) {
-    room.feed.on('added', (change) => (this.last = change.id));
-    room.feed.on('reset', () => (this.last = 0));
+    const feed = room.feed;
+    const onAdded = (change: Change) => (this.last = change.id);
+    feed.on('added', onAdded);
+    this.disposables.push({ dispose: () => feed.off('added', onAdded) });
+    const onReset = () => (this.last = 0);
+    feed.on('reset', onReset);
+    this.disposables.push({ dispose: () => feed.off('reset', onReset) });
   }
   dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.last = 0;
   }
 }
`,
  },
});
