import type { Model } from '../model.ts';
import { service } from '../shapes.ts';

/** The client is generated into a folder that each project chooses, so it is known by its name alone. */
export const prisma: Model = {
  name: 'prisma',
  reference:
    'https://www.prisma.io/docs/orm/prisma-client/setup-and-configuration/databases-connections/connection-management',
  handles: [{ api: { name: 'PrismaClient' }, ...service('client', '$disconnect'), restarts: true }],
  calls: [{ api: { name: '$extends' }, returns: 'receiver' }],
};
