import type { Model } from '../model.ts';

const END_HOOKS = ['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'];

export const nest: Model = {
  name: 'nest',
  reference: 'https://docs.nestjs.com/fundamentals/lifecycle-events',
  lifecycles: [
    {
      id: 'nest-provider',
      having: END_HOOKS,
      phases: [{ begin: ['onModuleInit', 'onApplicationBootstrap'], end: END_HOOKS }],
    },
  ],
};
