// Runs a program among counted sources and a clock that moves only when it is told to.
import { EventEmitter, getEventListeners, setMaxListeners } from 'node:events';
import { runInNewContext } from 'node:vm';
import { Signal } from '@lumino/signaling';
import { transformSync } from 'esbuild';
import { Subject } from 'rxjs';
import { compile } from 'svelte/compiler';

/** What the programs import, as Tenure and the compiler see it. A run gives them the counted ones below. */
export const WORLD_SOURCE = `import { EventEmitter } from 'node:events';
import { Signal } from '@lumino/signaling';
import { Subject } from 'rxjs';
export const bus = new EventEmitter();
export const ticks = new Subject<void>();
export const changed = new Signal<object, void>({});
export const flags = { on: true, rounds: 2, settles: false };
export declare function hit(id: number): void;
export declare const lock: { acquire(): void; release(): void };
export declare function openLine(): { say(): Promise<void>; wave(): void; dispose(): void; [Symbol.dispose](): void };
export function onTick(listener: () => void): () => void {
  bus.on('tick', listener);
  return () => void bus.off('tick', listener);
}
`;

/** Notes each array and set that the program's own code adds to. */
const WATCH_COLLECTIONS = `for (const [type, name] of [[Array, 'push'], [Set, 'add']]) {
  const original = type.prototype[name];
  type.prototype[name] = function (...items) { noteCollection(this); return original.apply(this, items); };
}`;

function makeClock() {
  const timers = new Map();
  let lastId = 0;
  const start = (repeats) => (callback) => {
    timers.set(++lastId, { callback, repeats });
    return lastId;
  };
  const clear = (id) => void timers.delete(id);
  return {
    globals: {
      setInterval: start(true),
      setTimeout: start(false),
      requestAnimationFrame: start(false),
      clearInterval: clear,
      clearTimeout: clear,
      cancelAnimationFrame: clear,
    },
    pending: () => timers.size,
    tick() {
      for (const [id, { callback, repeats }] of new Map(timers)) {
        if (repeats ? timers.has(id) : timers.delete(id)) callback();
      }
    },
  };
}

const scripts = new Map<string, string>();

function scriptOf(text) {
  if (!scripts.has(text)) {
    const source = text.startsWith('<script') ? compile(text, { runes: true, discloseVersion: false }).js.code : text;
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
    scripts.set(text, transformSync(source, { loader: 'ts', format: 'cjs', target: 'es2022', tsconfigRaw }).code);
  }
  return scripts.get(text);
}

export function load(text, libraries) {
  const [clock, window, bus, ticks] = [makeClock(), new EventTarget(), new EventEmitter(), new Subject<void>()];
  setMaxListeners(0, window, bus);
  const hits = [];
  const collections = new Set();
  const changed = new Signal({});
  let held = 0;
  const world = {
    changed,
    lock: { acquire: () => held++, release: () => held-- },
    openLine() {
      held++;
      let isOpen = true;
      const wave = () => hits.push(isOpen ? 'open' : 'closed');
      const dispose = () => {
        if (isOpen) held--;
        isOpen = false;
      };
      return { wave, say: () => Promise.resolve().then(wave), dispose, [Symbol.for('Symbol.dispose')]: dispose };
    },
    bus,
    ticks,
    flags: { on: true, rounds: 2, settles: false },
    hit: (id) => void hits.push(id),
    onTick(listener) {
      bus.on('tick', listener);
      return () => void bus.off('tick', listener);
    },
  };
  const urls = new Set();
  const link = { href: '', click: () => hits.push(urls.has(link.href) ? 'downloaded' : 'not found') };
  const page = {
    Blob,
    document: { createElement: () => link },
    URL: {
      createObjectURL: () => [...urls.add(`blob:${hits.length}`)].at(-1),
      revokeObjectURL: (url) => urls.delete(url),
    },
  };
  const workspace = {
    onDidChangeConfiguration(listener, _self, store) {
      const disposable = { dispose: world.onTick(listener) };
      store?.push(disposable);
      return disposable;
    },
  };
  const module = { exports: {} };
  runInNewContext(`${WATCH_COLLECTIONS}\n${scriptOf(text)}`, {
    ...clock.globals,
    ...page,
    window,
    module,
    AbortController,
    queueMicrotask,
    require: (name) => ({ './world': world, vscode: { workspace }, ...libraries })[name],
    noteCollection: (it) => collections.add(it),
  });
  return {
    Subject: module.exports.Subject ?? module.exports.default,
    flags: world.flags,
    hits,
    /** Fires every source once. */
    fire() {
      window.dispatchEvent(new Event('resize'));
      bus.emit('tick');
      ticks.next();
      changed.emit(undefined);
      clock.tick();
    },
    live: () =>
      held +
      urls.size +
      clock.pending() +
      getEventListeners(window, 'resize').length +
      bus.listenerCount('tick') +
      ticks.observers.length,
    kept: () => [...collections].reduce((sum, it) => sum + (it.size ?? it.length), 0),
  };
}
