import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const sortable: Model = {
  name: 'sortablejs',
  reference: 'https://github.com/SortableJS/Sortable#methods',
  handles: [{ api: { name: ['Sortable', 'create'], from: 'sortablejs' }, ...view('sortable list', 'destroy') }],
};
