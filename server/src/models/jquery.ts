import type { Api, Model, Names } from './model.ts';

/** Without types, the function is known by the global that it is. */
const method = (name: Names): Api => ({ name, from: ['jquery', '$', 'jQuery'], on: 'JQuery', through: '*' });
const WRAP: Api = { name: ['$', 'jQuery', 'jquery'], from: ['jquery', 'dom'] };
const EVENT = { removeAll: ['remove'], event: 0, callback: 1, callbackIsLast: true, namespaced: true } as const;

export const jquery: Model = {
  name: 'jquery',
  reference: 'https://api.jquery.com/off/',
  listeners: [
    { api: method('on'), remove: ['off', 'unbind'], ...EVENT },
    { api: method('one'), remove: ['off', 'unbind'], ...EVENT, once: true },
    { api: method('bind'), remove: ['unbind', 'off'], ...EVENT },
    {
      api: method(['resize', 'scroll', 'click', 'keydown', 'keyup', 'keypress', 'mousemove', 'mouseup', 'mousedown']),
      remove: [],
      removeAll: ['off', 'unbind', 'remove'],
      callback: 0,
    },
  ],
  calls: [
    { api: WRAP, when: { callback: 0 }, continues: [0] },
    { api: WRAP, returns: 'wrapper' },
    { api: method('ready'), continues: [0] },
    { api: method(['off', 'unbind']), returns: 'receiver' },
  ],
  vocabulary: { sharedSelectors: ['body', 'html', 'html, body', 'html,body'] },
};
