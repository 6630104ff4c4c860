import type { Model } from '../model.ts';
import { closable } from '../shapes.ts';

export const d3Timer: Model = {
  name: 'd3-timer',
  reference: 'https://d3js.org/d3-timer',
  handles: [
    {
      api: { name: ['timer', 'interval'], from: ['d3-timer', 'd3'] },
      ...closable('timer', 'stop'),
      family: 'timer',
      callback: 0,
      restarts: true,
    },
  ],
};
