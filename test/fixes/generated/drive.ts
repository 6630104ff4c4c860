// Starts, pokes and ends each kind of owner, in the real framework where it has one.
import { Window } from 'happy-dom';
import { load } from './world.ts';

const CYCLES = 1000;

/** The frameworks look for a DOM as they load, so it is there first. */
export async function openStage() {
  const window = new Window();
  const names = [
    'document',
    'navigator',
    'HTMLElement',
    'SVGElement',
    'Element',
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
  const libraries = {
    react: await import('react'),
    vue: await import('vue'),
    lit: await import('lit'),
    rxjs: await import('rxjs'),
  };
  const { createRoot } = await import('react-dom/client');
  const { act, createElement } = libraries.react;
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
    return { world, subject };
  }

  return {
    /** What the program does while its owner lives, and what is left after the end. */
    async life(text, owner) {
      const { world, subject } = await start(text, owner);
      subject.poke();
      world.fire();
      subject.poke();
      subject.poke();
      const hits = [...world.hits];
      subject.end();
      await settle();
      return { hits, left: world.live() };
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
      const spentAfter = (cycles) => {
        for (let cycle = 0; cycle < cycles; cycle++) subject.poke();
        world.fire();
        return Math.max(0, world.kept() - 2 * world.live());
      };
      const first = spentAfter(1);
      const growth = spentAfter(CYCLES) - first;
      subject.end();
      return growth;
    },
    close: () => window.happyDOM.close(),
  };
}
