import type { Model } from '../model.ts';
import { service } from '../shapes.ts';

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
      ...service('client', 'close', 'destroy', 'quit', 'disconnect'),
      startedBy: ['connect'],
    },
  ],
  calls: [{ api: { name: 'connect', ...CLIENT }, returns: 'receiver' }],
};
