import type { Model } from '../model.ts';
import { UNSUBSCRIBER } from '../shapes.ts';

export const redux: Model = {
  name: 'redux',
  handles: [
    {
      api: { name: 'subscribe', from: ['redux', '@reduxjs/toolkit'] },
      ...UNSUBSCRIBER,
      source: 'receiver',
      callback: 0,
    },
  ],
};
