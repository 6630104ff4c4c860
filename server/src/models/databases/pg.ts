import type { Model } from '../model.ts';
import { closable, connecting, service } from '../shapes.ts';

export const pg: Model = {
  name: 'pg',
  reference: 'https://node-postgres.com/features/pooling',
  handles: [
    {
      api: { name: 'connect', from: ['pg', 'pg-pool'], on: 'Pool', through: 'Pool' },
      unless: { argument: 0 },
      ...closable('pooled client', 'release'),
    },
    { api: { name: 'Client', from: 'pg' }, ...connecting('end') },
    // A pool closes its idle connections after a while.
    { api: { name: 'Pool', from: 'pg' }, ...service('pool', 'end'), transient: true },
  ],
};
