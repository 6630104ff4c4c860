import { fixSuite } from './fix-suite.ts';

fixSuite("a project's stand-in for a platform function", {
  'matches a removal through an emitter that only forwards': {
    title: 'Make `off` match the `ping` listener',
    grade: 'safe',
    otherFiles: {
      'typed.ts': `import { EventEmitter } from 'node:events';
export class Typed extends EventEmitter {
  override on(event: 'ping', listener: () => void): this { return super.on(event, listener); }
  override off(event: 'ping', listener: () => void): this { return super.off(event, listener); }
}`,
    },
    diff: `
 import type { Typed } from './typed';

 export class Counter {
   count = 0;
+  private readonly onPing = () => this.count++;
   constructor(private readonly room: Pick<Typed, 'on' | 'off'>) {}
   start(): void {
-    this.room.on('ping', () => this.count++);
+    this.room.on('ping', this.onPing);
   }
   stop(): void {
-    this.room.off('ping', () => this.count++);
+    this.room.off('ping', this.onPing);
   }
 }
`,
  },
  'cancels a timer with the twin of the function that started it': {
    title: 'Cancel the interval in `dispose()`',
    grade: 'safe',
    otherFiles: {
      'timers.ts': `export class Timers {
  static setInterval = (run: () => void, ms: number) => setInterval(run, ms);
  static clearInterval = (id: number) => clearInterval(id);
}`,
    },
    diff: `
 import { Timers } from './timers';

 export function count() {
   let ticks = 0;
-  Timers.setInterval(() => ticks++, 10);
+  const interval = Timers.setInterval(() => ticks++, 10);
   return {
     dispose() {
+      Timers.clearInterval(interval);
       ticks = 0;
     },
   };
 }
`,
  },
});
