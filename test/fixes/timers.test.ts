import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { mock } from 'node:test';
import { fixSuite } from './fix-suite.ts';

/** Runs with timers that move only when told to. */
function withClock(run) {
  return (module, isFixed) => {
    mock.timers.enable({ apis: ['setInterval', 'setTimeout'] });
    try {
      run(module, isFixed, (ms) => mock.timers.tick(ms));
    } finally {
      mock.timers.reset();
    }
  };
}

fixSuite('timers, observers and other handles', {
  'keeps every interval of a method that runs several times': {
    title: 'Wrap the interval in a disposable handle, released in `dispose()`',
    grade: 'unsafe',
    diff: `
 export class Poller {
+  private readonly disposables: { dispose(): void }[] = [];
+
   constructor(private readonly target: EventTarget) {}

   poll(type: string): void {
-    setInterval(() => this.target.dispatchEvent(new Event(type)), 10);
+    const interval = setInterval(() => this.target.dispatchEvent(new Event(type)), 10);
+    this.disposables.push({ dispose: () => clearInterval(interval) });
   }
+
+  dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
+  }
 }
`,
    run: withClock(({ Poller }, isFixed, tick) => {
      const target = new EventTarget();
      let ticks = 0;
      target.addEventListener('tick', () => ticks++);
      const poller = new Poller(target);
      poller.poll('tick');
      poller.poll('tick');
      tick(10);
      assert.equal(ticks, 2);
      poller.dispose?.();
      tick(10);
      assert.equal(ticks, isFixed ? 2 : 4);
    }),
  },

  'forgets each timeout as it fires, and shares the set with a second fix': {
    title: 'Wrap the timeout in a disposable handle, released in `dispose()`',
    grade: 'safe',
    findings: 2,
    diff: `
 import type { EventEmitter } from 'node:events';

 export class Toast {
+  private readonly pendingTimeouts = new Set<ReturnType<typeof setTimeout>>();
+
   constructor(private readonly bus: EventEmitter) {}

   show(delay: number): void {
-    setTimeout(() => {
+    const timeout = setTimeout(() => {
+      this.pendingTimeouts.delete(timeout);
       this.bus.emit('show');
     }, delay);
+    this.pendingTimeouts.add(timeout);
   }

   blink(): void {
-    setTimeout(this.hide.bind(this), 50);
+    const timeout = setTimeout(() => {
+      this.pendingTimeouts.delete(timeout);
+      this.hide();
+    }, 50);
+    this.pendingTimeouts.add(timeout);
   }

   hide(): void {
     this.bus.emit('hide');
   }

   dispose(): void {
+    this.pendingTimeouts.forEach((id) => clearTimeout(id));
+    this.pendingTimeouts.clear();
     this.bus.emit('end');
   }
 }
`,
    run: withClock(({ Toast }, isFixed, tick) => {
      const bus = new EventEmitter();
      const seen = [];
      for (const type of ['show', 'hide', 'end']) bus.on(type, () => seen.push(type));
      const toast = new Toast(bus);
      toast.show(10);
      toast.show(30);
      toast.blink();
      tick(10);
      assert.equal(toast.pendingTimeouts?.size, isFixed ? 2 : undefined);
      toast.dispose();
      tick(100);
      assert.deepEqual(seen, isFixed ? ['show', 'end'] : ['show', 'end', 'show', 'hide']);
    }),
  },

  'tracks a frame loop and passes the time on': {
    isAlternative: true,
    title: 'Wrap the frame in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Spinner {
   angle = 0;
+  private readonly pendingFrames = new Set<number>();

   spin = (now: number): void => {
     this.angle = now;
-    requestAnimationFrame(this.spin);
+    const frame = requestAnimationFrame((time) => {
+      this.pendingFrames.delete(frame);
+      this.spin(time);
+    });
+    this.pendingFrames.add(frame);
   };

   dispose(): void {
+    this.pendingFrames.forEach((id) => cancelAnimationFrame(id));
+    this.pendingFrames.clear();
     this.angle = 0;
   }
 }
`,
  },

  'cancels a timer from the field that holds it, where a check keeps it the only one': {
    title: 'Cancel `this.timer` in `dispose()`',
    grade: 'safe',
    diff: `
 export class Clock {
   ticks = 0;
   private timer: number | null = null;

   run(): void {
     if (this.timer !== null) return;
     this.timer = window.setInterval(() => this.ticks++, 10);
   }

   dispose(): void {
+    if (this.timer) {
+      window.clearInterval(this.timer);
+    }
     this.ticks = 0;
   }
 }
`,
  },

  'does not trust a field that a second call overwrites': {
    title: 'Wrap the interval in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Clock {
   ticks = 0;
   timer?: ReturnType<typeof setInterval>;
+  private readonly disposables: { dispose(): void }[] = [];

   run(): void {
-    this.timer = setInterval(() => this.ticks++, 10);
+    const interval = setInterval(() => this.ticks++, 10);
+    this.timer = interval;
+    this.disposables.push({ dispose: () => clearInterval(interval) });
   }

   dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.ticks = 0;
   }
 }
`,
    run: withClock(({ Clock }, isFixed, tick) => {
      const clock = new Clock();
      clock.run();
      clock.run();
      clock.dispose();
      tick(10);
      assert.equal(clock.ticks, isFixed ? 0 : 2);
    }),
  },

  "clears an interval in a closure's disposer": {
    title: 'Cancel the interval in the disposer',
    grade: 'safe',
    diff: `
 export function blink(el: HTMLElement): () => void {
-  setInterval(() => el.toggleAttribute('hidden'), 500);
+  const interval = setInterval(() => el.toggleAttribute('hidden'), 500);
   return () => {
+    clearInterval(interval);
     el.hidden = false;
   };
 }
`,
  },

  'clears an interval that a call needs only while it waits': {
    title: 'Cancel the interval in a `finally` block',
    grade: 'unsafe',
    diff: `
 export async function upload(send: () => Promise<void>, progress: () => void): Promise<void> {
-  setInterval(() => progress(), 500);
-  await send();
+  const interval = setInterval(() => progress(), 500);
+  try {
+    await send();
+  } finally {
+    clearInterval(interval);
+  }
 }
`,
  },

  'keeps a timer before the return, with the window that started it': {
    title: 'Wrap the interval in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Beat {
   view: Window = window;
+  private readonly disposables: { dispose(): void }[] = [];

   run(): void {
-    return void this.view.setInterval(() => this.dispose(), 10);
+    const view = this.view;
+    const interval = view.setInterval(() => this.dispose(), 10);
+    this.disposables.push({ dispose: () => view.clearInterval(interval) });
+    return void interval;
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

  "offers nothing for a helper's timer that another window started": {
    diff: `
 export class Beat {
   view: Window = window;

   run(): void {
     this.begin();
   }

   private begin(): number {
     return this.view.setInterval(() => this.dispose(), 10);
   }

   dispose(): void {}
 }
`,
  },

  'names an observer that had no name, and keeps one that had': {
    title: [
      'Wrap the `ResizeObserver` in a disposable handle, released in `dispose()`',
      'Wrap the `MutationObserver` in a disposable handle, released in `dispose()`',
    ],
    grade: 'safe',
    findings: 2,
    diff: `
 export class Chart {
+  private readonly disposables: { dispose(): void }[] = [];
+
   constructor(el: Element) {
-    new ResizeObserver(() => this.dispose()).observe(el);
+    const observer = new ResizeObserver(() => this.dispose());
+    observer.observe(el);
+    this.disposables.push({ dispose: () => observer.disconnect() });
     const changes = new MutationObserver(() => this.dispose());
+    this.disposables.push({ dispose: () => changes.disconnect() });
     changes.observe(document.body, { childList: true });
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

  'disconnects an observer from its field': {
    title: 'Release `this.observer` in `dispose()`',
    grade: 'safe',
    diff: `
 export class Chart {
   private readonly observer = new ResizeObserver(() => this.dispose());

   constructor() {
     this.observer.observe(document.body);
   }

   dispose(): void {
+    this.observer.disconnect();
     console.log('bye');
   }
 }
`,
  },
});
