import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const uplot: Model = {
  name: 'uplot',
  reference: 'https://github.com/leeoniya/uPlot/tree/master/docs',
  handles: [{ api: { name: 'uPlot', from: 'uplot' }, ...view('chart', 'destroy') }],
};
