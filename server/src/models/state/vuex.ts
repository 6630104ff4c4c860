import type { Model } from '../model.ts';
import { SUBSCRIBER_METHOD } from '../shapes.ts';

export const vuex: Model = {
  name: 'vuex',
  reference: 'https://vuex.vuejs.org/api/#subscribe',
  handles: [
    {
      api: { name: ['subscribe', 'subscribeAction'], from: 'vuex', through: ['createStore', 'useStore', 'Store'] },
      ...SUBSCRIBER_METHOD,
    },
  ],
  calls: [{ api: { name: 'useStore', from: 'vuex' }, returns: 'given' }],
};
