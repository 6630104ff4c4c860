import { asLimitError } from '../facts/limits.ts';
import { skippedBaseTeardowns } from './base-teardowns.ts';
import { releasedBorrows } from './borrows.ts';
import { earlyReads } from './construction.ts';
import { splicedDispatch } from './dispatch.ts';
import { scopeEscapes } from './escapes.ts';
import { futileRemovals } from './futile-removals.ts';
import type { Hazard } from './hazard.ts';
import { laterUses } from './later-uses.ts';
import { unbalancedLeases } from './leases.ts';
import { cycles, teardownOrder } from './order.ts';
import { lostReceivers } from './receivers.ts';
import { growingRegistries } from './registries.ts';
import { resumptions } from './resumptions.ts';
import { weakCallbacks } from './retention.ts';
import type { Search, Searched } from './search.ts';
import { staleChecks } from './stale-checks.ts';
import { invalidTags } from './tags.ts';

const SEARCHES: readonly Search[] = [
  futileRemovals,
  unbalancedLeases,
  skippedBaseTeardowns,
  laterUses,
  resumptions,
  staleChecks,
  scopeEscapes,
  releasedBorrows,
  lostReceivers,
  earlyReads,
  splicedDispatch,
  weakCallbacks,
  teardownOrder,
  cycles,
  growingRegistries,
  invalidTags,
];

/** A search that fails does not silence the rest. */
export function hazardsOf(searched: Searched, onError: (search: string, error: unknown) => void): Hazard[] {
  return SEARCHES.flatMap((search) => {
    try {
      return search(searched);
    } catch (error) {
      if (asLimitError(error)) throw error;
      onError(search.name, error);
      return [];
    }
  });
}
