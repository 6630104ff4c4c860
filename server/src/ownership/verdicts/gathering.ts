// What is released at its owner's end can still pile up until then.
import type { Effect } from '../../flow/effects/effects.ts';
import { isFresh } from '../../flow/trails/callbacks.ts';
import { rootsOf } from '../../flow/trails/triggers.ts';
import { Unit } from '../../flow/trails/unit.ts';
import { runsAtEnd } from '../owners/ends.ts';
import type { Judgement } from './case.ts';
import { varies } from './repeats.ts';
import { repetitionOf } from './repetition.ts';

/** It can run while its owner lives. */
function isMeanwhile(unit: Unit, { fn }: Effect): boolean {
  return fn.class?.initialiser !== fn && rootsOf(unit, fn).some((root) => !('fn' in root && runsAtEnd(unit, root.fn)));
}

/** The store that it is handed to is cleared or replaced, or its notifier fired, while the owner lives. */
function isEmptiedMeanwhile({ unit, custody, stream }: Judgement): boolean {
  const { catalog } = unit.program;
  const stores = [...custody.handOvers.map(({ holder }) => holder), stream?.until?.notifier];
  const empties = (use: Effect): boolean =>
    use.kind === 'drop' ||
    (use.kind === 'call' &&
      (use.name === 'clear' || catalog.mayRelease(use.name) || catalog.says('triggers', use.name)));
  return stores.some(
    (store) =>
      store !== undefined &&
      (unit.on(store).some((use) => empties(use) && isMeanwhile(unit, use)) ||
        unit.flowsInto
          .get(store.key)
          ?.some((flow) => flow.store?.assignment?.declares === false && isMeanwhile(unit, flow.store))),
  );
}

/** Each redraw or update adds to a store that only the owner's end empties. */
export function gatheredUntilEnd(it: Judgement): Judgement | undefined {
  const { unit, effect, keptAlive, custody, stream } = it;
  const { callback, once, source, listener, event } = effect.acquisition;
  if (!it.endsWithOwner || keptAlive !== 'yes' || !callback || once || !source || listener?.slot) return undefined;
  const isOnlyAtEnd = !it.releases.some((release) => isMeanwhile(unit, release));
  const isGathered = listener
    ? isFresh(effect)
    : custody.places.every(({ key }) => key === undefined) &&
      (custody.handOvers.length > 0 ||
        stream?.until !== undefined ||
        custody.places.some(({ place }) => place.kind === 'element'));
  const run = { ...effect, loop: undefined };
  const perRun = { ...it, effect: run };
  if (
    !isOnlyAtEnd ||
    !isGathered ||
    isEmptiedMeanwhile(it) ||
    varies(perRun, source) ||
    (event && varies(perRun, event))
  )
    return undefined;
  const repetition = repetitionOf(it, run, it.owner.fn);
  if (!repetition || (repetition.onRequest && !unit.program.catalog.says('redoers', repetition.onRequest.name)))
    return undefined;
  const leak = { cause: 'repeated', step: repetition, isShown: !repetition.isDoubtful } as const;
  return {
    ...it,
    verdict: 'leaked',
    reason: 'It is added again each time, and the earlier ones stay until the end.',
    leak,
  };
}
