import type { Claim } from '../claim.ts';

/** The roots of frameworks, and the platforms under them. */
export const ROOTS: readonly Claim[] = [
  {
    model: 'react',
    title: 'createRoot',
    setup: `import { createElement, useSyncExternalStore } from 'react';
      import { createRoot } from 'react-dom/client';
      const watch = (tell: () => void) => { addEventListener('resize', tell); return () => removeEventListener('resize', tell); };
      const Width = () => useSyncExternalStore(watch, () => innerWidth);`,
    acquire: 'createRoot(host)',
    use: '$it.render(createElement(Width));',
    release: '$it.unmount()',
    proof: { page: true, count: 'pageHolds()' },
  },
  {
    model: 'vue',
    title: 'createApp',
    setup: `import { createApp, ref } from 'vue';
      const clock = ref(0);
      let renders = 0;`,
    acquire: 'createApp({ render: () => [clock.value, renders++].join() })',
    use: "$it.mount(document.createElement('div'));",
    release: '$it.unmount()',
    proof: { count: '(renders = 0, clock.value++, await pause(0), renders)', page: true },
  },
  {
    model: 'svelte',
    title: 'mount',
    setup: `import { mount, unmount, type Component } from 'svelte';
      declare const Panel: Component;`,
    acquire: 'mount(Panel, { target: host })',
    release: 'void unmount($it)',
  },
  {
    model: 'solid',
    title: 'render',
    setup: `import { createEffect, createSignal } from 'solid-js';
      import { render } from 'solid-js/web';
      const [clock, setClock] = createSignal(0);
      let runs = 0;
      const Clock = () => { createEffect(() => { clock(); runs++; }); return null; };`,
    acquire: 'render(Clock, host)',
    release: '$it()',
    proof: { count: '(runs = 0, setClock(clock() + 1), runs)', page: true },
  },
  {
    model: 'angular',
    title: 'createComponent',
    setup: `import { createComponent, type ApplicationRef, type Type } from '@angular/core';
      declare const application: ApplicationRef;
      declare const Toast: Type<object>;`,
    acquire: 'createComponent(Toast, { environmentInjector: application.injector })',
    release: '$it.destroy()',
  },
  {
    model: 'angular',
    title: 'a CDK overlay',
    setup: `import { Overlay } from '@angular/cdk/overlay';
      import { inject } from '@angular/core';
      const overlay: Overlay = inject(Overlay);
      declare const portal: Parameters<ReturnType<Overlay['create']>['attach']>[0];`,
    acquire: 'overlay.create()',
    use: '$it.attach(portal);',
    release: '$it.dispose()',
  },
  {
    model: 'react-native',
    title: 'AppState',
    setup: "import { AppState } from 'react-native';",
    acquire: "AppState.addEventListener('change', this.hear)",
    release: '$it.remove()',
    uninstalled: 'It brings a whole mobile toolchain with it.',
  },
  {
    model: 'rxjs',
    title: 'subscribe',
    setup: `import { Subject } from 'rxjs';
      const news = new Subject<void>();`,
    acquire: 'news.subscribe(this.hear)',
    release: '$it.unsubscribe()',
    proof: { fire: 'news.next()' },
  },
  {
    model: 'jquery',
    title: 'a namespaced event',
    setup: "import $ from 'jquery';",
    acquire: "$(window).on('resize.panel', this.hear)",
    release: "$(window).off('.panel')",
    proof: { fire: "dispatchEvent(new Event('resize'))", page: true },
  },
  {
    model: 'three',
    title: 'WebGLRenderer',
    setup: "import { WebGLRenderer } from 'three';",
    acquire: 'new WebGLRenderer()',
    release: '$it.dispose()',
  },
  {
    model: 'node',
    title: 'a process listener',
    setup: "import process from 'node:process';",
    acquire: "process.on('SIGUSR2', this.hear)",
    release: "process.off('SIGUSR2', this.hear)",
    proof: { fire: "process.emit('SIGUSR2')" },
  },
  {
    model: 'node',
    title: 'a socket',
    setup: "import { connect } from 'node:net';",
    acquire: "connect(port, '127.0.0.1')",
    release: '$it.destroy()',
    proof: { peer: 'redis', count: 'connections()' },
  },
  {
    model: 'web',
    title: 'a listener with a signal',
    setup: '',
    acquire: 'new AbortController()',
    use: "window.addEventListener('resize', this.hear, { signal: $it.signal });",
    release: '$it.abort()',
    proof: { fire: "dispatchEvent(new Event('resize'))", page: true },
  },
  {
    model: 'web',
    title: 'an interval',
    setup: '',
    acquire: 'setInterval(this.hear, 10)',
    release: 'clearInterval($it)',
    proof: { fire: 'await pause(50)' },
  },
];
