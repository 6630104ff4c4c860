import type { Model } from '../model.ts';
import { service } from '../shapes.ts';

const JOB = { ...service('job', 'stop'), restarts: true };
const CONSTRUCTOR = { name: 'CronJob', from: 'cron' };
const FACTORY = { name: 'from', from: 'cron', on: 'CronJob' };

export const cron: Model = {
  name: 'cron',
  reference: 'https://github.com/kelektiv/node-cron#readme',
  handles: [
    // The fourth argument says whether to start at once.
    { api: CONSTRUCTOR, when: { argument: 3 }, ...JOB },
    { api: FACTORY, when: { option: 'start' }, ...JOB },
    { api: CONSTRUCTOR, ...JOB, startedBy: ['start'] },
    { api: FACTORY, ...JOB, startedBy: ['start'] },
  ],
};
