import assert from 'node:assert/strict';
import { EventEmitter, getEventListeners } from 'node:events';
import { fixSuite } from './fix-suite.ts';

fixSuite('wrapping a listener', {
  'adds a teardown to a class that has none': {
    isAlternative: true,
    title: 'Wrap the `resize` listener in a disposable handle, released in `dispose()`',
    grade: 'unsafe',
    diff: `
 export class Panel {
   width = 0;
+  private readonly disposables: { dispose(): void }[] = [];

   constructor() {
     // Follow the window.
-    window.addEventListener('resize', (event) => this.layout(event)); // cheap
+    const onResize = (event: UIEvent) => this.layout(event);
+    window.addEventListener('resize', onResize); // cheap
+    this.disposables.push({ dispose: () => window.removeEventListener('resize', onResize) });
   }

   layout(event: Event): void {
     this.width = event.timeStamp;
   }
+
+  dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
+  }
 }
`,
  },

  'keeps every handle of a method that runs several times, on a real EventTarget': {
    title: 'Wrap the `ping` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Counter {
   seen: string[] = [];
+  private readonly disposables: { dispose(): void }[] = [];

   watch(target: EventTarget, label: string): void {
-    target.addEventListener('ping', (event) => {
+    const onPing = (event: Event) => {
       this.seen.push(label + event.type);
-    });
+    };
+    target.addEventListener('ping', onPing);
+    this.disposables.push({ dispose: () => target.removeEventListener('ping', onPing) });
   }

   dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.seen = [];
   }
 }
`,
    run: ({ Counter }, isFixed) => {
      const target = new EventTarget();
      const counter = new Counter();
      counter.watch(target, 'a');
      counter.watch(target, 'b');
      target.dispatchEvent(new Event('ping'));
      assert.deepEqual(counter.seen, ['aping', 'bping']);
      counter.dispose();
      counter.dispose();
      assert.equal(getEventListeners(target, 'ping').length, isFixed ? 0 : 2);
    },
  },

  'reuses what the first fix added, for a chain on a real EventEmitter': {
    title: [
      'Wrap the `user:login` listener in a disposable handle, released in `close()`',
      'Wrap the `error` listener in a disposable handle, released in `close()`',
    ],
    grade: 'safe',
    findings: 2,
    diff: `
 import type { EventEmitter } from 'node:events';

 export class Log {
   lines: string[] = [];
+  private readonly disposables: { dispose(): void }[] = [];

   constructor(bus: EventEmitter) {
-    bus.on('user:login', this.add.bind(this)).on('error', () => this.add('error'));
+    const add = this.add.bind(this);
+    const onError = () => this.add('error');
+    bus.on('user:login', add).on('error', onError);
+    this.disposables.push({ dispose: () => bus.off('error', onError) });
+    this.disposables.push({ dispose: () => bus.off('user:login', add) });
   }

   add(line: string): void {
     this.lines.push(line);
   }

   close(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.lines = [];
   }
 }
`,
    run: ({ Log }, isFixed) => {
      const bus = new EventEmitter();
      const log = new Log(bus);
      bus.emit('user:login', 'ada');
      bus.emit('error');
      assert.deepEqual(log.lines, ['ada', 'error']);
      log.close();
      assert.deepEqual(bus.eventNames(), isFixed ? [] : ['user:login', 'error']);
    },
  },

  'evaluates the source and the arguments once and in order': {
    title: "Wrap the `this.step('ping')` listener in a disposable handle, released in `dispose()`",
    grade: 'safe',
    diff: `
 export class Probe {
   steps: string[] = [];
+  private readonly disposables: { dispose(): void }[] = [];

   constructor(host: { find(): EventTarget }) {
-    host.find().addEventListener(this.step('ping'), () => this.step('fired'), { capture: !!this.step('options') });
+    const target = host.find();
+    const eventName = this.step('ping');
+    const listener = () => this.step('fired');
+    const options = { capture: !!this.step('options') };
+    target.addEventListener(eventName, listener, options);
+    this.disposables.push({ dispose: () => target.removeEventListener(eventName, listener, options) });
   }

   step(name: string): string {
     this.steps.push(name);
     return name;
   }

   dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.step('end');
   }
 }
`,
    run: ({ Probe }, isFixed) => {
      const target = new EventTarget();
      let finds = 0;
      const probe = new Probe({ find: () => (finds++, target) });
      target.dispatchEvent(new Event('ping'));
      probe.dispose();
      assert.deepEqual([finds, probe.steps], [1, ['ping', 'options', 'fired', 'end']]);
      assert.equal(getEventListeners(target, 'ping').length, isFixed ? 0 : 1);
    },
  },

  'removes from the source that it was added to, though the field changes': {
    title: 'Wrap the `move` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Follower {
   target: EventTarget | undefined;
   count = 0;
+  private readonly disposables: { dispose(): void }[] = [];
   private readonly onMove = () => this.count++;

   follow(next: EventTarget | undefined): void {
     this.target = next;
-    this.target?.addEventListener('move', this.onMove, { passive: true, capture: true });
+    const target = this.target;
+    target?.addEventListener('move', this.onMove, { passive: true, capture: true });
+    this.disposables.push({ dispose: () => target?.removeEventListener('move', this.onMove, { capture: true }) });
   }

   dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.target = undefined;
   }
 }
`,
    run: ({ Follower }, isFixed) => {
      const targets = [new EventTarget(), undefined, new EventTarget()];
      const follower = new Follower();
      for (const target of targets) follower.follow(target);
      for (const target of targets) target?.dispatchEvent(new Event('move'));
      assert.equal(follower.count, 2);
      follower.dispose();
      assert.equal(
        targets.flatMap((target) => (target ? getEventListeners(target, 'move') : [])).length,
        isFixed ? 0 : 2,
      );
    },
  },

  "types a function's `this`, leaves out options that a removal rejects, and avoids taken names": {
    title: 'Wrap the `scroll` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 const onScroll = 1;
 export class Page {
   disposables = onScroll;
+  private readonly pageDisposables: { dispose(): void }[] = [];

   constructor(el: HTMLElement, log: (top: number) => void) {
-    el.addEventListener('scroll', function () { log(this.scrollTop); }, { passive: true });
+    const onScroll2 = function (this: HTMLElement) { log(this.scrollTop); };
+    el.addEventListener('scroll', onScroll2, { passive: true });
+    this.pageDisposables.push({ dispose: () => el.removeEventListener('scroll', onScroll2) });
   }

   dispose(): void {
+    for (const disposable of this.pageDisposables.splice(0)) {
+      disposable.dispose();
+    }
     this.disposables = 0;
   }
 }
`,
  },

  'keeps a source at the type that it was narrowed to, and breaks a line that would be too long': {
    title: 'Wrap the `selectionchange` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Viewer {
+  private readonly disposables: { dispose(): void }[] = [];
+
   constructor(private readonly whateverHappensToBeShownAtTheMoment: object) {
     if (this.whateverHappensToBeShownAtTheMoment instanceof Document) {
-      this.whateverHappensToBeShownAtTheMoment.addEventListener('selectionchange', () => this.dispose());
+      const whateverHappensToBeShownAtTheMoment2 = this.whateverHappensToBeShownAtTheMoment;
+      const onSelectionchange = () => this.dispose();
+      whateverHappensToBeShownAtTheMoment2.addEventListener('selectionchange', onSelectionchange);
+      this.disposables.push({
+        dispose: () => whateverHappensToBeShownAtTheMoment2.removeEventListener('selectionchange', onSelectionchange),
+      });
     }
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

  "fixes a listener in the owner's own helper, where it is added": {
    title: 'Wrap the listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Panel {
+  private readonly disposables: { dispose(): void }[] = [];
+
   constructor() {
     this.listen('blur');
   }

   private listen(type: string): void {
-    window.addEventListener(type, () => this.dispose());
+    const listener = () => this.dispose();
+    window.addEventListener(type, listener);
+    this.disposables.push({ dispose: () => window.removeEventListener(type, listener) });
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

  'adds braces to a loop, and to an arrow function': {
    title: [
      'Wrap the `type` listener in a disposable handle, released in `dispose()`',
      'Wrap the listener in a disposable handle, released in `dispose()`',
    ],
    grade: 'safe',
    findings: 2,
    diff: `
 export class Keys {
+  private readonly disposables: { dispose(): void }[] = [];
+
   constructor(types: string[]) {
-    for (const type of types) document.addEventListener(type, () => this.dispose());
+    for (const type of types) {
+      const listener = () => this.dispose();
+      document.addEventListener(type, listener);
+      this.disposables.push({ dispose: () => document.removeEventListener(type, listener) });
+    }
-    types.forEach((type) => window.addEventListener(type, () => this.dispose()));
+    types.forEach((type) => {
+      const handler = () => this.dispose();
+      window.addEventListener(type, handler);
+      this.disposables.push({ dispose: () => window.removeEventListener(type, handler) });
+    });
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

  'imports a parameter type that the file has no name for': {
    title: 'Wrap the `change` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    otherFiles: {
      'feed.ts': `import { EventEmitter } from 'node:events';
export interface Change { id: number }
export class Feed extends EventEmitter<{ change: [Change] }> {}`,
    },
    diff: `
-import type { Feed } from './feed';
+import type { Change, Feed } from './feed';

 export class View {
+  private readonly disposables: { dispose(): void }[] = [];
+
   constructor(feed: Feed) {
-    feed.on('change', ({ id }) => this.dispose(id));
+    const onChange = ({ id }: Change) => this.dispose(id);
+    feed.on('change', onChange);
+    this.disposables.push({ dispose: () => feed.off('change', onChange) });
   }

   dispose(id?: number): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     console.log(id);
   }
 }
`,
  },

  'offers nothing where a parameter type cannot be named': {
    otherFiles: {
      'feed.ts': `import { EventEmitter } from 'node:events';
interface Change { id: number }
export class Feed extends EventEmitter<{ change: [Change] }> {}`,
    },
    diff: `
 import type { Feed } from './feed';

 export class View {
   constructor(feed: Feed) {
     feed.on('change', ({ id }) => this.dispose(id));
   }

   dispose(id?: number): void {
     console.log(id);
   }
 }
`,
  },

  'empties a handler slot only while it is still ours': {
    isAlternative: true,
    title: 'Wrap the `onresize` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Status {
+  private readonly disposables: { dispose(): void }[] = [];
+
   constructor() {
-    window.onresize = () => this.dispose();
+    const onResize = () => this.dispose();
+    window.onresize = onResize;
+    this.disposables.push({
+      dispose: () => {
+        if (window.onresize === onResize) {
+          window.onresize = null;
+        }
+      },
+    });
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

  'offers nothing where the registration is only sometimes evaluated': {
    diff: `
 export class Panel {
   constructor(live: boolean) {
     live ? window.addEventListener('resize', () => console.log(this, live)) : console.log('still');
   }

   dispose(): void {
     console.log('bye');
   }
 }
`,
  },

  'removes a listener that comes and goes in the teardown too, so that no handles pile up': {
    title: 'Remove the `mousemove` listener in `dispose()`',
    grade: 'safe',
    diff: `
 export class Drag {
   x = 0;
   private readonly onMove = (event: MouseEvent) => (this.x = event.x);

   grab(): void {
     document.addEventListener('mousemove', this.onMove);
   }

   drop(): void {
     document.removeEventListener('mousemove', this.onMove);
   }

   dispose(): void {
+    document.removeEventListener('mousemove', this.onMove);
     this.x = 0;
   }
 }
`,
  },
});
