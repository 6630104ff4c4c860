// Loaded before a claim's program, since libraries look at their surroundings as they are imported.
import type { Proof } from '../claim.ts';
import { openPage } from './page.ts';
import { startPeer } from './peers.ts';

const { page, peer } = JSON.parse(process.argv.at(-1)!) as Proof;
if (peer) Object.assign(globalThis, await startPeer(peer));
if (page) Object.assign(globalThis, await openPage());
