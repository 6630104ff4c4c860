import type { Model } from '../model.ts';
import { UNSUBSCRIBER } from '../shapes.ts';

export const valtio: Model = {
  name: 'valtio',
  reference: 'https://valtio.dev/docs/api/advanced/subscribe',
  handles: [
    { api: { name: 'subscribe', from: 'valtio' }, ...UNSUBSCRIBER, source: 0, callback: 1 },
    { api: { name: 'subscribeKey', from: 'valtio' }, ...UNSUBSCRIBER, source: 0, callback: 2 },
  ],
};
