import type { Model } from '../model.ts';
import { chained, connecting } from '../shapes.ts';

const CLIENT = {
  from: ['redis', '@redis/client'],
  through: ['createClient', 'duplicate', 'on', 'connect', 'RedisClientType'],
};

export const redis: Model = {
  name: 'redis',
  reference: 'https://github.com/redis/node-redis#readme',
  handles: [
    {
      api: { name: ['createClient', 'duplicate'], ...CLIENT },
      ...connecting('close', 'destroy', 'quit', 'disconnect'),
    },
  ],
  calls: [chained(CLIENT.from, CLIENT.through, ['on', 'connect'])],
};
