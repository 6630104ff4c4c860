import type { CallEffect } from '../../flow/effects/effects.ts';
import { containersOf, type Trail } from '../../flow/trails/trail.ts';
import type { Unit } from '../../flow/trails/unit.ts';
import { isPlace, rootOf } from '../../flow/values/values.ts';
import type { Phase } from '../../models/model.ts';
import { runsAtEnd } from '../owners/ends.ts';

/**
 * What becomes of an object that holds something only while a library uses it. Whoever it is lent to may release it
 * along with all else, so it is known to be left behind only where its owner's end takes it back and does no more.
 */
export function loanOf(unit: Unit, trail: Trail, { begin = [], end }: Phase): 'unused' | 'takenBack' | 'unknown' {
  const isShown = trail.stores.some(
    ({ place }) =>
      isPlace(place) ||
      rootOf(place).kind !== 'variable' ||
      (place.kind === 'variable' && place.variable.scope.form === 'module'),
  );
  if (!isShown && trail.escapes.length + trail.returns.length + trail.owns.length === 0) return 'unused';
  const wholes = new Set(trail.holders.flatMap(containersOf).map(({ key }) => key));
  const calls = unit.effects.filter(
    (it): it is CallEffect =>
      it.kind === 'call' && [it.receiver, ...it.args].some((part) => part && wholes.has(part.key)),
  );
  const atEnd = calls.filter(({ fn }) => runsAtEnd(unit, fn));
  const isTakenBack = atEnd.length > 0 && atEnd.every(({ name }) => end.includes(name));
  const isOnlyLent = trail.escapes.every(({ at }) =>
    calls.some((call) => call.at === at && (begin.includes(call.name) || end.includes(call.name))),
  );
  return isTakenBack && isOnlyLent ? 'takenBack' : 'unknown';
}
