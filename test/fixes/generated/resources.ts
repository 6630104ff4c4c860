// The kinds of resource that generated programs acquire.

/** A registration is undone by `remove`, with the same callback. A handle is ended by `end`. */
export const RESOURCES = {
  'DOM listener': {
    add: (f) => `window.addEventListener('resize', ${f})`,
    remove: (f) => `window.removeEventListener('resize', ${f})`,
  },
  'emitter listener': { add: (f) => `bus.on('tick', ${f})`, remove: (f) => `bus.off('tick', ${f})` },
  interval: { add: (f) => `setInterval(${f}, 10)`, end: (handle) => `clearInterval(${handle})` },
  timeout: { add: (f) => `setTimeout(${f}, 5000)`, end: (handle) => `clearTimeout(${handle})` },
  frame: { add: (f) => `requestAnimationFrame(${f})`, end: (handle) => `cancelAnimationFrame(${handle})` },
  subscription: { add: (f) => `ticks.subscribe(${f})`, end: (handle) => `${handle}.unsubscribe()` },
  disposer: { add: (f) => `onTick(${f})`, end: (handle) => `${handle}()` },
};
