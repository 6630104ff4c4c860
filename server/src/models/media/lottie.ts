import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const lottie: Model = {
  name: 'lottie-web',
  reference: 'https://github.com/airbnb/lottie-web#usage',
  handles: [
    {
      api: { name: 'loadAnimation', from: 'lottie-web' },
      ...view('animation', 'destroy'),
      source: 'receiver',
      removedBy: ['destroy'],
    },
  ],
};
