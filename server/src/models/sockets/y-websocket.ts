import type { Model } from '../model.ts';
import { service } from '../shapes.ts';

export const yWebsocket: Model = {
  name: 'y-websocket',
  reference: 'https://github.com/yjs/y-websocket#api',
  handles: [
    {
      api: { name: 'WebsocketProvider', from: 'y-websocket' },
      ...service('provider', 'destroy', 'disconnect'),
      restarts: true,
    },
  ],
};
