import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { fixSuite } from './fix-suite.ts';

fixSuite("finding or adding an owner's teardown", {
  'overrides an inherited teardown, and passes on its arguments and result': {
    isAlternative: true,
    title: 'Wrap the `blur` listener in a disposable handle, released in `destroy()`',
    grade: 'unsafe',
    compilerOptions: { noImplicitOverride: true },
    diff: `
 class Base {
   destroy(reason?: string): boolean {
     return reason !== undefined;
   }
 }

 export class Panel extends Base {
+  private readonly disposables: { dispose(): void }[] = [];
+
   constructor() {
     super();
-    window.addEventListener('blur', () => this.toString());
+    const onBlur = () => this.toString();
+    window.addEventListener('blur', onBlur);
+    this.disposables.push({ dispose: () => window.removeEventListener('blur', onBlur) });
   }
+
+  override destroy(reason?: string): boolean {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
+    return super.destroy(reason);
+  }
 }
`,
  },

  'avoids the names of heirs in other files': {
    isAlternative: true,
    title: 'Wrap the `blur` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    otherFiles: {
      'heir.ts': `import { Panel } from './subject';
export class Heir extends Panel { disposables = 1; }`,
    },
    diff: `
 export class Panel {
+  private readonly panelDisposables: { dispose(): void }[] = [];
+
   constructor() {
-    window.addEventListener('blur', () => this.dispose());
+    const onBlur = () => this.dispose();
+    window.addEventListener('blur', onBlur);
+    this.panelDisposables.push({ dispose: () => window.removeEventListener('blur', onBlur) });
   }

-  dispose(): void {}
+  dispose(): void {
+    for (const disposable of this.panelDisposables.splice(0)) {
+      disposable.dispose();
+    }
+  }
 }
`,
  },

  "uses the class's own array of disposables": {
    title: 'Wrap the `blur` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Panel {
   private readonly toDispose: Array<{ dispose(): void }> = [];

   constructor() {
-    window.addEventListener('blur', () => this.dispose());
+    const onBlur = () => this.dispose();
+    window.addEventListener('blur', onBlur);
+    this.toDispose.push({ dispose: () => window.removeEventListener('blur', onBlur) });
   }

   dispose(): void {
     this.toDispose.forEach((each) => each.dispose());
   }
 }
`,
  },

  'releases after the check against a second teardown, and before any other return': {
    isAlternative: true,
    title: 'Wrap the `blur` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Panel {
   #disposed = false;
+  readonly #disposables: { dispose(): void }[] = [];

   constructor() {
-    window.addEventListener('blur', () => this.dispose());
+    const onBlur = () => this.dispose();
+    window.addEventListener('blur', onBlur);
+    this.#disposables.push({ dispose: () => window.removeEventListener('blur', onBlur) });
   }

   dispose(quietly = false): void {
     if (this.#disposed) return;
     this.#disposed = true;
+    for (const disposable of this.#disposables.splice(0)) {
+      disposable.dispose();
+    }
     if (quietly) return;
     console.log('bye');
   }
 }
`,
  },

  'ends what `start` began in `stop`': {
    title: 'Wrap the `song` listener in a disposable handle, released in `stop()`',
    grade: 'safe',
    diff: `
 export class Radio {
   heard = 0;
+  private readonly disposables: { dispose(): void }[] = [];

   start(air: EventTarget): void {
-    air.addEventListener('song', () => this.heard++);
+    const onSong = () => this.heard++;
+    air.addEventListener('song', onSong);
+    this.disposables.push({ dispose: () => air.removeEventListener('song', onSong) });
   }

   stop(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.heard = 0;
   }
 }
`,
    run: ({ Radio }, isFixed) => {
      const air = new EventTarget();
      const radio = new Radio();
      radio.start(air);
      radio.stop();
      radio.start(air);
      air.dispatchEvent(new Event('song'));
      assert.equal(radio.heard, isFixed ? 1 : 2);
    },
  },

  'gives a custom element the teardown that the browser calls': {
    isAlternative: true,
    title: 'Wrap the `focus` listener in a disposable handle, released in `disconnectedCallback()`',
    grade: 'unsafe',
    diff: `
 export class Clock extends HTMLElement {
+  private readonly disposables: { dispose(): void }[] = [];
+
   connectedCallback(): void {
-    window.addEventListener('focus', () => this.click());
+    const onFocus = () => this.click();
+    window.addEventListener('focus', onFocus);
+    this.disposables.push({ dispose: () => window.removeEventListener('focus', onFocus) });
   }
+
+  disconnectedCallback(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
+  }
 }
`,
  },

  'offers nothing in a method that the base constructor calls before the fields exist': {
    diff: `
 class Base {
   constructor() {
     this.setUp();
   }
   setUp(): void {}
 }

 export class Panel extends Base {
   setUp(): void {
     window.addEventListener('blur', () => this.dispose());
   }
   dispose(): void {}
 }
`,
  },

  'offers nothing where the inherited teardown is a field, which `super` cannot reach': {
    diff: `
 class Base {
   dispose = (): void => console.log('bye');
 }

 export class Panel extends Base {
   constructor() {
     super();
     window.addEventListener('blur', () => this.toString());
   }
 }
`,
  },

  "removes the listener in a closure's disposer": {
    title: 'Remove the `ping` listener in the disposer',
    grade: 'safe',
    diff: `
 export function watch(target: EventTarget, log: string[]): () => void {
   const timer = setTimeout(() => log.push('late'), 1000);
-  target.addEventListener('ping', (event) => log.push(event.type));
-  return () => clearTimeout(timer);
+  const onPing = (event: Event) => log.push(event.type);
+  target.addEventListener('ping', onPing);
+  return () => {
+    target.removeEventListener('ping', onPing);
+    clearTimeout(timer);
+  };
 }
`,
    run: ({ watch }, isFixed) => {
      const target = new EventTarget();
      const log = [];
      const stop = watch(target, log);
      target.dispatchEvent(new Event('ping'));
      stop();
      target.dispatchEvent(new Event('ping'));
      assert.deepEqual(log, isFixed ? ['ping'] : ['ping', 'ping']);
    },
  },

  'gives a closure a store for what its methods register': {
    title: 'Wrap the listener in a disposable handle, released in `destroy()`',
    grade: 'safe',
    diff: `
 import type { EventEmitter } from 'node:events';

 export function createLog(bus: EventEmitter) {
+  const disposables: { dispose(): void }[] = [];
   const lines: string[] = [];
   return {
     lines,
     follow(topic: string) {
-      bus.on(topic, () => lines.push(topic));
+      const listener = () => lines.push(topic);
+      bus.on(topic, listener);
+      disposables.push({ dispose: () => bus.off(topic, listener) });
     },
     destroy() {
+      for (const disposable of disposables.splice(0)) {
+        disposable.dispose();
+      }
       lines.length = 0;
     },
   };
 }
`,
    run: ({ createLog }, isFixed) => {
      const bus = new EventEmitter();
      const log = createLog(bus);
      log.follow('a');
      log.follow('b');
      bus.emit('b');
      assert.deepEqual(log.lines, ['b']);
      log.destroy();
      assert.deepEqual(bus.eventNames(), isFixed ? [] : ['a', 'b']);
    },
  },

  'uses a store where the disposer has a variable of the same name': {
    title: 'Wrap the `ping` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export function watch(target: EventTarget, log: unknown[]) {
+  const disposables: { dispose(): void }[] = [];
-  target.addEventListener('ping', () => log.push(1));
+  const onPing = () => log.push(1);
+  target.addEventListener('ping', onPing);
+  disposables.push({ dispose: () => target.removeEventListener('ping', onPing) });
   return {
     dispose() {
+      for (const disposable of disposables.splice(0)) {
+        disposable.dispose();
+      }
       const target = log.pop();
       console.log(target);
     },
   };
 }
`,
  },

  'releases what a call made in a finally block': {
    title: 'Release the `Lock` in a `finally` block',
    grade: 'unsafe',
    diff: `
 class Lock {
   private readonly renewal = setInterval(() => this.read(), 1000);
   read(): string {
     return '';
   }
   dispose(): void {
     clearInterval(this.renewal);
   }
 }

 export function load(): string {
   const lock = new Lock();
-  // Keep the margin.
-  return \`\${lock.read()}
+  try {
+    // Keep the margin.
+    return \`\${lock.read()}
   end\`;
+  } finally {
+    lock.dispose();
+  }
 }
`,
  },

  'offers nothing where a call hands on a view of the resource': {
    diff: `
 class Lock {
   private readonly renewal = setInterval(() => this.view.push(1), 1000);
   readonly view: number[] = [];
   dispose(): void {
     clearInterval(this.renewal);
   }
 }

 export function load(show: (view: number[]) => void): void {
   const lock = new Lock();
   show(lock.view);
 }
`,
  },

  'offers nothing where a call leaves work running that needs the resource': {
    diff: `
 class Lock {
   private readonly renewal = setInterval(() => this.read(), 1000);
   async read(): Promise<string> {
     return '';
   }
   dispose(): void {
     clearInterval(this.renewal);
   }
 }

 export function load(): Promise<string> {
   const lock = new Lock();
   return lock.read();
 }
`,
  },
});
