import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const echarts: Model = {
  name: 'echarts',
  reference: 'https://echarts.apache.org/en/api.html#echartsInstance.dispose',
  handles: [
    // On an element that has a chart, `init` gives that chart again.
    { api: { name: 'init', from: 'echarts' }, ...view('chart', 'dispose'), lapses: true },
  ],
  calls: [{ api: { name: 'dispose', from: 'echarts', imported: true }, owns: [0] }],
};
