import type { Model } from '../model.ts';
import { SUBSCRIBER_METHOD } from '../shapes.ts';

export const redux: Model = {
  name: 'redux',
  reference: 'https://redux.js.org/api/store#subscribelistener',
  handles: [
    {
      api: {
        name: 'subscribe',
        from: ['redux', '@reduxjs/toolkit'],
        through: ['createStore', 'legacy_createStore', 'configureStore', 'Store'],
      },
      ...SUBSCRIBER_METHOD,
    },
  ],
};
