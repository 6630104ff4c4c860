import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

/** A tooltip holds something beyond its element only while it shows. */
export const tippy: Model = {
  name: 'tippy.js',
  reference: 'https://atomiks.github.io/tippyjs/v6/methods/#destroy',
  handles: [
    {
      api: { name: 'tippy', from: 'tippy.js' },
      ...view('tooltip', 'destroy', 'unmount', 'hide'),
      transient: true,
      restarts: true,
      byElements: true,
    },
  ],
};
