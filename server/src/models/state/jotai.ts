import type { Model } from '../model.ts';
import { SUBSCRIBER_METHOD } from '../shapes.ts';

export const jotai: Model = {
  name: 'jotai',
  reference: 'https://jotai.org/docs/core/store',
  handles: [
    {
      api: { name: 'sub', from: 'jotai', through: ['createStore', 'getDefaultStore', 'useStore'] },
      ...SUBSCRIBER_METHOD,
      callback: 1,
    },
  ],
  calls: [{ api: { name: ['getDefaultStore', 'useStore'], from: 'jotai' }, returns: 'given' }],
};
