// Runs a program among counted sources and a clock that moves only when it is told to.
import { EventEmitter, getEventListeners, setMaxListeners } from 'node:events';
import { runInNewContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { Subject } from 'rxjs';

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

export function load(text, libraries) {
  const [clock, window, bus, ticks] = [makeClock(), new EventTarget(), new EventEmitter(), new Subject<void>()];
  setMaxListeners(0, window, bus);
  const hits = [];
  const collections = new Set();
  const world = {
    bus,
    ticks,
    flags: { on: true, rounds: 2, settles: false },
    hit: (id) => void hits.push(id),
    onTick(listener) {
      bus.on('tick', listener);
      return () => void bus.off('tick', listener);
    },
  };
  const module = { exports: {} };
  const { code } = transformSync(text, { loader: 'ts', format: 'cjs', target: 'es2022' });
  runInNewContext(`${WATCH_COLLECTIONS}\n${code}`, {
    ...clock.globals,
    window,
    module,
    AbortController,
    require: (name) => (name === './world' ? world : libraries[name]),
    noteCollection: (it) => collections.add(it),
  });
  return {
    Subject: module.exports.Subject,
    flags: world.flags,
    hits,
    /** Fires every source once. */
    fire() {
      window.dispatchEvent(new Event('resize'));
      bus.emit('tick');
      ticks.next();
      clock.tick();
    },
    live: () =>
      clock.pending() + getEventListeners(window, 'resize').length + bus.listenerCount('tick') + ticks.observers.length,
    kept: () => [...collections].reduce((sum, it) => sum + (it.size ?? it.length), 0),
  };
}
