import type { Model } from '../model.ts';
import { service } from '../shapes.ts';

export const nodeCron: Model = {
  name: 'node-cron',
  reference: 'https://github.com/node-cron/node-cron#readme',
  handles: [
    {
      api: { name: 'schedule', from: 'node-cron' },
      unless: { option: 'maxExecutions' },
      ...service('job', 'stop', 'destroy'),
      callback: 1,
      restarts: true,
    },
  ],
};
