import type { Api, Model, Names } from './model.ts';

const api = (name: Names): Api => ({ name, from: ['vue', '@vue/*', 'vue-demi'] });
const component = 'vue-setup';
const END_HOOKS = ['beforeUnmount', 'unmounted', 'beforeDestroy', 'destroyed'];

export const vue: Model = {
  name: 'vue',
  listeners: [
    { api: { name: '$on' }, remove: ['$off'], event: 0, callback: 1 },
    { api: { name: '$once' }, remove: ['$off'], event: 0, callback: 1, once: true },
  ],
  handles: [
    {
      api: api(['watch', 'watchEffect', 'watchPostEffect', 'watchSyncEffect']),
      family: 'subscription',
      kind: 'watcher',
      release: { call: true, methods: ['stop'] },
      scoped: true,
    },
    {
      api: {
        name: [
          'useEventListener',
          'useResizeObserver',
          'useIntersectionObserver',
          'useMutationObserver',
          'useIntervalFn',
          'useRafFn',
          'onClickOutside',
          'onKeyStroke',
        ],
        from: '@vueuse/*',
      },
      family: 'subscription',
      kind: 'watcher',
      release: { call: true, methods: ['stop', 'pause'] },
      scoped: true,
    },
    { api: api('effectScope'), kind: 'effect scope', release: { methods: ['stop'] }, scoped: true, unscopedBy: 0 },
  ],
  scopes: [
    { id: 'vue-hook', api: api(['onMounted', 'onBeforeMount']), callback: 0, shared: true, component },
    {
      id: 'vue-hook',
      api: api(['onUpdated', 'onBeforeUpdate', 'onActivated']),
      callback: 0,
      shared: true,
      repeats: true,
      component,
    },
    { id: 'vue-watcher', api: api('watch'), callback: 1, cleanupParameter: 2, repeats: true, component },
    {
      id: 'vue-watcher',
      api: api(['watchEffect', 'watchPostEffect', 'watchSyncEffect']),
      callback: 0,
      cleanupParameter: 0,
      repeats: true,
      component,
    },
  ],
  calls: [
    { api: api(['onUnmounted', 'onBeforeUnmount', 'onScopeDispose', 'onDeactivated']), atEnd: 0, component },
    { api: api('onWatcherCleanup'), atEnd: 0 },
    { api: { name: ['tryOnScopeDispose', 'tryOnUnmounted', 'tryOnBeforeUnmount'] }, atEnd: 0, component },
    { api: api(['ref', 'shallowRef', 'useTemplateRef']), returns: { cell: 'value' }, component },
    { api: api(['inject', 'defineProps']), returns: 'given' },
    { api: api(['markRaw', 'reactive', 'shallowReactive', 'unref', 'toValue']), returns: 0 },
    { api: api('customRef'), invokes: [0], component },
    { api: { name: ['nextTick', '$nextTick'], from: ['vue', '@vue/*', 'vue-demi'], untyped: true }, continues: [0] },
  ],
  lifecycles: [
    {
      id: 'vue-options',
      passedTo: {
        name: ['defineComponent', 'extend', 'component', 'defineNuxtComponent', 'mixin'],
        from: ['vue', '@vue/*', 'vue-demi'],
      },
      having: ['beforeDestroy', 'methods'],
      format: 'vue',
      phases: [
        { begin: ['mounted', 'created', 'beforeMount', 'beforeCreate', 'data', 'setup'], end: END_HOOKS },
        { begin: ['activated'], end: ['deactivated'] },
      ],
      updates: ['updated', 'beforeUpdate', 'render', 'watch'],
      groups: ['methods', 'computed', 'watch'],
      parts: ['$el', '$refs'],
      given: ['$root', '$parent', '$store', '$router', '$bus', '$props'],
      bindsMethods: true,
    },
    {
      id: 'vue-directive',
      passedTo: { name: 'directive' },
      having: ['mounted', 'inserted', 'beforeMount'],
      phases: [
        {
          begin: ['mounted', 'inserted', 'bind', 'beforeMount', 'created'],
          end: ['unmounted', 'beforeUnmount', 'unbind'],
        },
      ],
      updates: ['updated', 'update', 'componentUpdated'],
      ownsFirstParameter: true,
    },
    { id: component, format: 'vue', phases: [], activeScope: true },
  ],
  vocabulary: { stateMembers: ['$data'], references: ['$refs'] },
  makers: [
    { api: { name: ['createApp', 'createSSRApp'] }, makes: 'withHost' },
    { api: { name: 'h' }, makes: 'withHost' },
    { api: { name: ['defineAsyncComponent', 'defineComponent'] }, makes: 'wrapped' },
    { api: { name: 'component' }, makes: 'nothing' },
    { property: 'components', makes: 'nothing' },
    { property: ['mixins', 'extends'], makes: 'withHost' },
    { api: { name: 'defineStore' }, makes: 'once' },
    { api: { name: ['defineNuxtPlugin', 'createGlobalState', 'createSharedComposable'] }, makes: 'once' },
    { file: '(^|/)app\\.vue$', makes: 'once' },
    { file: '(^|/)pages/.*\\.vue$', makes: 'repeatedly', each: 'visit to its page' },
  ],
};
