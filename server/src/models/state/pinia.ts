import type { Model } from '../model.ts';
import { UNSUBSCRIBER } from '../shapes.ts';

const SUBSCRIBE = { name: '$subscribe', from: 'pinia', untyped: true };

/** A store lasts as long as its application. A subscription ends with the active scope, unless it is detached. */
export const pinia: Model = {
  name: 'pinia',
  reference: 'https://pinia.vuejs.org/core-concepts/state.html#Subscribing-to-the-state',
  handles: [
    { api: SUBSCRIBE, when: { option: 'detached' }, ...UNSUBSCRIBER, callback: 0 },
    { api: SUBSCRIBE, ...UNSUBSCRIBER, callback: 0, scoped: true },
    { api: { ...SUBSCRIBE, name: '$onAction' }, ...UNSUBSCRIBER, callback: 0, scoped: true, unscopedBy: 1 },
  ],
};
