import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const highcharts: Model = {
  name: 'highcharts',
  reference: 'https://api.highcharts.com/class-reference/Highcharts.Chart#destroy',
  handles: [
    // A chart destroys the one that was in its element.
    {
      api: { name: ['chart', 'Chart', 'stockChart', 'mapChart', 'ganttChart'], from: 'highcharts' },
      ...view('chart', 'destroy'),
      lapses: true,
    },
  ],
};
