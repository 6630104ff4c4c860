import type { Model } from '../model.ts';
import { service } from '../shapes.ts';

const PACKAGES = ['mysql2', 'mysql'];
const GET_CONNECTION = { name: 'getConnection', from: PACKAGES, through: ['createPool', 'promise', 'Pool'] };
const POOLED = {
  kind: 'pooled connection',
  release: { methods: ['release', 'destroy', 'end'], functions: ['releaseConnection'] },
};

export const mysql2: Model = {
  name: 'mysql2',
  reference: 'https://sidorares.github.io/node-mysql2/docs',
  handles: [
    { api: { name: 'createConnection', from: PACKAGES }, ...service('connection', 'end', 'destroy') },
    { api: { name: 'createPool', from: PACKAGES }, ...service('pool', 'end') },
    { api: GET_CONNECTION, when: { callback: 0 }, ...POOLED, callbackParameter: 1 },
    { api: GET_CONNECTION, unless: { argument: 0 }, ...POOLED },
  ],
  calls: [
    { api: { name: 'promise', from: PACKAGES, through: ['createConnection', 'createPool'] }, returns: 'receiver' },
  ],
};
