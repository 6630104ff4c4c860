// An emulated page, whose globals become the process's own.
import type { DOMWindow } from 'jsdom';

/** Node has these too, but the page's objects accept only the page's. */
const REPLACED = ['AbortController', 'AbortSignal', 'CustomEvent', 'Event', 'EventTarget', 'navigator', 'WebSocket'];
const BOUND = ['addEventListener', 'removeEventListener', 'dispatchEvent', 'getComputedStyle'] as const;

function trackListeners(target: EventTarget): () => number {
  let live: unknown[][] = [];
  const add = target.addEventListener.bind(target);
  const remove = target.removeEventListener.bind(target);
  const forget = (type: string, listener: unknown, options?: boolean | EventListenerOptions): unknown[] => {
    const key = [type, listener, Boolean(typeof options === 'object' ? options.capture : options)];
    live = live.filter((other) => other.some((part, index) => part !== key[index]));
    return key;
  };
  target.addEventListener = (...args) => {
    const key = forget(...args);
    live.push(key);
    add(...args);
  };
  target.removeEventListener = (...args) => {
    forget(...args);
    remove(...args);
  };
  return () => live.length;
}

/** jsdom lays nothing out, and libraries ask for these as they start. */
function addLayout(window: DOMWindow): void {
  const nothing = (): void => {};
  const media = { matches: false, addListener: nothing, removeListener: nothing };
  Object.assign(window, {
    matchMedia: () => Object.assign(new window.EventTarget(), media),
    CSS: { supports: () => false },
  });
  Object.assign(window.Range.prototype, { getClientRects: () => [] });
}

export async function openPage(): Promise<{ host: Element; pageHolds: () => number }> {
  const { JSDOM, VirtualConsole } = await import('jsdom');
  const { window } = new JSDOM('<div></div>', { pretendToBeVisual: true, virtualConsole: new VirtualConsole() });
  addLayout(window);
  const counts = [window, window.document].map(trackListeners);
  for (const name of Object.getOwnPropertyNames(window)) {
    if (name in globalThis && !REPLACED.includes(name)) continue;
    Object.defineProperty(globalThis, name, { get: () => window[name], configurable: true });
  }
  for (const name of BOUND) Object.defineProperty(globalThis, name, { value: window[name].bind(window) });
  return {
    host: window.document.querySelector('div')!,
    pageHolds: () => counts.reduce((sum, count) => sum + count(), 0),
  };
}
