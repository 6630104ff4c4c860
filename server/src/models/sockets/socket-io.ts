import type { Model } from '../model.ts';
import { chained, service } from '../shapes.ts';

const CLIENT = 'socket.io-client';

export const socketIo: Model = {
  name: 'socket.io',
  reference: 'https://socket.io/docs/v4/client-api/',
  handles: [
    {
      api: { name: ['io', 'connect'], from: CLIENT, imported: true },
      unless: { disabled: 'autoConnect' },
      ...service('socket', 'disconnect', 'close'),
      restarts: true,
    },
  ],
  listeners: [
    {
      api: { name: 'onAny', from: [CLIENT, 'socket.io'], through: ['io', 'default', 'Socket'] },
      remove: ['offAny'],
      removedBy: ['offAny'],
      callback: 0,
    },
  ],
  calls: [chained(CLIENT, ['default', 'io', 'connect'])],
};
