import type { Span } from '../../facts/span.ts';
import type { AcquireEffect, Effect, ExitEffect } from '../../flow/effects/effects.ts';
import { lifecycleOf, teardownsOf } from '../../flow/queries.ts';
import { endNames } from '../../flow/trails/teardowns.ts';
import type { Trail } from '../../flow/trails/trail.ts';
import { triggersOf } from '../../flow/trails/triggers.ts';
import { Unit } from '../../flow/trails/unit.ts';
import { findMember } from '../../flow/values/members.ts';
import { Program } from '../../program/program.ts';
import type { Custody } from '../owners/custody.ts';
import type { Occasion } from '../owners/ends.ts';
import type { OwnerFacts } from '../owners/owners.ts';
import type { End, Leak, Verdict } from '../resource.ts';
import type { Hold } from './holds.ts';

/** All that is gathered about a resource before it is judged. */
export interface Case extends Hold {
  readonly unit: Unit;
  readonly effect: AcquireEffect;
  readonly owner: OwnerFacts;
  readonly trail: Trail | undefined;
  readonly custody: Custody;
  readonly releases: readonly Effect[];
  readonly occasions: readonly { readonly release: Effect; readonly occasion: Occasion }[];
}

export interface Outcome {
  readonly verdict: Verdict;
  readonly reason: string;
  /** The owner's end releases it, or a store that the owner holds. */
  readonly endsWithOwner?: boolean;
  readonly end?: End | undefined;
  readonly escape?: Span;
  readonly leak?: Leak;
  /** The way out that skips its release. */
  readonly exit?: ExitEffect;
}

export type Judgement = Case & Outcome;

export function isResource(program: Program, { acquisition: { class: of } }: AcquireEffect): boolean {
  const names = of
    ? endNames(teardownsOf(program, of)).filter((name) => findMember(program, of, name)?.isPublic !== false)
    : [];
  // A framework calls its own hooks, whoever made the object.
  return (
    of === undefined ||
    (lifecycleOf(program, of) ? names.some((name) => program.catalog.says('teardowns', name)) : names.length > 0)
  );
}

/** The releases, and every call that leads to one. */
export function waysToRelease({ unit, releases }: Case): Effect[] {
  const ways = new Set(releases);
  for (const { fn } of ways) for (const by of triggersOf(unit, fn)) if (by.kind === 'call') ways.add(by.effect);
  return [...ways];
}
