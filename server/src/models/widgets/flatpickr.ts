import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const flatpickr: Model = {
  name: 'flatpickr',
  reference: 'https://flatpickr.js.org/instance-methods-properties-elements/',
  handles: [
    {
      api: { name: 'flatpickr', from: 'flatpickr' },
      ...view('date picker', 'destroy'),
      lapses: true,
      byElements: true,
    },
  ],
};
