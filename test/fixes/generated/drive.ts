// Starts, pokes and ends each kind of owner, in the real framework where it has one.
import { runInThisContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { Window } from 'happy-dom';
import { load } from './world.ts';

const CYCLES = 1000;

/** Node would load the build for servers, in which nothing mounts. */
function svelteForBrowsers() {
  const contents = `import 'svelte/internal/init-operations';
    export * as svelte from 'svelte';
    export * as client from 'svelte/internal/client';`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  const [{ text }] = buildSync({ stdin, bundle: true, write: false, globalName: 'bundle' }).outputFiles;
  const { svelte, client } = runInThisContext(`(() => {${text}; return bundle;})()`);
  return { svelte, 'svelte/internal/client': client };
}

/** The frameworks look for a DOM as they load, so it is there first. */
export async function openStage() {
  const window = new Window();
  const names = [
    'document',
    'navigator',
    'HTMLElement',
    'SVGElement',
    'Element',
    'Node',
    'Text',
    'Comment',
    'HTMLMediaElement',
    'Document',
    'CSSStyleSheet',
    'ShadowRoot',
    'customElements',
  ];
  Object.assign(
    globalThis,
    { window, IS_REACT_ACT_ENVIRONMENT: true },
    Object.fromEntries(names.filter((it) => !(it in globalThis)).map((it) => [it, window[it]])),
  );
  await import('@angular/compiler');
  const libraries = {
    '@angular/core': await import('@angular/core'),
    '@angular/core/rxjs-interop': await import('@angular/core/rxjs-interop'),
    '@lumino/signaling': await import('@lumino/signaling'),
    ...svelteForBrowsers(),
    react: await import('react'),
    vue: await import('vue'),
    lit: await import('lit'),
    rxjs: await import('rxjs'),
  };
  const { createRoot } = await import('react-dom/client');
  const { act, createElement } = libraries.react;
  const { createComponent, enableProdMode, provideZonelessChangeDetection } = libraries['@angular/core'];
  // Every program has a component of one name, which Angular warns of in development.
  enableProdMode();
  const { createApplication } = await import('@angular/platform-browser');
  const { injector } = await createApplication({ providers: [provideZonelessChangeDetection()] });
  let elements = 0;
  const host = () => window.document.body.appendChild(window.document.createElement('div'));
  const byMethods = (it) => ({ poke: () => it.poke(), end: () => it.dispose() });
  const inVue = ({ Subject }) => {
    const [app, element] = [libraries.vue.createApp(Subject), host()];
    app.mount(element);
    return { poke: () => element.firstChild.click(), end: () => app.unmount() };
  };
  const starters = {
    class: ({ Subject }) => byMethods(new Subject()),
    closure: ({ Subject }) => byMethods(Subject()),
    promise({ Subject, flags, fire }) {
      void Subject();
      const end = () => {
        flags.settles = true;
        fire();
      };
      return { poke() {}, end };
    },
    react({ Subject }) {
      const element = host();
      const root = createRoot(element);
      act(() => root.render(createElement(Subject)));
      return { poke: () => element.firstChild.click(), end: () => act(() => root.unmount()) };
    },
    'vue setup': inVue,
    'vue options': inVue,
    angular({ Subject }) {
      const component = createComponent(Subject, { environmentInjector: injector, hostElement: host() });
      component.changeDetectorRef.detectChanges();
      return { poke: () => component.instance.poke(), end: () => component.destroy() };
    },
    svelte({ Subject }) {
      const { mount, unmount, flushSync } = libraries.svelte;
      const target = host();
      const component = mount(Subject, { target });
      flushSync();
      return { poke: () => target.firstChild.click(), end: () => unmount(component) };
    },
    lit({ Subject }) {
      const tag = `generated-${++elements}`;
      window.customElements.define(tag, Subject);
      const element = host().appendChild(window.document.createElement(tag));
      return { poke: () => element.poke(), end: () => element.remove() };
    },
  };
  const settle = () => new Promise((resolve) => setImmediate(resolve));

  async function start(text, owner) {
    const world = load(text, libraries);
    const subject = starters[owner](world);
    await settle();
    const poke = () => {
      try {
        subject.poke();
      } catch {
        world.hits.push('threw');
      }
    };
    return { world, subject: { ...subject, poke } };
  }

  return {
    /** What the program does while its owner lives, and what is left after the end. */
    async life(text, owner) {
      const { world, subject } = await start(text, owner);
      subject.poke();
      await settle();
      world.fire();
      subject.poke();
      subject.poke();
      await settle();
      world.fire();
      subject.end();
      await settle();
      const [hits, left] = [world.hits.splice(0), world.live()];
      world.fire();
      return { hits: hits.join(), left: Math.max(left, world.hits.length) };
    },
    /** The same with no tick in between, which finds the timers that fire once still pending. */
    async leftAtOnce(text, owner) {
      const { world, subject } = await start(text, owner);
      subject.poke();
      subject.end();
      await settle();
      return world.live();
    },
    /** How many more spent handles it keeps after many cycles than after one. */
    async growth(text, owner) {
      const { world, subject } = await start(text, owner);
      const spentAfter = async (cycles) => {
        for (let cycle = 0; cycle < cycles; cycle++) subject.poke();
        await settle();
        world.fire();
        return Math.max(0, world.kept() - 2 * world.live());
      };
      const first = await spentAfter(1);
      const growth = (await spentAfter(CYCLES)) - first;
      subject.end();
      return growth;
    },
    close: () => window.happyDOM.close(),
  };
}
