import assert from 'node:assert/strict';
import { EventEmitter, getEventListeners } from 'node:events';
import { Signal } from '@lumino/signaling';
import { Subject } from 'rxjs';
import { fixSuite } from './fix-suite.ts';

const LIFECYCLE = `export interface IDisposable { dispose(): void }
export function toDisposable(fn: () => void): IDisposable { return { dispose: fn }; }
export class Disposable {
  private readonly store: IDisposable[] = [];
  protected _register<T extends IDisposable>(item: T): T { this.store.push(item); return item; }
  dispose(): void { for (const item of this.store.splice(0)) item.dispose(); }
}
`;
const DOM = `export function listen(target: EventTarget, type: string, listener: (event: Event) => void, capture?: boolean) {
  target.addEventListener(type, listener, capture);
  return { dispose: () => target.removeEventListener(type, listener, capture) };
}
`;
const SIBLING = `import { listen } from './dom';
import { Disposable, toDisposable } from './lifecycle';
export class Sibling extends Disposable {
  constructor(target: EventTarget, done: () => void) {
    super();
    this._register(listen(target, 'a', () => done()));
    this._register(toDisposable(() => done()));
  }
}
`;
const otherFiles = { 'lifecycle.ts': LIFECYCLE, 'dom.ts': DOM, 'sibling.ts': SIBLING };

/** The owner counts one `ping` while it lives, and leaves no listener once it is fixed. */
function countsPings(make, ping, left) {
  return ({ Counter }, isFixed) => {
    const source = make();
    const counter = new Counter(source);
    ping(source);
    assert.equal(counter.count, 1);
    counter.dispose();
    assert.equal(left(source), isFixed ? 0 : 1);
  };
}
const listenersOf = (source) => getEventListeners(source, 'ping').length;
const onTarget = countsPings(
  () => new EventTarget(),
  (target) => target.dispatchEvent(new Event('ping')),
  listenersOf,
);
const onEmitter = countsPings(
  () => new EventEmitter(),
  (emitter) => emitter.emit('ping'),
  listenersOf,
);
const onSubject = countsPings(
  () => new Subject(),
  (subject) => subject.next(1),
  (subject) => Number(subject.observed),
);

fixSuite("the owner's own idiom", {
  "uses the project's listen helper, and imports it": {
    title: 'Hand the `ping` listener to `this._register`',
    grade: 'safe',
    alternatives: ['Wrap the `ping` listener in a disposable handle, released in `dispose()`'],
    otherFiles,
    diff: `
 import { Disposable } from './lifecycle';
+import { listen } from './dom';

 export class Counter extends Disposable {
   count = 0;
   constructor(target: EventTarget) {
     super();
-    target.addEventListener('ping', () => this.count++);
+    this._register(listen(target, 'ping', () => this.count++));
   }
 }
`,
    run: onTarget,
  },
  'falls back on toDisposable where the helper would lose the type of the event': {
    title: 'Hand the `keydown` listener to `this._register`',
    grade: 'safe',
    otherFiles,
    diff: `
-import { Disposable } from './lifecycle';
+import { Disposable, toDisposable } from './lifecycle';

 export class Keys extends Disposable {
   last = '';
   constructor() {
     super();
-    window.addEventListener('keydown', (event) => (this.last = event.key));
+    const onKeydown = (event: KeyboardEvent) => (this.last = event.key);
+    window.addEventListener('keydown', onKeydown);
+    this._register(toDisposable(() => window.removeEventListener('keydown', onKeydown)));
   }
 }
`,
  },
  'registers a disposable where it is made': {
    title: 'Hand the `ping` listener to `this._register`',
    grade: 'safe',
    otherFiles,
    diff: `
 import { listen } from './dom';
 import { Disposable } from './lifecycle';

 export class Counter extends Disposable {
   count = 0;
   constructor(target: EventTarget) {
     super();
-    listen(target, 'ping', () => this.count++); // counts
+    this._register(listen(target, 'ping', () => this.count++)); // counts
   }
 }
`,
    run: onTarget,
  },
  'adds a function to the array of functions that the owner has': {
    title: 'Hand the `ping` listener to `this.stops.push`',
    grade: 'safe',
    diff: `
 import type { EventEmitter } from 'node:events';

 function watch(emitter: EventEmitter, listener: () => void) {
   emitter.on('reset', listener);
   return () => void emitter.off('reset', listener);
 }

 export class Counter {
   private readonly stops: (() => void)[] = [];
   count = 0;
   constructor(emitter: EventEmitter) {
     this.stops.push(watch(emitter, () => (this.count = 0)));
-    emitter.on('ping', () => this.count++);
+    const onPing = () => this.count++;
+    emitter.on('ping', onPing);
+    this.stops.push(() => emitter.off('ping', onPing));
   }
   dispose(): void {
     this.stops.forEach((stop) => stop());
   }
 }
`,
    run: onEmitter,
  },
  'adds to an RxJS subscription that the teardown ends': {
    title: 'Hand the subscription to `this.all.add`',
    grade: 'safe',
    diff: `
 import { type Observable, Subscription } from 'rxjs';

 export class Counter {
   private readonly all = new Subscription();
   count = 0;
   constructor(pings: Observable<number>) {
-    pings.subscribe(() => this.count++);
+    this.all.add(pings.subscribe(() => this.count++));
   }
   dispose(): void {
     this.all.unsubscribe();
   }
 }
`,
    run: onSubject,
  },
  'ends a stream as the others end': {
    title: 'End the subscription with `takeUntil`',
    grade: 'safe',
    diff: `
 import { type Observable, Subject, takeUntil } from 'rxjs';

 export class Counter {
   private readonly ended = new Subject<void>();
   count = 0;
   last = 0;
   constructor(pings: Observable<number>) {
     pings.pipe(takeUntil(this.ended)).subscribe((ping) => (this.last = ping));
-    pings.subscribe(() => this.count++);
+    pings.pipe(takeUntil(this.ended)).subscribe(() => this.count++);
   }
   dispose(): void {
     this.ended.next();
   }
 }
`,
    run: onSubject,
  },
  'fires a notifier that never fired': {
    title: 'Emit on `this.ended` in `dispose()`',
    grade: 'safe',
    diff: `
 import { type Observable, Subject, takeUntil } from 'rxjs';

 export class Counter {
   private readonly ended = new Subject<void>();
   count = 0;
   constructor(pings: Observable<number>) {
     pings.pipe(takeUntil(this.ended)).subscribe(() => this.count++);
   }
   dispose(): void {
+    this.ended.next();
     this.ended.complete();
   }
 }
`,
    run: onSubject,
  },
  'moves takeUntil behind an operator that subscribes again': {
    title: 'Move `takeUntil` to the end of the pipe',
    grade: 'safe',
    diff: `
 import { interval, type Observable, Subject, switchMap, takeUntil } from 'rxjs';

 export class Counter {
   private readonly ended = new Subject<void>();
   count = 0;
   constructor(pings: Observable<number>) {
-    pings.pipe(takeUntil(this.ended), switchMap(() => interval(5))).subscribe(() => this.count++);
+    pings.pipe(switchMap(() => interval(5)), takeUntil(this.ended)).subscribe(() => this.count++);
   }
   dispose(): void {
     this.ended.next();
   }
 }
`,
  },
  'uses an AbortController that the teardown aborts': {
    title: 'Remove the `ping` listener when `this.controller` aborts',
    grade: 'safe',
    diff: `
 export class Counter {
   private readonly controller = new AbortController();
   count = 0;
   constructor(target: EventTarget) {
-    target.addEventListener('ping', () => this.count++, { passive: true });
+    target.addEventListener('ping', () => this.count++, { passive: true, signal: this.controller.signal });
   }
   dispose(): void {
     this.controller.abort();
   }
 }
`,
    run: onTarget,
  },
  'aborts a controller that nothing aborted': {
    title: 'Abort `this.controller` in `dispose()`',
    grade: 'safe',
    diff: `
 export class Counter {
   private readonly controller = new AbortController();
   count = 0;
   constructor(target: EventTarget) {
     target.addEventListener('ping', () => this.count++, { signal: this.controller.signal });
   }
   dispose(): void {
+    this.controller.abort();
     this.count = 0;
   }
 }
`,
    run: onTarget,
  },
  'leaves alone a controller that is also aborted while the owner lives': {
    title: 'Remove the `offline` listener in `dispose()`',
    grade: 'safe',
    alternatives: ['Wrap the `offline` listener in a disposable handle, released in `dispose()`'],
    diff: `
 export class Search {
   private readonly request = new AbortController();
   private readonly cancel = () => this.request.abort();
   constructor() {
     window.addEventListener('offline', this.cancel);
   }
   dispose(): void {
+    window.removeEventListener('offline', this.cancel);
     this.request.abort();
   }
 }
`,
  },
  'leaves alone a store that is emptied while the owner lives': {
    title: 'Remove the `resize` listener in `dispose()`',
    grade: 'safe',
    alternatives: ['Wrap the `resize` listener in a disposable handle, released in `dispose()`'],
    otherFiles,
    diff: `
 import { listen } from './dom';

 export class List {
   private readonly rows: { dispose(): void }[] = [];
   private readonly redraw = () => this.draw(document.body);
   constructor() {
     window.addEventListener('resize', this.redraw);
   }
   draw(row: HTMLElement): void {
     this.rows.splice(0).forEach((each) => each.dispose());
     this.rows.push(listen(row, 'click', this.redraw));
   }
   dispose(): void {
+    window.removeEventListener('resize', this.redraw);
     this.rows.forEach((each) => each.dispose());
   }
 }
`,
  },
  'defers to a DisposableStack that the owner has': {
    title: 'Hand the interval to `this.stack.defer`',
    grade: 'safe',
    diff: `
 export class Clock {
   private readonly stack = new DisposableStack();
   ticks = 0;
   constructor() {
-    setInterval(() => this.ticks++, 10);
+    const interval = setInterval(() => this.ticks++, 10);
+    this.stack.defer(() => clearInterval(interval));
   }
   dispose(): void {
     this.stack.dispose();
   }
 }
`,
  },
  "pushes on an extension's subscriptions": {
    title: 'Hand the result of `registerCommand()` to `context.subscriptions.push`',
    grade: 'safe',
    compilerOptions: { types: ['vscode'] },
    diff: `
 import * as vscode from 'vscode';

 export function activate(context: vscode.ExtensionContext): void {
   console.log(context.extensionPath);
-  vscode.commands.registerCommand('a.b', () => {});
+  context.subscriptions.push(vscode.commands.registerCommand('a.b', () => {}));
 }
`,
  },
  'turns a short-circuit into an if': {
    title: 'Wrap the `ping` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Counter {
   constructor(target: EventTarget, live = true) {
-    live && target.addEventListener('ping', () => this.count++);
+    if (live) {
+      const onPing = () => this.count++;
+      target.addEventListener('ping', onPing);
+      this.disposables.push({ dispose: () => target.removeEventListener('ping', onPing) });
+    }
   }
   count = 0;
+  private readonly disposables: { dispose(): void }[] = [];
   dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.count = 0;
   }
 }
`,
    run: onTarget,
  },
  'removes each link of a chain': {
    title: [
      'Wrap the `ping` listener in a disposable handle, released in `dispose()`',
      'Wrap the `reset` listener in a disposable handle, released in `dispose()`',
    ],
    grade: 'safe',
    findings: 2,
    diff: `
 import type { EventEmitter } from 'node:events';

 export class Counter {
   count = 0;
+  private readonly disposables: { dispose(): void }[] = [];
   constructor(emitter: EventEmitter) {
-    emitter.on('ping', () => this.count++).on('reset', () => (this.count = 0));
+    const onPing = () => this.count++;
+    const onReset = () => (this.count = 0);
+    emitter.on('ping', onPing).on('reset', onReset);
+    this.disposables.push({ dispose: () => emitter.off('reset', onReset) });
+    this.disposables.push({ dispose: () => emitter.off('ping', onPing) });
   }
   dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.count = 0;
   }
 }
`,
    run: onEmitter,
  },
  'makes the owner the receiver of a signal, where its teardown disconnects all that it receives': {
    title: 'Connect with `this` as the receiver',
    grade: 'safe',
    alternatives: ['Wrap the listener in a disposable handle, released in `dispose()`'],
    diff: `
 import { type ISignal, Signal } from '@lumino/signaling';

 export class Counter {
   count = 0;
   constructor(pings: ISignal<object, void>) {
-    pings.connect(() => this.count++);
+    pings.connect(() => this.count++, this);
   }
   dispose(): void {
     Signal.clearData(this);
   }
 }
`,
    run: ({ Counter }, isFixed) => {
      const pings = new Signal<object, void>({});
      const counter = new Counter(pings);
      pings.emit();
      counter.dispose();
      pings.emit();
      assert.equal(counter.count, isFixed ? 1 : 2);
    },
  },
});
