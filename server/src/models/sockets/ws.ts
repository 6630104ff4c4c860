import type { Model } from '../model.ts';
import { chained, service } from '../shapes.ts';

export const ws: Model = {
  name: 'ws',
  reference: 'https://github.com/websockets/ws/blob/master/doc/ws.md',
  handles: [
    // Given an HTTP server or none in place of a port, it opens nothing of its own.
    {
      api: { name: ['WebSocketServer', 'Server'], from: 'ws' },
      when: { option: 'port' },
      ...service('server', 'close'),
    },
    { api: { name: 'WebSocket', from: 'ws' }, ...service('socket', 'close', 'terminate') },
  ],
  calls: [chained('ws', ['default', 'WebSocket', 'WebSocketServer', 'Server'])],
};
