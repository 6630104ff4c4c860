import type { Api, Model, Names } from './model.ts';

const api = (name: Names): Api => ({ name, from: 'svelte' });
const component = 'svelte';

export const svelte: Model = {
  name: 'svelte',
  handles: [
    {
      api: api('subscribe'),
      family: 'subscription',
      kind: 'subscription',
      release: { call: true },
      callback: 0,
      source: 'receiver',
    },
    { api: api('on'), family: 'listener', kind: 'listener', release: { call: true }, source: 0, event: 1, callback: 2 },
    {
      api: { ...api(['mount', 'hydrate']), imported: true },
      kind: 'component',
      release: { functions: ['unmount'] },
      root: true,
      standing: true,
    },
    { api: { name: 'root', on: '$effect' }, kind: 'effect root', release: { call: true } },
  ],
  scopes: [
    { id: 'svelte-mount', api: api('onMount'), callback: 0, returnsCleanup: true, shared: true, component },
    {
      id: 'svelte-update',
      api: api(['afterUpdate', 'beforeUpdate']),
      callback: 0,
      shared: true,
      repeats: true,
      component,
    },
    { id: 'svelte-effect', api: { name: '$effect' }, callback: 0, returnsCleanup: true, repeats: true, component },
    {
      id: 'svelte-effect',
      api: { name: 'pre', on: '$effect' },
      callback: 0,
      returnsCleanup: true,
      repeats: true,
      component,
    },
    { id: 'svelte-store', api: api(['readable', 'writable']), callback: 1, returnsCleanup: true },
    // With one parameter, what the callback returns is the store's value.
    {
      id: 'svelte-store',
      api: api('derived'),
      when: { callback: 1, parameters: 2 },
      callback: 1,
      returnsCleanup: true,
      repeats: true,
    },
    { id: 'svelte-store', api: api('createSubscriber'), callback: 0, returnsCleanup: true },
  ],
  calls: [
    { api: api('onDestroy'), atEnd: 0, component },
    { api: api(['getContext']), returns: 'given' },
    { api: { name: '$props' }, returns: 'given' },
    { api: api(['writable', 'readable']), returns: 'fresh' },
  ],
  lifecycles: [
    { id: 'svelte-action', annotated: 'Action', ownsFirstParameter: true },
    { id: 'svelte-action', annotated: 'Attachment', ownsFirstParameter: true },
    { id: component, format: 'svelte', phases: [] },
  ],
  makers: [
    { api: api(['mount', 'hydrate']), makes: 'withHost' },
    { file: '(^|/)routes/\\+layout\\.svelte$|(^|/)hooks\\.(server|client)\\.[jt]s$', makes: 'once' },
    { file: '/\\+(page|layout|error)(@.*)?\\.svelte$', makes: 'repeatedly', each: 'visit to its page' },
    { file: '/\\+(server|page\\.server|layout\\.server)\\.[jt]s$', makes: 'repeatedly', each: 'request' },
  ],
};
