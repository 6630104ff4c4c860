import type { Api, Model, Names } from './model.ts';

const api = (name: Names): Api => ({ name, from: 'solid-js' });
const component = 'solid';

export const solid: Model = {
  name: 'solid',
  reference: 'https://docs.solidjs.com/reference/lifecycle/on-cleanup',
  handles: [{ api: api(['render', 'hydrate']), kind: 'root', release: { call: true }, root: true, standing: true }],
  scopes: [
    { id: 'solid-mount', api: api('onMount'), callback: 0, returnsCleanup: false, shared: true, component },
    {
      id: 'solid-effect',
      api: api(['createEffect', 'createRenderEffect', 'createComputed']),
      callback: 0,
      repeats: true,
      component,
    },
  ],
  calls: [
    { api: api('onCleanup'), atEnd: 0, component },
    { api: api('on'), returns: 1 },
    { api: api(['batch', 'untrack']), invokes: [0], returns: 'computed' },
    { api: api('useContext'), returns: 'given' },
  ],
  lifecycles: [{ id: component, phases: [] }],
};
