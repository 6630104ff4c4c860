import type { Model } from '../model.ts';
import { SUBSCRIBER_METHOD } from '../shapes.ts';

export const vueRouter: Model = {
  name: 'vue-router',
  reference: 'https://router.vuejs.org/guide/advanced/navigation-guards.html',
  handles: [
    {
      api: {
        name: ['beforeEach', 'beforeResolve', 'afterEach', 'onError'],
        from: 'vue-router',
        through: ['useRouter', 'createRouter', 'Router', 'default'],
      },
      ...SUBSCRIBER_METHOD,
      family: 'listener',
      kind: 'navigation guard',
    },
  ],
  calls: [{ api: { name: 'useRouter', from: 'vue-router' }, returns: 'given' }],
};
