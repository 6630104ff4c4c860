import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const chartJs: Model = {
  name: 'chart.js',
  reference: 'https://www.chartjs.org/docs/latest/developers/api.html#destroy',
  handles: [{ api: { name: ['Chart', 'ChartJS'], from: 'chart.js' }, ...view('chart', 'destroy') }],
};
