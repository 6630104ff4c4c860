import assert from 'node:assert/strict';
import { EventEmitter, getEventListeners } from 'node:events';
import { fixSuite } from './fix-suite.ts';

fixSuite('making a removal match', {
  'binds a method once': {
    title: 'Make `removeEventListener` match the `ping` listener',
    grade: 'safe',
    diff: `
 export class Panel {
   count = 0;
+  private readonly boundOnPing = this.onPing.bind(this);

   constructor(private readonly target: EventTarget) {
-    target.addEventListener('ping', this.onPing.bind(this));
+    target.addEventListener('ping', this.boundOnPing);
   }

   onPing(): void {
     this.count++;
   }

   dispose(): void {
-    this.target.removeEventListener('ping', this.onPing.bind(this));
+    this.target.removeEventListener('ping', this.boundOnPing);
   }
 }
`,
    run: ({ Panel }, isFixed) => {
      const target = new EventTarget();
      const panel = new Panel(target);
      target.dispatchEvent(new Event('ping'));
      panel.dispose();
      assert.equal(panel.count, 1);
      assert.equal(getEventListeners(target, 'ping').length, isFixed ? 0 : 1);
    },
  },

  'makes an arrow function a field': {
    title: 'Make `removeEventListener` match the `keyup` listener',
    grade: 'safe',
    diff: `
 export class Keys {
   last = '';
+  private readonly onKeyup = (event: KeyboardEvent) => (this.last = event.key);

   attach(): void {
-    document.addEventListener('keyup', (event) => (this.last = event.key));
+    document.addEventListener('keyup', this.onKeyup);
   }

   detach(): void {
-    document.removeEventListener('keyup', (event) => (this.last = event.key));
+    document.removeEventListener('keyup', this.onKeyup);
   }
 }
`,
  },

  'shares a constant with a disposer': {
    title: 'Make `off` match the `data` listener',
    grade: 'safe',
    diff: `
 import type { EventEmitter } from 'node:events';

 export function follow(bus: EventEmitter, log: number[]): () => void {
-  bus.on('data', () => log.push(1));
-  return () => bus.off('data', () => log.push(1));
+  const onData = () => log.push(1);
+  bus.on('data', onData);
+  return () => bus.off('data', onData);
 }
`,
    run: ({ follow }, isFixed) => {
      const bus = new EventEmitter();
      const log = [];
      const stop = follow(bus, log);
      bus.emit('data');
      stop();
      bus.emit('data');
      assert.deepEqual(log, isFixed ? [1] : [1, 1]);
    },
  },

  "puts a handle in place of a removal that cannot see the callback's variables": {
    title: 'Make `removeEventListener` match the `blur` listener',
    grade: 'safe',
    diff: `
 export class Panel {
+  private readonly disposables: { dispose(): void }[] = [];
+
   constructor(label: string) {
-    window.addEventListener('blur', () => console.log(this, label));
+    const onBlur = () => console.log(this, label);
+    window.addEventListener('blur', onBlur);
+    this.disposables.push({ dispose: () => window.removeEventListener('blur', onBlur) });
   }

   dispose(): void {
-    window.removeEventListener('blur', () => console.log(this));
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
   }
 }
`,
  },

  'repeats the capture flag': {
    title: 'Make `removeEventListener` match the `keyup` listener',
    grade: 'safe',
    diff: `
 export class Panel {
   private readonly onKey = () => console.log(this);

   constructor() {
     document.addEventListener('keyup', this.onKey, true);
   }

   dispose(): void {
-    document.removeEventListener('keyup', this.onKey);
+    document.removeEventListener('keyup', this.onKey, true);
   }
 }
`,
  },

  'repeats the event, which takes judgement': {
    title: 'Make `removeEventListener` match the `keyup` listener',
    grade: 'unsafe',
    diff: `
 export class Panel {
   private readonly onKey = () => console.log(this);

   constructor() {
     document.addEventListener('keyup', this.onKey);
   }

   dispose(): void {
-    document.removeEventListener('keydown', this.onKey);
+    document.removeEventListener('keyup', this.onKey);
   }
 }
`,
  },

  'repeats the source, which takes judgement': {
    title: 'Make `removeEventListener` match the `keyup` listener',
    grade: 'unsafe',
    diff: `
 export class Panel {
   private readonly onKey = () => console.log(this);

   constructor() {
     document.addEventListener('keyup', this.onKey);
   }

   dispose(): void {
-    window.removeEventListener('keyup', this.onKey);
+    document.removeEventListener('keyup', this.onKey);
   }
 }
`,
  },

  'removes where the teardown added': {
    title: 'Remove the `keyup` listener instead of adding it again',
    grade: 'safe',
    diff: `
 export class Panel {
   private readonly onKey = () => console.log(this);

   constructor() {
     document.addEventListener('keyup', this.onKey);
   }

   dispose(): void {
-    document.addEventListener('keyup', this.onKey);
+    document.removeEventListener('keyup', this.onKey);
   }
 }
`,
  },

  'changes the removal in a helper, and never the call of that helper': {
    title: 'Make `removeEventListener` match the `keyup` listener',
    grade: 'safe',
    diff: `
 export class Panel {
   private readonly onKey = () => console.log(this);

   constructor() {
     this.listen();
   }

   private listen(): void {
     document.addEventListener('keyup', this.onKey, true);
   }

   private reset(reason: string): void {
     console.log(reason);
-    document.removeEventListener('keyup', this.onKey);
+    document.removeEventListener('keyup', this.onKey, true);
   }

   dispose(): void {
     this.reset('end');
   }
 }
`,
  },

  'cancels a frame as a frame': {
    title: 'Replace `clearTimeout` with `cancelAnimationFrame`',
    grade: 'safe',
    diff: `
 export class Spinner {
   private readonly frame = requestAnimationFrame(() => console.log(this));

   dispose(): void {
-    clearTimeout(this.frame);
+    cancelAnimationFrame(this.frame);
   }
 }
`,
  },
});
