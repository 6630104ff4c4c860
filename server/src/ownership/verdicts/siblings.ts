import { isDirect, type AcquireEffect, type Effect } from '../../flow/effects/effects.ts';
import { isGeneric, releasesOf } from '../../flow/trails/releases.ts';
import { isEndEvent } from '../../flow/trails/triggers.ts';
import { unitMemo, type Unit } from '../../flow/trails/unit.ts';

/** For each function and source: the removals of the listeners that the function adds to it. */
const removalsBySource = unitMemo((unit, _: undefined) => {
  const removals = new Map<string, Effect>();
  for (const effect of unit.acquisitions) {
    const { listener, source, callback } = effect.acquisition;
    if (!listener || listener.slot || !source) continue;
    // A listener that removes itself says nothing about the source.
    const removal = releasesOf(unit, effect).find(
      (it) =>
        it.kind === 'call' &&
        isDirect(it) &&
        listener.remove.includes(it.name) &&
        it.args.length > listener.callback &&
        (!isGeneric(it, listener.callback) || it.args[listener.callback]?.key === callback?.key) &&
        !(callback?.kind === 'function' && it.fn === callback.fn),
    );
    if (removal) removals.set(`${effect.fn.id} ${source.key}`, removal);
  }
  return removals;
});

/** The removal of a listener that was added beside this one, to the same source. */
export function siblingRemoval(unit: Unit, { fn, acquisition: { source } }: AcquireEffect): Effect | undefined {
  return removalsBySource(unit, undefined).get(`${fn.id} ${source?.key}`);
}

/** Nothing removes this listener, though its siblings are removed: their author holds that the source goes on. */
export function isForgottenSibling(unit: Unit, effect: AcquireEffect): boolean {
  const { listener, once } = effect.acquisition;
  if (!listener || listener.slot || once || releasesOf(unit, effect).length > 0) return false;
  return (
    !isEndEvent(unit, effect) && effect.acquisition.label !== 'error' && siblingRemoval(unit, effect) !== undefined
  );
}
