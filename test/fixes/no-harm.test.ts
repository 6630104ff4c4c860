// Code that a plausible fix makes worse.
import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import fs from 'node:fs';
import { mock } from 'node:test';
import { createRenderer } from 'vue';
import { fixSuite } from './fix-suite.ts';

fixSuite('fixes that do no harm', {
  'leaves the options out of unwatchFile': {
    isAlternative: true,
    title: 'Wrap the `this.file` listener in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 import fs from 'node:fs';

 export class Settings {
   version = 0;
+  private readonly disposables: { dispose(): void }[] = [];
   constructor(private readonly file: string) {
-    fs.watchFile(this.file, { interval: 500 }, () => this.version++);
+    const options = { interval: 500 };
+    const onFile = () => this.version++;
+    fs.watchFile(this.file, options, onFile);
+    this.disposables.push({ dispose: () => fs.unwatchFile(this.file, onFile) });
   }
   dispose(): void {
+    for (const disposable of this.disposables.splice(0)) {
+      disposable.dispose();
+    }
     this.version = 0;
   }
 }
`,
    run({ Settings }, isFixed) {
      const file = import.meta.filename;
      new Settings(file).dispose();
      const probe = () => {};
      const watcher = fs.watchFile(file, probe);
      const others = watcher.listenerCount('change') - 1;
      fs.unwatchFile(file);
      assert.equal(others, isFixed ? 0 : 1);
    },
  },

  'offers nothing for a ref callback whose result React 18 ignores': {
    extension: 'tsx',
    diff: `
 import { useCallback } from 'react';

 export function Beacon() {
   const attach = useCallback((node: HTMLElement | null) => {
     if (node) setInterval(() => node.classList.toggle('on'), 500);
     else console.log('gone');
   }, []);
   return <span ref={attach} />;
 }
`,
  },

  'passes over a hook that Vue 3 never calls': {
    title: 'Remove the `resize` listener in `beforeUnmount()`',
    grade: 'safe',
    otherFiles: { 'package.json': '{ "type": "module", "dependencies": { "vue": "^3.5.0" } }' },
    diff: `
 import { defineComponent } from 'vue';

 export const display = new EventTarget();
 export const Gauge = defineComponent({
   mounted() {
     display.addEventListener('resize', this.measure);
   },
+  beforeUnmount() {
+    display.removeEventListener('resize', this.measure);
+  },
   beforeDestroy() {},
   methods: {
     measure() {},
   },
   render: () => null,
 });
`,
    run({ Gauge, display }, isFixed) {
      const host = { createComment: () => ({}), insert() {}, remove() {} };
      const app = createRenderer(host as never).createApp(Gauge);
      app.mount({});
      app.unmount();
      assert.equal(getEventListeners(display, 'resize').length, isFixed ? 0 : 1);
    },
  },

  'keeps only the latest timer of a debounce': {
    title: 'Wrap the timeout in a disposable handle, released in `dispose()`',
    grade: 'safe',
    diff: `
 export class Search {
   results: string[] | undefined = [];
   readonly type: (text: string) => void;
+  private cancelPending: (() => void) | undefined;
   constructor() {
     let pending: ReturnType<typeof setTimeout> | undefined;
     this.type = (text) => {
       clearTimeout(pending);
-      pending = setTimeout(() => this.results!.push(text), 300);
+      const timeout = setTimeout(() => this.results!.push(text), 300);
+      pending = timeout;
+      this.cancelPending = () => clearTimeout(timeout);
     };
   }
   dispose(): void {
+    this.cancelPending?.();
     this.results = undefined;
   }
 }
`,
    run({ Search }, isFixed) {
      mock.timers.enable({ apis: ['setTimeout'] });
      try {
        const search = new Search();
        search.type('a');
        search.type('ab');
        search.dispose();
        (isFixed ? assert.doesNotThrow : assert.throws)(() => mock.timers.tick(300));
      } finally {
        mock.timers.reset();
      }
    },
  },

  'takes the listener off the signal when the timer of a sleep wins': {
    title: 'Wrap the `abort` listener in a disposable handle, released in `finally()`',
    grade: 'unsafe',
    diff: `
 export function sleep(ms: number, signal: AbortSignal): Promise<void> {
-  return new Promise((resolve, reject) => {
+  let removeAbortListener: (() => void) | undefined;
+  return new Promise<void>((resolve, reject) => {
     setTimeout(resolve, ms);
-    signal.addEventListener('abort', () => reject(signal.reason), { once: true });
+    const onAbort = () => reject(signal.reason);
+    signal.addEventListener('abort', onAbort, { once: true });
+    removeAbortListener = () => signal.removeEventListener('abort', onAbort);
+  }).finally(() => {
+    removeAbortListener?.();
   });
 }
`,
    async run({ sleep }, isFixed) {
      const { signal } = new AbortController();
      await sleep(0, signal);
      assert.equal(getEventListeners(signal, 'abort').length, isFixed ? 0 : 1);
    },
  },
});
