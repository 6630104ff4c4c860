import { countAt } from '../../census/census.ts';
import { isFresh } from '../../flow/trails/callbacks.ts';
import { prefixesOf } from '../../flow/values/values.ts';
import type { Judgement } from './case.ts';
import { gatheredUntilEnd } from './gathering.ts';
import { leaked } from './outcomes.ts';
import { discarded, forgotten, overwritten } from './overwrites.ts';
import { abandonedSource, repeatedRegistration } from './repeats.ts';
import { isReachedLive } from './repetition.ts';
import { outOfSight } from './sight.ts';

/** Code that is seen to run again and again adds a new one each time, and nothing releases any. */
export function pilesUp(it: Judgement): boolean {
  const { unit, effect, releases, keptAlive, lifetime } = it;
  const { once, listener, model } = effect.acquisition;
  return (
    keptAlive === 'yes' &&
    lifetime === 'program' &&
    releases.length === 0 &&
    !(once || listener?.slot || model?.startedByCall || model?.transient) &&
    (!listener?.ignoresRepeats || isFresh(effect)) &&
    !(it.source && prefixesOf(it.source).some(({ kind }) => kind === 'element')) &&
    isReachedLive(it, effect) &&
    countAt(unit.program, effect).frequency === 'repeatedly'
  );
}

/** An owner that never ends excuses one resource, not one for each click or request. */
function outgrown(it: Judgement): Judgement | undefined {
  return it.verdict === 'permanent' && pilesUp(it) && !outOfSight(it) ? { ...it, ...leaked(it) } : undefined;
}

/** Looks at what happens when the acquiring code runs a second time. One fault gets one finding. */
export function withRenewal(it: Judgement): Judgement {
  if (it.leak && it.leak.cause !== 'unreleased' && it.leak.cause !== 'elsewhere') return it;
  const repeated = repeatedRegistration(it);
  if (repeated ?? it.leak) return repeated ?? it;
  return (
    overwritten(it) ??
    forgotten(it) ??
    discarded(it) ??
    abandonedSource(it) ??
    gatheredUntilEnd(it) ??
    outgrown(it) ??
    it
  );
}
