import type { Model } from '../model.ts';

const EMITTER = { from: 'eventemitter3', through: ['default', 'EventEmitter'] };
const LISTENER = {
  remove: ['off', 'removeListener'],
  removeAll: ['removeAllListeners'],
  event: 0,
  callback: 1,
  thisArg: 2,
};

export const eventemitter3: Model = {
  name: 'eventemitter3',
  reference: 'https://github.com/primus/eventemitter3#readme',
  listeners: [
    { api: { name: ['on', 'addListener'], ...EMITTER }, ...LISTENER },
    { api: { name: 'once', ...EMITTER }, ...LISTENER, once: true },
  ],
};
