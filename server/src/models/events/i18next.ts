import type { Model } from '../model.ts';

export const i18next: Model = {
  name: 'i18next',
  reference: 'https://www.i18next.com/overview/api#events',
  listeners: [
    {
      api: { name: 'on', from: 'i18next', through: ['createInstance', 'i18n'] },
      remove: ['off'],
      removedBy: ['off'],
      event: 0,
      callback: 1,
    },
  ],
};
