import type { Api, Model, Names } from './model.ts';

const PACKAGES = ['react', 'preact'];
const api = (name: Names): Api => ({ name, from: PACKAGES });
const component = 'react-function';
const ROOT = { kind: 'root', release: { methods: ['unmount'] }, root: true, standing: true } as const;
const REF = {
  id: 'react-ref',
  api: { name: 'ref' },
  attribute: true,
  callback: 0,
  emptiedParameter: 0,
  ownsParameters: true,
};

export const react: Model = {
  name: 'react',
  handles: [
    { api: { name: 'createRoot', from: 'react-dom' }, ...ROOT, startedBy: ['render'] },
    { api: { name: 'hydrateRoot', from: 'react-dom' }, ...ROOT },
  ],
  scopes: [
    {
      id: 'react-effect',
      api: api('useEffect'),
      callback: 0,
      returnsCleanup: true,
      repeats: true,
      dependencies: 1,
      emptiesFirst: 'current',
      component,
    },
    {
      id: 'react-effect',
      api: api(['useLayoutEffect', 'useInsertionEffect']),
      callback: 0,
      returnsCleanup: true,
      repeats: true,
      dependencies: 1,
      component,
    },
    {
      id: 'react-effect',
      api: { name: ['useIsomorphicLayoutEffect', 'useIsomorphicEffect'] },
      callback: 0,
      returnsCleanup: true,
      repeats: true,
      dependencies: 1,
      component,
    },
    { id: 'react-effect', api: api('useSyncExternalStore'), callback: 0, returnsCleanup: true, component },
    { ...REF, version: { of: 'react', before: 19 }, returnsCleanup: false },
    { ...REF, returnsCleanup: true },
  ],
  calls: [
    { api: api('useRef'), returns: { cell: 'current' }, component },
    { api: api('createRef'), returns: { cell: 'current' } },
    { api: api('useState'), invokes: [0], returns: 'state', component },
    { api: api('useMemo'), invokes: [0], returns: 'computed', component },
    { api: api(['useCallback', 'useEffectEvent']), returns: 0, component },
    { api: api('useContext'), returns: 'given', component },
    { api: api('useReducer'), returns: 'state', component },
    { api: api(['setState', 'forceUpdate']), continues: [1] },
  ],
  lifecycles: [
    { id: component, phases: [], rerunsBody: true },
    {
      id: 'react-class',
      base: api(['Component', 'PureComponent']),
      having: ['componentDidMount', 'componentWillUnmount'],
      phases: [
        {
          begin: ['componentDidMount', 'componentWillMount', 'UNSAFE_componentWillMount'],
          end: ['componentWillUnmount'],
        },
      ],
      updates: [
        'componentDidUpdate',
        'render',
        'componentWillReceiveProps',
        'UNSAFE_componentWillReceiveProps',
        'componentWillUpdate',
        'UNSAFE_componentWillUpdate',
      ],
      parts: ['refs'],
      given: ['props', 'context'],
    },
  ],
  vocabulary: { endFlags: ['current'] },
  makers: [
    { api: { name: ['memo', 'forwardRef', 'lazy'] }, makes: 'wrapped' },
    { api: { name: 'createElement' }, makes: 'withHost' },
    { file: '(^|/)(pages/_app|app/layout|app/root)\\.[jt]sx?$', makes: 'once' },
    { file: '(^|/)app/(.*/)?page\\.[jt]sx?$', makes: 'repeatedly', each: 'visit to its page' },
  ],
};
