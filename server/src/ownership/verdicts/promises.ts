import type { AcquireEffect } from '../../flow/effects/effects.ts';
import { isEndEvent } from '../../flow/trails/triggers.ts';
import { isWithin } from '../../flow/values/values.ts';
import { settles } from '../owners/placement.ts';
import type { Case, Outcome } from './case.ts';
import { bounded, leaked, unknown } from './outcomes.ts';
import { isDeadline } from './timers.ts';
import { skippedOnSettling } from './ways-out.ts';

function isFailure({ acquisition: { label } }: AcquireEffect): boolean {
  return /error|fail|abort/i.test(label ?? '');
}

/** Of exclusive `once` listeners, the one that the usual outcome leaves behind. */
function isLeftBehind(effect: AcquireEffect, twins: readonly AcquireEffect[]): boolean {
  return !twins.some(isFailure) && (isFailure(effect) || twins.every((twin) => twin.order < effect.order));
}

/** The other things that may settle the same promise. */
export function rivalsOf({ unit, effect, owner }: Case): AcquireEffect[] {
  const executor = owner.fn ?? effect.fn;
  return unit.acquisitions.filter(
    (other) => other !== effect && isWithin(other.fn, executor) && settles(unit, other, executor),
  );
}

/** What settles a promise is left behind if something else settles it first, or if it goes on firing. */
export function judgeInPromise(it: Case): Outcome {
  const { unit, effect, releases } = it;
  const { once, family, listener, source } = effect.acquisition;
  if (releases.length > 0)
    return skippedOnSettling(it) ?? { verdict: 'released', reason: 'It is released when the promise settles.' };
  if (family === 'timer' && once) return isDeadline(it) ? leaked(it) : bounded('It fires once.');
  if (it.isPassing) return bounded('It ends with its request.');
  if (listener?.slot) return bounded('The next assignment replaces it.');
  if (it.keptAlive !== 'yes') return unknown('How long its source lives is not known.', effect.at);
  const rivals = rivalsOf(it);
  const hasOneSource = rivals.every((rival) => rival.acquisition.source?.key === source?.key);
  if (hasOneSource && [effect, ...rivals].some((other) => isEndEvent(unit, other)))
    return bounded('Its source ends when the promise settles.');
  if (!once) return leaked(it);
  const twins = rivals.filter(({ acquisition }) => acquisition.once && acquisition.family === 'listener');
  if (twins.length > 0 ? isLeftBehind(effect, twins) : rivals.length > 0) return leaked(it);
  return bounded('It fires once, and settles the promise.');
}
