import type { Api, LifecycleModel, Model, Names, Version } from './model.ts';

const api = (name: Names): Api => ({ name, from: ['vue', '@vue/*', 'vue-demi'] });
const component = 'vue-setup';
const APPLICATION = { kind: 'application', root: true, standing: true };
const VUE_2: Version = { of: 'vue', since: 2, before: 3 };
const VUE_3: Version = { of: 'vue', since: 3, without: '@vue/compat' };
const END_HOOKS_2 = ['beforeDestroy', 'destroyed'];
const END_HOOKS_3 = ['beforeUnmount', 'unmounted'];
/** These mark a mixin only in a project that is known to use Vue. */
const LESS_TELLING_HOOKS = ['created', 'destroyed', 'activated', 'deactivated'];

function options(end: readonly string[], hooks: readonly string[]): LifecycleModel {
  return {
    id: 'vue-options',
    passedTo: api(['defineComponent', 'extend', 'component', 'defineNuxtComponent', 'mixin']),
    decorator: {
      name: ['Component', 'Options'],
      from: ['vue-class-component', 'vue-property-decorator', 'vue-facing-decorator'],
    },
    having: ['beforeDestroy', 'methods'],
    // A directive's hooks of these names take its element.
    hooks: ['mounted', 'beforeMount', 'beforeCreate', ...END_HOOKS_3, ...hooks],
    format: 'vue',
    phases: [
      { begin: ['mounted', 'created', 'beforeMount', 'beforeCreate', 'data', 'setup'], end },
      { begin: ['activated'], end: ['deactivated'] },
    ],
    updates: ['updated', 'beforeUpdate', 'render', 'watch'],
    groups: ['methods', 'computed', 'watch'],
    parts: ['$el', '$refs'],
    given: ['$root', '$parent', '$store', '$router', '$bus', '$props'],
    bindsMethods: true,
  };
}

function directive(end: readonly string[]): LifecycleModel {
  return {
    id: 'vue-directive',
    passedTo: { name: 'directive' },
    having: ['mounted', 'inserted', 'beforeMount'],
    phases: [{ begin: ['mounted', 'inserted', 'bind', 'beforeMount', 'created'], end }],
    updates: ['updated', 'update', 'componentUpdated'],
    ownsFirstParameter: true,
  };
}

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
          'watch*',
          'whenever',
          'on*',
        ],
        from: '@vueuse/*',
      },
      family: 'subscription',
      kind: 'watcher',
      release: { call: true, methods: ['stop', 'pause'] },
      scoped: true,
    },
    {
      api: api(['createApp', 'createSSRApp']),
      ...APPLICATION,
      release: { methods: ['unmount'] },
      startedBy: ['mount'],
    },
    { api: api('Vue'), ...APPLICATION, release: { methods: ['$destroy'] }, startedBy: ['$mount'] },
    { api: api('effectScope'), kind: 'effect scope', release: { methods: ['stop'] }, scoped: true, unscopedBy: 0 },
  ],
  scopes: [
    {
      id: 'vue-hook',
      api: api(['onMounted', 'onBeforeMount']),
      callback: 0,
      returnsCleanup: false,
      shared: true,
      component,
    },
    {
      id: 'vue-hook',
      api: api('onActivated'),
      callback: 0,
      returnsCleanup: false,
      shared: true,
      repeats: true,
      endedBy: 'onDeactivated',
      component,
    },
    {
      id: 'vue-hook',
      api: api(['onUpdated', 'onBeforeUpdate']),
      callback: 0,
      returnsCleanup: false,
      shared: true,
      repeats: true,
      component,
    },
    {
      id: 'vue-watcher',
      api: api('watch'),
      callback: 1,
      cleanupParameter: 2,
      returnsCleanup: false,
      repeats: true,
      component,
    },
    {
      id: 'vue-watcher',
      api: api(['watchEffect', 'watchPostEffect', 'watchSyncEffect']),
      callback: 0,
      cleanupParameter: 0,
      returnsCleanup: false,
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
    { api: { name: '$mount' }, returns: 'receiver' },
    { api: api('customRef'), invokes: [0], component },
    { api: { name: ['nextTick', '$nextTick'], from: ['vue', '@vue/*', 'vue-demi'], untyped: true }, continues: [0] },
  ],
  lifecycles: [
    // Only Vue 2 has these methods, whichever version the package.json names.
    { ...options([...END_HOOKS_2, ...END_HOOKS_3], LESS_TELLING_HOOKS), withMembers: ['$on', '$off'] },
    { ...options(END_HOOKS_3, LESS_TELLING_HOOKS), version: VUE_3, deadHooks: END_HOOKS_2 },
    { ...options(END_HOOKS_2, LESS_TELLING_HOOKS), version: VUE_2 },
    options([...END_HOOKS_3, ...END_HOOKS_2], []),
    { ...directive(['unmounted', 'beforeUnmount']), version: VUE_3 },
    { ...directive(['unbind']), version: VUE_2 },
    directive(['unmounted', 'beforeUnmount', 'unbind']),
    { id: component, format: 'vue', phases: [], activeScope: true },
  ],
  vocabulary: {
    autoImported: ['vue', '@vueuse/core'],
    stateMembers: ['$data'],
    references: ['$refs'],
  },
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
