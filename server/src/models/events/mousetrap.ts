import type { Model } from '../model.ts';

export const mousetrap: Model = {
  name: 'mousetrap',
  reference: 'https://craig.is/killing/mice#api.unbind',
  listeners: [
    {
      api: { name: 'bind', from: 'mousetrap' },
      remove: ['unbind'],
      removedBy: ['unbind', 'reset'],
      event: 0,
      callback: 1,
    },
  ],
};
