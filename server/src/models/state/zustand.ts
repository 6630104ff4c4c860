import type { Model } from '../model.ts';
import { SUBSCRIBER_METHOD } from '../shapes.ts';

export const zustand: Model = {
  name: 'zustand',
  reference: 'https://zustand.docs.pmnd.rs/apis/create-store',
  handles: [
    {
      api: { name: 'subscribe', from: 'zustand', through: ['create', 'createStore', 'default', 'StoreApi'] },
      ...SUBSCRIBER_METHOD,
    },
  ],
};
