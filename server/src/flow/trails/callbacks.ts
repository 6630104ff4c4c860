import type { FunctionFacts } from '../../facts/facts.ts';
import type { AcquireEffect } from '../effects/effects.ts';
import { originsOf } from '../queries.ts';
import { methodOf, unbind } from '../values/callees.ts';
import { memberOf } from '../values/substitution.ts';
import { homeOf, isCreated, isWithin, type Value } from '../values/values.ts';
import { rootsOf } from './triggers.ts';
import type { Unit } from './unit.ts';

/** The functions that a callback may be. */
export function functionsOf(unit: Unit, callback: Value | undefined, depth = 0): FunctionFacts[] {
  const origins = callback && depth < 3 ? originsOf(unit, callback) : [];
  const found = origins.flatMap((origin) => {
    if (origin.kind === 'function') return [origin.fn];
    if (origin.kind === 'bound') return functionsOf(unit, unbind(unit.program, origin).target, depth + 1);
    const isObserver = origin.kind === 'self' || origin.kind === 'object';
    if (isObserver)
      return ['handleEvent', 'next'].flatMap((name) =>
        functionsOf(unit, memberOf(unit.program, origin, name), depth + 1),
      );
    return methodOf(unit.program, origin) ?? [];
  });
  return [...new Set(found)];
}

/** Whether each run of the acquiring code makes a new callback. */
export function isFresh({ acquisition: { callback }, fn }: AcquireEffect): boolean {
  return callback !== undefined && isCreated(callback) && isWithin(homeOf(callback), fn);
}

/** A one-shot timer whose callback starts it again. */
export function reschedulesItself(unit: Unit, effect: AcquireEffect): boolean {
  return rootsOf(unit, effect.fn).some((root) => root.kind === 'callback' && root.effect.origin === effect.origin);
}
