import type { Model } from '../model.ts';
import { chained, service } from '../shapes.ts';

export const ioredis: Model = {
  name: 'ioredis',
  reference: 'https://github.com/redis/ioredis#readme',
  handles: [
    {
      api: { name: ['Redis', 'IORedis', 'Cluster', 'duplicate'], from: 'ioredis', through: ['default', 'Redis'] },
      unless: { option: 'lazyConnect' },
      ...service('client', 'disconnect', 'quit'),
      restarts: true,
    },
  ],
  calls: [chained('ioredis', ['default', 'Redis', 'Cluster', 'duplicate'])],
};
