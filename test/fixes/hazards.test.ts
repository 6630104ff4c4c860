import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { fixSuite } from './fix-suite.ts';

const otherFiles = {
  'feed.ts': `export class Feed {
  private readonly timer = setInterval(() => this.poll(), 10);
  poll(): void {}
  dispose(): void { clearInterval(this.timer); }
}
`,
};

fixSuite('the base teardown, order and registries', {
  'calls the base last': {
    title: 'Call `super.dispose()`',
    grade: 'safe',
    otherFiles,
    diff: `
 import { Feed } from './feed';

 export class Prices extends Feed {
   readonly latest = new Map<string, number>();
   override dispose(): void {
     this.latest.clear();
+    super.dispose();
   }
 }
`,
  },
  'calls it first where a return would skip it': {
    title: 'Call `super.dispose()`',
    grade: 'unsafe',
    otherFiles,
    diff: `
 import { Feed } from './feed';

 export class Prices extends Feed {
   latest?: Map<string, number>;
   override dispose(): void {
+    super.dispose();
     if (!this.latest) return;
     this.latest.clear();
   }
 }
`,
  },
  'releases a dependent first, with its comment': {
    title: 'Release `this.presence` first',
    grade: 'unsafe',
    diff: `
 class Presence {
   constructor(private readonly socket: WebSocket) {}
   dispose() {
     this.socket.send('offline');
   }
 }
 export class Client {
   private readonly socket = new WebSocket('/live');
   private readonly presence = new Presence(this.socket);
   dispose() {
+    // Says goodbye.
+    this.presence.dispose();
     this.socket.close();
-    // Says goodbye.
-    this.presence.dispose();
   }
 }
`,
  },
  'takes an instance out of its registry': {
    title: 'Remove it from `Tooltip.all` in `dispose()`',
    grade: 'unsafe',
    diff: `
 export class Tooltip {
   static readonly all = new Set<Tooltip>();
   constructor(private readonly element: HTMLElement) {
     Tooltip.all.add(this);
   }
   dispose() {
+    Tooltip.all.delete(this);
     this.element.remove();
   }
 }
`,
  },
});

fixSuite('a method without its object', {
  'wraps it': {
    title: 'Wrap the method in an arrow function',
    grade: 'safe',
    alternatives: ['Bind the method to `this`'],
    diff: `
 export class Prices {
   currency = 'EUR';
   format(amount: number) {
     return amount + this.currency;
   }
   list(amounts: number[]) {
-    return amounts.map(this.format);
+    return amounts.map((amount) => this.format(amount));
   }
 }
`,
    run: ({ Prices }, isFixed) => {
      if (isFixed) assert.deepEqual(new Prices().list([1]), ['1EUR']);
      else assert.throws(() => new Prices().list([1]), TypeError);
    },
  },
  'binds it once where a removal needs the same function': {
    title: 'Bind `ping` in the constructor',
    grade: 'safe',
    alternatives: [],
    diff: `
 export class Counter {
   count = 0;
   constructor(private readonly target: EventTarget) {
+    this.ping = this.ping.bind(this);
     target.addEventListener('ping', this.ping);
   }
   ping() {
     this.count++;
   }
   dispose() {
     this.target.removeEventListener('ping', this.ping);
   }
 }
`,
    run: ({ Counter }, isFixed) => {
      const target = new EventTarget();
      const counter = new Counter(target);
      target.dispatchEvent(new Event('ping'));
      counter.dispose();
      assert.deepEqual([counter.count, getEventListeners(target, 'ping')], [isFixed ? 1 : 0, []]);
    },
  },
});

function dispatching(loop: string) {
  return {
    title: 'Loop over a copy',
    grade: 'unsafe',
    diff: `
 const listeners: (() => void)[] = [];
 export function subscribe(listener: () => void) {
   listeners.push(listener);
   return () => listeners.splice(listeners.indexOf(listener), 1);
 }
 export function publish() {${loop} }
`,
    run: ({ subscribe, publish }, isFixed) => {
      let isReached = false;
      const stop = subscribe(() => stop());
      subscribe(() => (isReached = true));
      publish();
      assert.equal(isReached, isFixed);
    },
  } as const;
}

fixSuite('a loop over live listeners', {
  'for of': dispatching(`
-  for (const listener of listeners) listener();
+  for (const listener of listeners.slice()) listener();
`),
  forEach: dispatching(`
-  listeners.forEach((listener) => listener());
+  listeners.slice().forEach((listener) => listener());
`),
  'an index': dispatching(`
-  for (let i = 0; i < listeners.length; i++) listeners[i]();
+  const currentListeners = listeners.slice();
+  for (let i = 0; i < currentListeners.length; i++) currentListeners[i]();
`),
});

fixSuite('code that resumes after its owner has ended', {
  'checks the field that the teardown clears': {
    title: 'Return if the owner has ended',
    grade: 'unsafe',
    diff: `
 export class Preview {
   private lines: string[] | null = [];
   async show(load: () => Promise<string>) {
     const text = await load();
-    this.lines!.push(text);
+    if (!this.lines) {
+      return;
+    }
+    this.lines.push(text);
   }
   dispose() {
     this.lines = null;
   }
 }
`,
  },
  'adds a flag': {
    title: 'Return if the owner has ended',
    grade: 'unsafe',
    diff: `
 export class Status {
   online = false;
+  private disposed = false;
   private readonly update = () => (this.online = true);
   async start(ready: Promise<void>) {
     await ready;
+    if (this.disposed) {
+      return;
+    }
     window.addEventListener('online', this.update);
   }
   dispose() {
+    this.disposed = true;
     window.removeEventListener('online', this.update);
   }
 }
`,
  },
  'uses the flag that the teardown sets': {
    title: 'Return if the owner has ended',
    grade: 'unsafe',
    diff: `
 export class Status {
   running = true;
   online = false;
   private readonly update = () => (this.online = true);
   async start(ready?: Promise<void>) {
     if (!ready) return;
     await ready;
+    if (!this.running) return;
     // Follows the network.
     window.addEventListener('online', this.update);
   }
   dispose() {
     this.running = false;
     window.removeEventListener('online', this.update);
   }
 }
`,
  },
  'offers nothing where the function has a result': {
    diff: `
 export class Preview {
   private lines: string[] | null = [];
   async show(load: () => Promise<string>) {
     const text = await load();
     return this.lines!.push(text);
   }
   dispose() {
     this.lines = null;
   }
 }
`,
  },
});
