import type { Model } from '../model.ts';
import { closable, connecting, service } from '../shapes.ts';

export const mongodb: Model = {
  name: 'mongodb',
  reference: 'https://www.mongodb.com/docs/drivers/node/current/',
  handles: [
    // The first operation on a database connects too.
    { api: { name: 'MongoClient', from: 'mongodb' }, ...connecting('close'), startedBy: ['connect', 'db'] },
    {
      api: { name: 'connect', from: 'mongodb', on: 'MongoClient' },
      when: { argument: 0 },
      ...service('client', 'close'),
      restarts: true,
    },
    {
      api: { name: 'startSession', from: 'mongodb', through: ['MongoClient', 'connect'] },
      ...closable('session', 'endSession'),
      source: 'receiver',
    },
    {
      api: { name: 'watch', from: 'mongodb', through: ['MongoClient', 'db', 'Db', 'collection', 'Collection'] },
      ...service('change stream', 'close'),
      settledBy: ['[Symbol.asyncIterator]'],
    },
  ],
  calls: [
    { api: { name: 'connect', from: 'mongodb', through: 'MongoClient' }, unless: { argument: 0 }, returns: 'receiver' },
  ],
};
