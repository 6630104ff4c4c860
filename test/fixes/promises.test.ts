import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { fixSuite } from './fix-suite.ts';

/** The promise settles on `open` as before, and the `error` listener that lost is gone once it is fixed. */
async function opens({ opened }, isFixed) {
  const socket = new EventEmitter();
  const promise = opened(socket);
  socket.emit('open');
  await promise;
  assert.equal(socket.listenerCount('error'), isFixed ? 0 : 1);
  const failing = opened(socket);
  socket.emit('error', new Error('refused'));
  await assert.rejects(failing, /refused/);
}

fixSuite('what a promise waits with', {
  'removes the listener that lost where the other one settles': {
    title: 'Remove the `error` listener where the promise settles',
    grade: 'unsafe',
    alternatives: ['Wrap the `error` listener in a disposable handle, released in `finally()`'],
    diff: `
 import type { EventEmitter } from 'node:events';

 export function opened(socket: EventEmitter): Promise<void> {
   return new Promise((resolve, reject) => {
-    socket.once('error', (error: Error) => reject(error));
-    socket.once('open', () => resolve());
+    const onError = (error: Error) => reject(error);
+    socket.once('error', onError);
+    socket.once('open', () => {
+      socket.off('error', onError);
+      resolve();
+    });
   });
 }
`,
    run: opens,
  },
  'removes it in finally where resolve is passed on': {
    title: 'Wrap the `error` listener in a disposable handle, released in `finally()`',
    grade: 'unsafe',
    diff: `
 import type { EventEmitter } from 'node:events';

 export function opened(socket: EventEmitter): Promise<void> {
-  return new Promise((resolve, reject) => {
+  let removeErrorListener: (() => void) | undefined;
+  return new Promise<void>((resolve, reject) => {
     socket.once('error', reject);
+    removeErrorListener = () => socket.off('error', reject);
     socket.once('open', resolve);
+  }).finally(() => {
+    removeErrorListener?.();
   });
 }
`,
    run: opens,
  },
  'has a listener that goes on firing remove itself': {
    title: 'Remove the `line` listener where the promise settles',
    grade: 'unsafe',
    diff: `
 import type { EventEmitter } from 'node:events';

 export function firstLine(socket: EventEmitter): Promise<string> {
   return new Promise((resolve) => {
-    socket.on('line', (text: string) => {
-      if (text) resolve(text);
-    });
+    const onLine = (text: string) => {
+      if (text) {
+        socket.off('line', onLine);
+        resolve(text);
+      }
+    };
+    socket.on('line', onLine);
   });
 }
`,
    run: async ({ firstLine }, isFixed) => {
      const socket = new EventEmitter();
      const promise = firstLine(socket);
      for (const line of ['', 'a', 'b']) socket.emit('line', line);
      assert.deepEqual([await promise, socket.listenerCount('line')], ['a', isFixed ? 0 : 1]);
    },
  },
  'cancels a deadline, and removes the listener that the deadline beats': {
    title: ['Cancel the timeout where the promise settles', 'Remove the `reply` listener where the promise settles'],
    grade: 'unsafe',
    findings: 2,
    diff: `
 import type { EventEmitter } from 'node:events';

 export function reply(socket: EventEmitter): Promise<string> {
   return new Promise((resolve, reject) => {
-    setTimeout(() => reject(new Error('late')), 1000);
-    socket.once('reply', (text: string) => resolve(text));
+    const timeout = setTimeout(() => {
+      socket.off('reply', onReply);
+      reject(new Error('late'));
+    }, 1000);
+    const onReply = (text: string) => {
+      clearTimeout(timeout);
+      resolve(text);
+    };
+    socket.once('reply', onReply);
   });
 }
`,
  },
});
