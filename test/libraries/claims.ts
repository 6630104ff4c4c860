import type { Claim } from './claim.ts';
import { HOSTS } from './claims/hosts.ts';
import { ROOTS } from './claims/roots.ts';
import { SERVERS } from './claims/servers.ts';
import { STATE } from './claims/state.ts';
import { VIEWS } from './claims/views.ts';

export const CLAIMS: readonly Claim[] = [...ROOTS, ...STATE, ...VIEWS, ...SERVERS, ...HOSTS];
