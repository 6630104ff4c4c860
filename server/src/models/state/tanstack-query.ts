import type { Model } from '../model.ts';
import { UNSUBSCRIBER } from '../shapes.ts';

const PACKAGES = ['query-core', 'react-query', 'vue-query', 'solid-query', 'svelte-query'].map(
  (it) => `@tanstack/${it}`,
);
const OBSERVERS = ['QueryObserver', 'InfiniteQueryObserver', 'QueriesObserver'];

/** An observer that has a subscriber is kept by its query, so it does not die with the code that made it. */
export const tanstackQuery: Model = {
  name: 'tanstack-query',
  reference: 'https://tanstack.com/query/latest/docs/reference/QueryObserver',
  handles: [
    {
      api: { name: 'subscribe', from: PACKAGES, through: [...OBSERVERS, 'getQueryCache', 'getMutationCache'] },
      ...UNSUBSCRIBER,
      callback: 0,
    },
  ],
  calls: [
    // Until then it holds nothing, although it has a `destroy`.
    { api: { name: OBSERVERS, from: PACKAGES }, returns: 'fresh' },
  ],
};
