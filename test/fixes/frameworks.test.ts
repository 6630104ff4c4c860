import assert from 'node:assert/strict';
import { EventEmitter, getEventListeners } from 'node:events';
import { mock } from 'node:test';
import { Window } from 'happy-dom';
import { act, createElement, StrictMode } from 'react';
import { Subject } from 'rxjs';
import { fixSuite } from './fix-suite.ts';

/** Mounts a component in a DOM, in strict mode, for as long as `whileMounted` runs. */
async function mounted(component, props, whileMounted) {
  const window = new Window();
  const globals = { window, document: window.document, navigator: window.navigator, IS_REACT_ACT_ENVIRONMENT: true };
  const added = Object.entries(globals).filter(([name]) => !(name in globalThis));
  Object.assign(globalThis, Object.fromEntries(added));
  try {
    const { createRoot } = await import('react-dom/client');
    const container = window.document.body.appendChild(window.document.createElement('div'));
    const root = createRoot(container as never);
    act(() => root.render(createElement(StrictMode, null, createElement(component, props))));
    whileMounted(container);
    act(() => root.unmount());
  } finally {
    for (const [name] of added) delete globalThis[name];
    await window.happyDOM.close();
  }
}

const ping = (target) => act(() => void target.dispatchEvent(new Event('ping')));

fixSuite('React', {
  'gives an effect a cleanup, which a second fix reuses': {
    title: ['Remove the `ping` listener in a cleanup', 'Remove the `reset` listener in the cleanup'],
    grade: 'safe',
    findings: 2,
    diff: `
 import { useEffect, useState } from 'react';

 export function Last({ target }: { target: EventTarget }) {
   const [last, setLast] = useState('');
   useEffect(() => {
-    target.addEventListener('ping', (event) => setLast(event.type));
-    target.addEventListener('reset', () => setLast(''));
+    const onPing = (event: Event) => setLast(event.type);
+    target.addEventListener('ping', onPing);
+    const onReset = () => setLast('');
+    target.addEventListener('reset', onReset);
+    return () => {
+      target.removeEventListener('reset', onReset);
+      target.removeEventListener('ping', onPing);
+    };
   }, [target]);
   return last;
 }
`,
    run: async ({ Last }, isFixed) => {
      const target = new EventTarget();
      await mounted(Last, { target }, (container) => {
        ping(target);
        assert.equal(container.textContent, 'ping');
      });
      assert.equal(getEventListeners(target, 'ping').length, isFixed ? 0 : 2);
    },
  },
  'returns the cleanup from the branch that subscribes': {
    title: 'Release the subscription in a cleanup',
    grade: 'safe',
    diff: `
 import { useEffect, useState } from 'react';
 import type { Observable } from 'rxjs';

 export function Last({ words }: { words?: Observable<string> }) {
   const [last, setLast] = useState('');
   useEffect(() => {
     if (words) {
-      words.subscribe(setLast);
+      const subscription = words.subscribe(setLast);
+      return () => subscription.unsubscribe();
     }
   }, [words]);
   return last;
 }
`,
    run: async ({ Last }, isFixed) => {
      const words = new Subject();
      await mounted(Last, { words }, (container) => {
        act(() => words.next('a'));
        assert.equal(container.textContent, 'a');
      });
      assert.equal(words.observed, !isFixed);
    },
  },
  'gives a cleanup no result where the removal has one': {
    title: 'Remove the `word` listener in a cleanup',
    grade: 'safe',
    diff: `
 import type { EventEmitter } from 'node:events';
 import { useEffect, useState } from 'react';

 export function Last({ bus }: { bus: EventEmitter }) {
   const [last, setLast] = useState('');
   useEffect(() => {
     bus.on('word', setLast);
+    return () => {
+      bus.off('word', setLast);
+    };
   }, [bus]);
   return last;
 }
`,
    run: async ({ Last }, isFixed) => {
      const bus = new EventEmitter();
      await mounted(Last, { bus }, (container) => {
        act(() => void bus.emit('word', 'a'));
        assert.equal(container.textContent, 'a');
      });
      assert.equal(bus.listenerCount('word'), isFixed ? 0 : 2);
    },
  },
  'gives an early return a cleanup too': {
    title: 'Return a cleanup here too',
    grade: 'safe',
    diff: `
 import { useEffect, useState } from 'react';

 export function Last({ target, quiet }: { target: EventTarget; quiet: boolean }) {
   const [last, setLast] = useState('');
   useEffect(() => {
     const show = (event: Event) => setLast(event.type);
     target.addEventListener('ping', show);
-    if (quiet) return;
+    if (quiet) return () => target.removeEventListener('ping', show);
     setLast('waiting');
     return () => target.removeEventListener('ping', show);
   }, [target, quiet]);
   return last;
 }
`,
    run: async ({ Last }, isFixed) => {
      const target = new EventTarget();
      await mounted(Last, { target, quiet: true }, (container) => {
        ping(target);
        assert.equal(container.textContent, 'ping');
      });
      assert.equal(getEventListeners(target, 'ping').length, isFixed ? 0 : 2);
    },
  },
  'opens up an effect that is one expression': {
    title: 'Cancel the interval in a cleanup',
    grade: 'safe',
    diff: `
 import { useEffect } from 'react';

 export function usePoll(poll: () => void) {
-  useEffect(() => void setInterval(poll, 10), [poll]);
+  useEffect(() => {
+    const interval = setInterval(poll, 10);
+    return () => clearInterval(interval);
+  }, [poll]);
 }
`,
  },
  'gives a class component its unmount method': {
    title: 'Remove the `ping` listener in `componentWillUnmount()`',
    grade: 'unsafe',
    diff: `
 import { Component } from 'react';

 export class Last extends Component<{ target: EventTarget }> {
   state = { last: '' };
   private readonly target = this.props.target;
   private readonly show = (event: Event) => this.setState({ last: event.type });
   componentDidMount() {
     this.target.addEventListener('ping', this.show);
   }
   render() {
     return this.state.last;
   }
+
+  componentWillUnmount(): void {
+    this.target.removeEventListener('ping', this.show);
+  }
 }
`,
    run: async ({ Last }, isFixed) => {
      const target = new EventTarget();
      await mounted(Last, { target }, (container) => {
        ping(target);
        assert.equal(container.textContent, 'ping');
      });
      assert.equal(getEventListeners(target, 'ping').length, isFixed ? 0 : 1);
    },
  },
  'ends what a handler keeps in a ref when the component unmounts': {
    title: 'Cancel `timer.current` in an unmount effect',
    grade: 'unsafe',
    diff: `
-import { createElement, useRef } from 'react';
+import { createElement, useEffect, useRef } from 'react';

 export function Poll({ poll }: { poll: () => void }) {
   const timer = useRef(0);
+  useEffect(() => {
+    return () => clearInterval(timer.current);
+  }, []);
   const start = () => {
     clearInterval(timer.current);
     timer.current = setInterval(() => poll(), 10);
   };
   return createElement('button', { onClick: start });
 }
`,
    run: async ({ Poll }, isFixed) => {
      const poll = mock.fn();
      mock.timers.enable({ apis: ['setInterval'] });
      try {
        await mounted(Poll, { poll }, (container) => {
          void act(() => container.firstChild.click());
          mock.timers.tick(10);
          assert.equal(poll.mock.callCount(), 1);
        });
        mock.timers.tick(10);
        assert.equal(poll.mock.callCount(), isFixed ? 1 : 2);
      } finally {
        mock.timers.reset();
      }
    },
  },
  'keeps what a handler starts in a new ref, in front of an early return': {
    title: 'Wrap the interval in a disposable handle, released in an unmount effect',
    grade: 'unsafe',
    extension: 'tsx',
    diff: `
-import { useState } from 'react';
+import { useEffect, useRef, useState } from 'react';

 export function Ticks({ hidden }: { hidden: boolean }) {
   const [ticks, setTicks] = useState(0);
+  const disposables = useRef<{ dispose(): void }[]>([]);
+  useEffect(() => {
+    return () => {
+      for (const disposable of disposables.current.splice(0)) {
+        disposable.dispose();
+      }
+    };
+  }, []);
   if (hidden) return null;
   const start = () => {
-    setInterval(() => setTicks((count) => count + 1), 10);
+    const interval = setInterval(() => setTicks((count) => count + 1), 10);
+    disposables.current.push({ dispose: () => clearInterval(interval) });
   };
   return <button onClick={start}>{ticks}</button>;
 }
`,
    compilerOptions: { jsx: 'react-jsx' },
  },
});

fixSuite('Vue, Svelte, Angular and custom elements', {
  'adds onUnmounted to a setup script': {
    title: 'Remove the `resize` listener in `onUnmounted()`',
    grade: 'safe',
    extension: 'vue',
    diff: `
 <script setup lang="ts">
-import { onMounted, ref } from 'vue';
+import { onMounted, onUnmounted, ref } from 'vue';

 const width = ref(0);
 const measure = () => (width.value = innerWidth);
 onMounted(() => {
   window.addEventListener('resize', measure);
 });
+onUnmounted(() => window.removeEventListener('resize', measure));
 </script>
`,
  },
  'adds onUnmounted to a composable': {
    title: 'Cancel the interval in `onUnmounted()`',
    grade: 'safe',
    diff: `
-import { onMounted, ref } from 'vue';
+import { onMounted, onUnmounted, ref } from 'vue';

 export function useTicks() {
   const ticks = ref(0);
   onMounted(() => {
-    setInterval(() => ticks.value++, 10);
+    const interval = setInterval(() => ticks.value++, 10);
+    onUnmounted(() => clearInterval(interval));
   });
   return ticks;
 }
`,
  },
  "takes a watcher's cleanup parameter": {
    title: 'Cancel the interval in a cleanup',
    grade: 'safe',
    diff: `
 import { type Ref, watch } from 'vue';

 export function usePoll(delay: Ref<number>, poll: () => void) {
-  watch(delay, (ms) => {
-    setInterval(poll, ms);
+  watch(delay, (ms, _previous, onCleanup) => {
+    const interval = setInterval(poll, ms);
+    onCleanup(() => clearInterval(interval));
   });
 }
`,
  },
  'adds the end hook to a component of options': {
    title: 'Remove the `resize` listener in `beforeUnmount()`',
    grade: 'safe',
    diff: `
 import { defineComponent } from 'vue';

 export default defineComponent({
   data: () => ({ width: 0 }),
   mounted() {
     window.addEventListener('resize', this.measure);
   },
+  beforeUnmount() {
+    window.removeEventListener('resize', this.measure);
+  },
   methods: {
     measure() {
       this.width = innerWidth;
     },
   },
 });
`,
  },
  'adds onDestroy to a Svelte script': {
    title: 'Cancel the interval in `onDestroy()`',
    grade: 'safe',
    extension: 'svelte',
    diff: `
 <script lang="ts">
+  import { onDestroy } from 'svelte';
+
   let ticks = 0;
-  setInterval(() => ticks++, 10);
+  const interval = setInterval(() => ticks++, 10);
+  onDestroy(() => clearInterval(interval));
 </script>

 <p>{ticks}</p>
`,
  },
  "returns a cleanup from Svelte's onMount": {
    title: 'Remove the `resize` listener in a cleanup',
    grade: 'safe',
    extension: 'svelte',
    diff: `
 <script lang="ts">
   import { onMount } from 'svelte';

   let resizes = 0;
   onMount(() => {
-    window.addEventListener('resize', () => resizes++);
+    const onResize = () => resizes++;
+    window.addEventListener('resize', onResize);
+    return () => window.removeEventListener('resize', onResize);
   });
 </script>
`,
  },
  'uses takeUntilDestroyed, with one DestroyRef outside the constructor': {
    title: 'End the subscription with `takeUntilDestroyed`',
    grade: 'safe',
    findings: 3,
    compilerOptions: { experimentalDecorators: true },
    diff: `
-import { Component } from '@angular/core';
+import { Component, DestroyRef, inject } from '@angular/core';
+import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
 import { interval, map } from 'rxjs';

 @Component({ template: '' })
 export class Clock {
   ticks = 0;
+  private readonly destroyRef = inject(DestroyRef);
   constructor() {
-    interval(1).subscribe(() => this.ticks++);
+    interval(1).pipe(takeUntilDestroyed()).subscribe(() => this.ticks++);
   }
   ngOnInit(): void {
     interval(2)
+      .pipe(takeUntilDestroyed(this.destroyRef))
       .subscribe(() => this.ticks++);
-    interval(3).pipe(map(Math.abs)).subscribe(() => this.ticks++);
+    interval(3).pipe(map(Math.abs), takeUntilDestroyed(this.destroyRef)).subscribe(() => this.ticks++);
   }
 }
`,
  },
  'keeps imports in an order that puts capitals first': {
    title: 'End the subscription with `takeUntilDestroyed`',
    grade: 'safe',
    compilerOptions: { experimentalDecorators: true },
    diff: `
-import { Component, ElementRef, OnInit, inject } from '@angular/core';
+import { Component, DestroyRef, ElementRef, OnInit, inject } from '@angular/core';
+import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
 import { interval } from 'rxjs';

 @Component({ template: '' })
 export class Clock implements OnInit {
   ticks = 0;
   readonly host = inject(ElementRef);
+  private readonly destroyRef = inject(DestroyRef);
   ngOnInit(): void {
-    interval(2).subscribe(() => this.ticks++);
+    interval(2).pipe(takeUntilDestroyed(this.destroyRef)).subscribe(() => this.ticks++);
   }
 }
`,
  },
  'adds disconnectedCallback': {
    title: 'Remove the `online` listener in `disconnectedCallback()`',
    grade: 'unsafe',
    diff: `
 export class Badge extends HTMLElement {
   private readonly update = () => (this.hidden = navigator.onLine);
   connectedCallback(): void {
     window.addEventListener('online', this.update);
   }
+
+  disconnectedCallback(): void {
+    window.removeEventListener('online', this.update);
+  }
 }
`,
  },
});
