import type { Model } from '../model.ts';
import { requestHandlers, service } from '../shapes.ts';

export const koa: Model = {
  name: 'koa',
  reference: 'https://koajs.com/#application',
  handles: [
    { api: { name: 'listen', from: 'koa', through: 'default' }, ...service('server', 'close'), restarts: true },
  ],
  scopes: requestHandlers({
    name: ['use', 'get', 'post', 'put', 'patch', 'delete', 'all'],
    from: ['koa', '@koa/router', 'koa-router'],
    through: ['default', 'Router'],
  }),
};
