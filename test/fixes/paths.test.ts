import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { fixSuite } from './fix-suite.ts';

const HANDLE = {
  'file.ts': `export class Connection {
  private readonly timer = setInterval(() => this.ping(), 10);
  ping(): number { return 1; }
  async read(): Promise<string> { return ''; }
  dispose(): void { clearInterval(this.timer); }
  [Symbol.dispose](): void { this.dispose(); }
}
`,
};

fixSuite('releasing on every path', {
  'moves the release into a finally block, and declares what later code needs in front': {
    title: 'Move the release into a `finally` block',
    grade: 'safe',
    diff: `
 import type { EventEmitter } from 'node:events';

 export async function load(source: EventEmitter, work: () => Promise<string>, log: () => void) {
   source.on('progress', log);
-  // The slow part.
-  const text = await work();
-  source.off('progress', log); // quiet again
+  let text: string;
+  try {
+    // The slow part.
+    text = await work();
+  } finally {
+    source.off('progress', log); // quiet again
+  }
   return text;
 }
`,
    run: async ({ load }, isFixed) => {
      const source = new EventEmitter();
      assert.equal(
        await load(
          source,
          async () => 'text',
          () => {},
        ),
        'text',
      );
      await assert.rejects(
        load(
          source,
          () => Promise.reject(new Error('no')),
          () => {},
        ),
      );
      assert.equal(source.listenerCount('progress'), isFixed ? 0 : 1);
    },
  },
  'lets the finally take the place of a release before a return': {
    title: 'Move the release into a `finally` block',
    grade: 'unsafe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export function probe(limit: number): void {
   const connection = new Connection();
-  if (limit < 0) {
-    connection.dispose();
-    return;
-  }
-  if (connection.ping() > limit) return;
-  console.log('fast');
-  connection.dispose();
+  try {
+    if (limit < 0) {
+      return;
+    }
+    if (connection.ping() > limit) return;
+    console.log('fast');
+  } finally {
+    connection.dispose();
+  }
 }
`,
  },
  "moves the loop over a stream's tracks as one release": {
    title: 'Move the release into a `finally` block',
    grade: 'safe',
    diff: `
 export async function list(log: (devices: MediaDeviceInfo[]) => void) {
   const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
-  log(await navigator.mediaDevices.enumerateDevices());
-  stream.getTracks().forEach((track) => {
-    track.stop();
-  });
+  try {
+    log(await navigator.mediaDevices.enumerateDevices());
+  } finally {
+    stream.getTracks().forEach((track) => {
+      track.stop();
+    });
+  }
 }
`,
  },
  'releases before a throw where the other path hands the resource on': {
    title: 'Release `connection` before the `throw`',
    grade: 'unsafe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export function connect(limit: number): Connection {
   const connection = new Connection();
   if (connection.ping() > limit) {
+    connection.dispose();
     throw new Error('slow');
   }
   return connection;
 }
`,
  },
  'declares with using where the lib has it': {
    title: 'Declare `connection` with `using`',
    grade: 'unsafe',
    alternatives: ['Release the `Connection` in a `finally` block'],
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export function probe(): number {
-  const connection = new Connection();
+  using connection = new Connection();
   return connection.ping();
 }
`,
  },
  'does not where only the typings of Node have it': {
    title: 'Release the `Connection` in a `finally` block',
    grade: 'unsafe',
    alternatives: [],
    compilerOptions: { lib: ['es2022'], types: ['node'] },
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export function probe(): number {
   const connection = new Connection();
-  return connection.ping();
+  try {
+    return connection.ping();
+  } finally {
+    connection.dispose();
+  }
 }
`,
  },
  'awaits a result that needs the resource': {
    title: 'Await the result before returning it',
    grade: 'safe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export async function read(): Promise<string> {
   using connection = new Connection();
-  return connection.read();
+  return await connection.read();
 }
`,
  },
});

fixSuite('fields and collections', {
  'cancels an interval before its field is assigned again': {
    title: 'Cancel `this.timer` before it is assigned',
    grade: 'safe',
    diff: `
 export class Poller {
   private timer = 0;
   every(ms: number, poll: () => void): void {
+    window.clearInterval(this.timer);
     this.timer = window.setInterval(poll, ms);
   }
   dispose(): void {
     clearInterval(this.timer);
   }
 }
`,
  },
  'releases after the wait, when the next value is there': {
    title: 'Release `this.connection` before it is assigned',
    grade: 'unsafe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 const connect = async () => new Connection();

 export class Client {
   private connection?: Connection;
   async reconnect(): Promise<void> {
-    this.connection = await connect();
+    const nextConnection = await connect();
+    this.connection?.dispose();
+    this.connection = nextConnection;
   }
   dispose(): void {
     this.connection?.dispose();
   }
 }
`,
  },
  "releases a map's entry before it is set again": {
    title: 'Release `this.open.get(key)` before it is assigned',
    grade: 'unsafe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export class Pool {
   private readonly open = new Map<string, Connection>();
   connect(key: string): void {
+    this.open.get(key)?.dispose();
     this.open.set(key, new Connection());
   }
   dispose(): void {
     this.open.forEach((each) => each.dispose());
   }
 }
`,
  },
  'releases a collection that the teardown forgets': {
    title: 'Release everything in `this.open` in `dispose()`',
    grade: 'unsafe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export class Pool {
   private readonly open = new Set<Connection>();
   connect(): void {
     this.open.add(new Connection());
   }
   dispose(): void {
+    this.open.forEach((connection) => connection.dispose());
     this.open.clear();
   }
 }
`,
  },
  'releases a field after the last use that the teardown makes of it': {
    title: 'Release `this.connection` in `dispose()`',
    grade: 'safe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export class Client {
   private readonly connection = new Connection();
   private leave(): void {
     this.connection.ping();
   }
   dispose(): void {
     this.leave();
+    this.connection.dispose();
     console.log('left');
   }
 }
`,
  },
  'takes judgement where an object can open again after it closes': {
    title: 'Release `this.connection` in `close()`',
    grade: 'unsafe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export class Client {
   private readonly connection = new Connection();
   connect(): void {
     this.connection.ping();
   }
   close(): void {
+    this.connection.dispose();
     console.log('closed');
   }
 }
`,
  },
  'releases a field as the teardown releases the one that is set beside it': {
    title: 'Release `this.second` in `dispose()`',
    grade: 'unsafe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export class Pair {
   private first?: Connection;
   private second?: Connection;
   private isOpen = false;
   open(): void {
     if (this.isOpen) return;
     this.isOpen = true;
     this.first = new Connection();
     this.second = new Connection();
     this.second.ping();
   }
   dispose(): void {
+    this.second?.dispose();
     this.first?.dispose();
   }
 }
`,
  },
  'releases a default value where the teardown releases another': {
    title: 'Release `this.second` in `dispose()`',
    grade: 'unsafe',
    otherFiles: HANDLE,
    diff: `
 import { Connection } from './file';

 export class Pair {
   private readonly first: Connection;
   private readonly second: Connection;
   constructor(first?: Connection, second?: Connection) {
     this.first = first ?? new Connection();
     this.second = second ?? new Connection();
     this.second.ping();
   }
   dispose(): void {
+    this.second.dispose();
     this.first.dispose();
   }
 }
`,
  },
});
