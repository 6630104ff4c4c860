import type { Model } from '../model.ts';
import { closable } from '../shapes.ts';

const PACKAGES = '@supabase/*';
const FACTORIES = ['createClient', 'createBrowserClient'];

export const supabase: Model = {
  name: 'supabase',
  reference: 'https://supabase.com/docs/reference/javascript/removechannel',
  handles: [
    {
      api: { name: 'channel', from: PACKAGES },
      family: 'subscription',
      kind: 'channel',
      release: { methods: ['unsubscribe'], functions: ['removeChannel'] },
      source: 'receiver',
      removedBy: ['removeAllChannels'],
      startedBy: ['subscribe'],
    },
    {
      api: { name: 'onAuthStateChange', from: PACKAGES, through: 'auth' },
      ...closable('subscription', 'unsubscribe'),
      family: 'subscription',
      callback: 0,
      standIns: ['data'],
    },
  ],
  calls: [
    { api: { name: FACTORIES, from: PACKAGES }, returns: 'kept' },
    {
      api: { name: ['on', 'subscribe'], from: PACKAGES },
      returns: 'receiver',
    },
  ],
};
