import type { Model } from './model.ts';

/** A global without types counts as Node's. */
const TEST_RUNNERS = ['node', 'mocha', 'jest', 'jasmine', 'vitest', '@jest/*', '@vitest/*', '@playwright/test'];

/** Small libraries that many projects use. */
export const common: Model = {
  name: 'common',
  handles: [
    {
      api: {
        name: ['debounce', 'throttle'],
        from: ['lodash', 'lodash-es', 'lodash.debounce', 'lodash.throttle', 'underscore', 'es-toolkit'],
      },
      family: 'timer',
      kind: 'debounced function',
      release: { methods: ['cancel', 'flush'] },
      callback: 0,
      options: 2,
      startedByCall: true,
    },
  ],
  scopes: [
    {
      id: 'test',
      api: { name: ['it', 'test', 'describe', 'suite'], from: TEST_RUNNERS },
      callback: 1,
      shared: true,
      tolerant: true,
    },
    { id: 'mock', api: { name: 'fn', from: TEST_RUNNERS }, callback: 0, shared: true, tolerant: true },
  ],
};
