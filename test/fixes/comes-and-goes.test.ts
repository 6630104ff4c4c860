import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { fixSuite } from './fix-suite.ts';

fixSuite('a listener that comes and goes', {
  'keeps only its latest removal, however often it is added': {
    title: 'Wrap the `move` listener in a disposable handle, released in `dispose()`',
    isAlternative: true,
    grade: 'unsafe',
    diff: `
 export class Drag {
   moves = 0;
+  private removeMoveListener: (() => void) | undefined;
   private readonly move = () => this.moves++;
   constructor(public surface: EventTarget) {}
   press(): void {
-    this.surface.addEventListener('move', this.move);
+    const surface = this.surface;
+    surface.addEventListener('move', this.move);
+    this.removeMoveListener = () => surface.removeEventListener('move', this.move);
   }
   lift(): void {
     this.surface.removeEventListener('move', this.move);
   }
   dispose(): void {
+    this.removeMoveListener?.();
     this.moves = 0;
   }
 }
`,
    run: ({ Drag }, isFixed) => {
      const surface = new EventTarget();
      const drag = new Drag(surface);
      for (const step of ['press', 'lift', 'press']) {
        drag[step]();
        surface.dispatchEvent(new Event('move'));
      }
      assert.equal(drag.moves, 2);
      drag.dispose();
      assert.equal(getEventListeners(surface, 'move').length, isFixed ? 0 : 1);
    },
  },
  'offers nothing where a store would keep every source that ever came': {
    findings: 2,
    diff: `
 import type { EventEmitter } from 'node:events';

 export class Calls {
   changes = 0;
   add(call: EventEmitter): void {
     const onChange = () => this.changes++;
     call.on('change', onChange);
     call.once('hangup', () => call.off('change', onChange));
   }
   dispose(): void {
     this.changes = 0;
   }
 }
`,
  },
});
