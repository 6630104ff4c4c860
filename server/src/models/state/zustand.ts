import type { Model } from '../model.ts';
import { UNSUBSCRIBER } from '../shapes.ts';

export const zustand: Model = {
  name: 'zustand',
  handles: [{ api: { name: 'subscribe', from: 'zustand' }, ...UNSUBSCRIBER, source: 'receiver', callback: 0 }],
};
