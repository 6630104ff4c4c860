import type { Model } from '../model.ts';
import { closable } from '../shapes.ts';

const PACKAGES = ['playwright', 'playwright-core', '@playwright/test'];
const BROWSER = { from: PACKAGES, on: 'Browser', through: ['launch', 'connect', 'connectOverCDP', 'Browser'] };

export const playwright: Model = {
  name: 'playwright',
  reference: 'https://playwright.dev/docs/api/class-browser#browser-close',
  handles: [
    { api: { name: ['launch', 'launchPersistentContext'], from: PACKAGES }, ...closable('browser', 'close') },
    { api: { name: 'newContext', ...BROWSER }, ...closable('browser context', 'close'), source: 'receiver' },
    { api: { name: 'newPage', ...BROWSER }, ...closable('page', 'close'), source: 'receiver' },
  ],
};
