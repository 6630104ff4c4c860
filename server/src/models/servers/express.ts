import type { Model } from '../model.ts';
import { chained, requestHandlers, service } from '../shapes.ts';

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'all', 'use'];
const APPLICATION = {
  from: ['express', 'express-serve-static-core'],
  through: ['default', 'Express', 'Application', 'Router', 'route', ...METHODS],
};

export const express: Model = {
  name: 'express',
  reference: 'https://expressjs.com/en/5x/api.html#app.listen',
  handles: [{ api: { name: 'listen', ...APPLICATION }, ...service('server', 'close'), restarts: true }],
  scopes: requestHandlers({ name: METHODS, ...APPLICATION, notOn: ['Request', 'Response'] }),
  calls: [chained('express', ['listen'])],
};
