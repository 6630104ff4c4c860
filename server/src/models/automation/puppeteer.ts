import type { Model } from '../model.ts';
import { closable } from '../shapes.ts';

const PACKAGES = ['puppeteer', 'puppeteer-core', 'puppeteer-extra'];

export const puppeteer: Model = {
  name: 'puppeteer',
  reference: 'https://pptr.dev/guides/browser-management',
  handles: [
    { api: { name: 'launch', from: PACKAGES }, ...closable('browser', 'close', 'disconnect') },
    {
      api: {
        name: ['newPage', 'createBrowserContext'],
        from: PACKAGES,
        through: ['launch', 'connect', 'createBrowserContext', 'Browser', 'BrowserContext'],
      },
      ...closable('page', 'close'),
      source: 'receiver',
    },
  ],
};
