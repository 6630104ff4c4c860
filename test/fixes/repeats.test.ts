import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { fixSuite } from './fix-suite.ts';

function setTwice({ Meter }, isFixed) {
  const feed = new EventEmitter();
  const meter = new Meter(feed);
  meter.unit = 'kg';
  meter.unit = 'lb';
  assert.equal(feed.listenerCount('data'), isFixed ? 1 : 2);
  meter.dispose();
  if (isFixed) assert.equal(feed.listenerCount('data'), 0);
}

fixSuite('what is added again and again', {
  'takes the same function off first': {
    title: 'Remove the `data` listener before it is added again',
    grade: 'unsafe',
    diff: `
 import type { EventEmitter } from 'node:events';

 export class Meter {
   readings = 0;
   private readonly count = () => this.readings++;
   constructor(private readonly feed: EventEmitter) {}
   set unit(_unit: string) {
+    this.feed.off('data', this.count);
     this.feed.on('data', this.count);
   }
   dispose(): void {
     this.feed.off('data', this.count);
   }
 }
`,
    run: setTwice,
  },

  'keeps a way to remove the latest closure': {
    title: 'Remove the earlier `data` listener here, and the last in `dispose()`',
    grade: 'unsafe',
    diff: `
 import type { EventEmitter } from 'node:events';

 export class Meter {
   text = '';
+  private removeDataListener: (() => void) | undefined;
   constructor(private readonly feed: EventEmitter) {}
   set unit(unit: string) {
-    this.feed.on('data', () => (this.text += unit));
+    this.removeDataListener?.();
+    const onData = () => (this.text += unit);
+    this.feed.on('data', onData);
+    this.removeDataListener = () => this.feed.off('data', onData);
   }
   dispose(): void {
+    this.removeDataListener?.();
     this.text = '';
   }
 }
`,
    run: setTwice,
  },
});

fixSuite('a destructured method', {
  'is bound to its object': {
    title: 'Bind `add` to `counter`',
    grade: 'safe',
    diff: `
 export class Counter {
   count = 0;
   add() {
     this.count++;
   }
 }
 export function tally(counter: Counter) {
-  const { add, count } = counter;
+  const { count } = counter;
+  const add = counter.add.bind(counter);
   add();
   return count;
 }
`,
    run({ Counter, tally }, isFixed) {
      (isFixed ? assert.doesNotThrow : assert.throws)(() => tally(new Counter()));
    },
  },
});
