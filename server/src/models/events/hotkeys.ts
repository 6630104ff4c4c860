import type { Model } from '../model.ts';

export const hotkeys: Model = {
  name: 'hotkeys-js',
  reference: 'https://github.com/jaywcjlove/hotkeys-js#readme',
  listeners: [
    {
      api: { name: 'hotkeys', from: 'hotkeys-js' },
      remove: ['unbind'],
      removedBy: ['unbind'],
      event: 0,
      callback: 1,
      callbackIsLast: true,
      onItself: true,
    },
  ],
};
