import { countOf } from '../../census/census.ts';
import type { Count } from '../../census/count.ts';
import type { ClassFacts } from '../../facts/facts.ts';
import { lifecycleOf, teardownsOf } from '../../flow/queries.ts';
import { endNames } from '../../flow/trails/teardowns.ts';
import { follow } from '../../flow/trails/trail.ts';
import { unitOf } from '../../flow/trails/unit.ts';
import { constructionsOf } from '../../flow/values/callers.ts';
import { valueOf } from '../../flow/values/evaluate.ts';
import { Program } from '../../program/program.ts';
import type { OwnerFacts } from './owners.ts';

export function countOfOwner(program: Program, { class: of, fn }: OwnerFacts): Count {
  const counted = of ?? fn;
  return counted ? countOf(program, counted) : { frequency: 'open', isSure: false, witness: [] };
}

function isCertainlyOnce({ frequency, isSure }: Count): boolean {
  return frequency === 'once' && isSure;
}

function isTornDown(program: Program, of: ClassFacts): boolean {
  const names = endNames(teardownsOf(program, of));
  if (of.form === 'literal') return teardownsOf(program, of).finals.length > 0 && !lifecycleOf(program, of);
  return constructionsOf(program, of).some((site) =>
    follow(unitOf(program, site.scope), valueOf(program, site)).calls.some((call) => names.includes(call.name)),
  );
}

/** A class lives as long as the program if every instance is made at start-up, or once, and none is torn down. */
export function isPermanentClass(program: Program, of: ClassFacts): boolean {
  if (of.tags.some((tag) => tag.name === 'permanent') || lifecycleOf(program, of)?.permanent) return true;
  return isCertainlyOnce(countOf(program, of)) && !isTornDown(program, of);
}

export function isPermanent(program: Program, facts: OwnerFacts): boolean {
  const { owner, class: of, fn } = facts;
  if (of) return isPermanentClass(program, of);
  if (owner.kind === 'module' || fn?.tags.some((tag) => tag.name === 'permanent')) return true;
  // These end while the program goes on, or have an end that was written to release things.
  if (facts.lifecycle?.permanent ?? (facts.scope && !facts.scope.component)) return false;
  // Whoever is given a disposer may call it, however seldom one is made.
  return owner.kind !== 'closure' && isCertainlyOnce(countOfOwner(program, facts));
}
