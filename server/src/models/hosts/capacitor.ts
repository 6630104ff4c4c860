import type { Model } from '../model.ts';
import { closable } from '../shapes.ts';

export const capacitor: Model = {
  name: 'capacitor',
  reference: 'https://capacitorjs.com/docs/apis/app',
  handles: [
    {
      api: { name: 'addListener', from: '@capacitor/*' },
      ...closable('listener', 'remove'),
      family: 'listener',
      source: 'receiver',
      removedBy: ['removeAllListeners'],
      event: 0,
      callback: 1,
      asynchronous: true,
    },
  ],
};
