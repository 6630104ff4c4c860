import type { Model } from '../model.ts';

export const mousetrap: Model = {
  name: 'mousetrap',
  reference: 'https://craig.is/killing/mice#api.unbind',
  listeners: [
    // Keys may be a list, which `unbind` takes whole or one by one, so they are not compared.
    { api: { name: 'bind', from: 'mousetrap' }, remove: [], removeAll: ['unbind', 'reset'], callback: 1 },
  ],
};
