import type { Model } from '../model.ts';
import { SUBSCRIBER_METHOD } from '../shapes.ts';

export const nanostores: Model = {
  name: 'nanostores',
  reference: 'https://github.com/nanostores/nanostores#readme',
  handles: [
    {
      api: { name: ['subscribe', 'listen'], from: 'nanostores', through: ['atom', 'map', 'computed'] },
      ...SUBSCRIBER_METHOD,
    },
  ],
};
