import type { Claim } from '../claim.ts';

/** Stores, emitters and routers. */
export const STATE: readonly Claim[] = [
  {
    model: 'redux',
    title: 'subscribe',
    setup: `import { legacy_createStore } from 'redux';
      const store = legacy_createStore(() => 0);`,
    acquire: 'store.subscribe(this.hear)',
    release: '$it()',
    proof: { fire: "store.dispatch({ type: 'tick' })" },
  },
  {
    model: 'zustand',
    title: 'subscribe',
    setup: `import { createStore } from 'zustand/vanilla';
      const store = createStore(() => ({ at: 0 }));`,
    acquire: 'store.subscribe(this.hear)',
    release: '$it()',
    proof: { fire: 'store.setState({ at: 1 })' },
  },
  {
    model: 'mobx',
    title: 'autorun',
    setup: `import { autorun, observable, runInAction } from 'mobx';
      const clock = observable({ at: 0 });`,
    acquire: 'autorun(() => { if (clock.at >= 0) this.hear(); })',
    release: '$it()',
    proof: { fire: 'runInAction(() => clock.at++)' },
  },
  {
    model: 'pinia',
    title: '$subscribe',
    setup: `import { createPinia, defineStore } from 'pinia';
      const cart = defineStore('cart', { state: () => ({ items: 0 }) })(createPinia());`,
    acquire: 'cart.$subscribe(this.hear, { detached: true })',
    release: '$it()',
    proof: { fire: 'cart.$patch({ items: cart.items + 1 })' },
  },
  {
    model: 'pinia',
    title: '$onAction',
    setup: `import { createPinia, defineStore } from 'pinia';
      const cart = defineStore('cart', { actions: { pay() {} } })(createPinia());`,
    acquire: 'cart.$onAction(this.hear, true)',
    release: '$it()',
    proof: { fire: 'cart.pay()' },
  },
  {
    model: 'vuex',
    title: 'subscribe',
    setup: `import { createStore } from 'vuex';
      const store = createStore({ mutations: { tick() {} } });`,
    acquire: 'store.subscribe(this.hear)',
    release: '$it()',
    proof: { fire: "store.commit('tick')" },
  },
  {
    model: 'tanstack-query',
    title: 'an observer',
    setup: `import { QueryClient, QueryObserver } from '@tanstack/query-core';
      const client = new QueryClient();`,
    acquire: "new QueryObserver(client, { queryKey: ['at'], enabled: false }).subscribe(this.hear)",
    release: '$it()',
    proof: { fire: "client.setQueryData(['at'], Math.random())" },
  },
  {
    model: 'tanstack-query',
    title: 'the cache',
    setup: `import { QueryClient } from '@tanstack/query-core';
      const client = new QueryClient();`,
    acquire: 'client.getQueryCache().subscribe(this.hear)',
    release: '$it()',
    proof: { fire: "client.setQueryData(['at'], Math.random())" },
  },
  {
    model: 'jotai',
    title: 'sub',
    setup: `import { atom, createStore } from 'jotai/vanilla';
      const store = createStore();
      const clock = atom(0);`,
    acquire: 'store.sub(clock, this.hear)',
    release: '$it()',
    proof: { fire: 'store.set(clock, (at) => at + 1)' },
  },
  {
    model: 'valtio',
    title: 'subscribe',
    setup: `import { proxy, subscribe } from 'valtio/vanilla';
      const clock = proxy({ at: 0 });`,
    acquire: 'subscribe(clock, this.hear)',
    release: '$it()',
    proof: { fire: 'clock.at++' },
  },
  {
    model: 'nanostores',
    title: 'listen',
    setup: `import { atom } from 'nanostores';
      const clock = atom(0);`,
    acquire: 'clock.listen(this.hear)',
    release: '$it()',
    proof: { fire: 'clock.set(clock.get() + 1)' },
  },
  {
    model: 'mitt',
    title: 'off with the handler',
    setup: `import mitt from 'mitt';
      const bus = mitt();`,
    acquire: "bus.on('tick', this.hear)",
    release: "bus.off('tick', this.hear)",
    proof: { fire: "bus.emit('tick')" },
  },
  {
    model: 'mitt',
    title: 'off with the event alone',
    setup: `import mitt from 'mitt';
      const bus = mitt();`,
    acquire: "bus.on('tick', () => this.hear())",
    release: "bus.off('tick')",
    proof: { fire: "bus.emit('tick')" },
  },
  {
    model: 'eventemitter3',
    title: 'a listener with a context',
    setup: `import { EventEmitter } from 'eventemitter3';
      const bus = new EventEmitter();`,
    acquire: "bus.on('tick', this.hear, this)",
    release: "bus.off('tick', this.hear, this)",
    proof: { fire: "bus.emit('tick')" },
  },
  {
    model: 'eventemitter3',
    title: 'off with the event alone',
    setup: `import { EventEmitter } from 'eventemitter3';
      const bus = new EventEmitter();`,
    acquire: "bus.on('tick', () => this.hear())",
    release: "bus.off('tick')",
    proof: { fire: "bus.emit('tick')" },
  },
  {
    model: 'i18next',
    title: 'on',
    setup: "import i18next from 'i18next';",
    acquire: "i18next.on('languageChanged', this.hear)",
    release: "i18next.off('languageChanged', this.hear)",
    proof: { fire: "i18next.emit('languageChanged')" },
  },
  {
    model: 'mousetrap',
    title: 'one key',
    setup: "import Mousetrap from 'mousetrap';",
    acquire: "Mousetrap.bind('esc', this.hear)",
    release: "Mousetrap.unbind('esc')",
    proof: { fire: "Mousetrap.trigger('esc')", page: true },
  },
  {
    model: 'mousetrap',
    title: 'a list of keys',
    setup: "import Mousetrap from 'mousetrap';",
    acquire: "Mousetrap.bind(['esc', 'q'], this.hear)",
    release: "Mousetrap.unbind(['esc', 'q'])",
    proof: { fire: "Mousetrap.trigger('q')", page: true },
  },
  {
    model: 'hotkeys-js',
    title: 'unbind',
    setup: "import hotkeys from 'hotkeys-js';",
    acquire: "hotkeys('esc', this.hear)",
    release: "hotkeys.unbind('esc')",
    proof: { fire: "hotkeys.trigger('esc')", page: true },
  },
  {
    model: 'vue-router',
    title: 'a guard',
    setup: `import { createMemoryHistory, createRouter } from 'vue-router';
      const router = createRouter({ history: createMemoryHistory(), routes: [{ path: '/:page?', component: {} }] });`,
    acquire: 'router.beforeEach(this.hear)',
    release: '$it()',
    proof: { fire: "await router.push('/' + Math.random())" },
  },
  {
    model: 'history',
    title: 'listen',
    setup: `import { createMemoryHistory } from 'history';
      const visits = createMemoryHistory();`,
    acquire: 'visits.listen(this.hear)',
    release: '$it()',
    proof: { fire: "visits.push('/next')" },
  },
];
