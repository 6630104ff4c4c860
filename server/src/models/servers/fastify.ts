import type { Model } from '../model.ts';
import { requestHandlers, service } from '../shapes.ts';

const FACTORIES = ['fastify', 'Fastify'];

export const fastify: Model = {
  name: 'fastify',
  reference: 'https://fastify.dev/docs/latest/Reference/Server/#close',
  handles: [
    { api: { name: FACTORIES, from: 'fastify' }, ...service('server', 'close'), startedBy: ['listen'], options: 'any' },
  ],
  scopes: requestHandlers({
    name: ['get', 'post', 'put', 'patch', 'delete', 'all'],
    from: 'fastify',
    through: ['default', 'fastify', 'FastifyInstance'],
  }),
};
