import type { Model } from './model.ts';

const NEST = ['@nestjs/*'];

/** Containers that make the project's classes: Nest, Inversify, tsyringe, TypeDI and those that are named like them. */
export const injectors: Model = {
  name: 'injectors',
  makers: [
    {
      decorator: { name: ['Injectable', 'Controller'], from: NEST },
      saying: 'Scope\\.(REQUEST|TRANSIENT)',
      makes: 'repeatedly',
      each: 'request',
    },
    {
      decorator: { name: ['Injectable', 'Controller', 'Module', 'WebSocketGateway', 'Resolver'], from: NEST },
      makes: 'once',
    },
    { decorator: { name: 'singleton' }, makes: 'once' },
    { decorator: { name: 'Service', from: ['typedi', '@n8n/di'] }, makes: 'once' },
    { api: { name: '*' }, saying: '^[^=]*singleton', makes: 'once' },
    { api: { name: ['inject', 'Inject'] }, makes: 'nothing' },
    { property: 'controllers', makes: 'nothing' },
  ],
};
