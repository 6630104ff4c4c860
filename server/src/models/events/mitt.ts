import type { Model } from '../model.ts';

export const mitt: Model = {
  name: 'mitt',
  reference: 'https://github.com/developit/mitt#api',
  listeners: [
    {
      api: { name: 'on', from: 'mitt', through: ['default', 'Emitter'] },
      remove: ['off'],
      removedBy: ['off'],
      event: 0,
      callback: 1,
    },
  ],
};
