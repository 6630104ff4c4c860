import type { Model } from '../model.ts';
import { UNSUBSCRIBER } from '../shapes.ts';

export const mobx: Model = {
  name: 'mobx',
  reference: 'https://mobx.js.org/reactions.html',
  handles: [
    { api: { name: ['autorun', 'reaction'], from: 'mobx' }, ...UNSUBSCRIBER, kind: 'reaction', callback: 0 },
    {
      api: { name: 'when', from: 'mobx' },
      when: { callback: 1 },
      ...UNSUBSCRIBER,
      kind: 'reaction',
      callback: 1,
      once: true,
    },
    { api: { name: ['observe', 'intercept'], from: 'mobx' }, ...UNSUBSCRIBER, source: 0 },
  ],
  calls: [{ api: { name: 'disposeOnUnmount', from: 'mobx-react' }, owns: [1] }],
};
