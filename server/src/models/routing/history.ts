import type { Model } from '../model.ts';
import { SUBSCRIBER_METHOD } from '../shapes.ts';

export const history: Model = {
  name: 'history',
  reference: 'https://github.com/remix-run/history/blob/main/docs/api-reference.md',
  handles: [
    {
      api: {
        name: ['listen', 'block'],
        from: ['history', 'react-router', 'react-router-dom'],
        through: ['createBrowserHistory', 'createHashHistory', 'createMemoryHistory', 'useHistory', 'History'],
      },
      ...SUBSCRIBER_METHOD,
      family: 'listener',
      kind: 'listener',
    },
  ],
  calls: [{ api: { name: 'useHistory', from: ['react-router', 'react-router-dom'] }, returns: 'given' }],
};
