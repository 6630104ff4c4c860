import type { Model } from '../model.ts';
import { UNSUBSCRIBER, view } from '../shapes.ts';

/** Floating UI, and Popper which came before it. */
export const floatingUi: Model = {
  name: 'floating-ui',
  reference: 'https://floating-ui.com/docs/autoUpdate',
  handles: [
    { api: { name: 'autoUpdate', from: '@floating-ui/*' }, ...UNSUBSCRIBER, callback: 2 },
    { api: { name: 'createPopper', from: '@popperjs/core' }, ...view('popper', 'destroy') },
  ],
};
