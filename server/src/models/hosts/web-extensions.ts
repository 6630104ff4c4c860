import type { Model } from '../model.ts';

export const webExtensions: Model = {
  name: 'web-extensions',
  reference: 'https://developer.chrome.com/docs/extensions/reference/api/events',
  listeners: [
    {
      api: {
        name: 'addListener',
        from: ['chrome', 'browser', 'webextension-polyfill', 'firefox-webext-browser'],
        through: 'on*',
      },
      remove: ['removeListener'],
      callback: 0,
      ignoresRepeats: true,
    },
  ],
};
