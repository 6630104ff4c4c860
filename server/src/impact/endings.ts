// Ways in which something that nothing releases is still likely to end.
import { contains } from '../facts/span.ts';
import { atomsOf } from '../flow/effects/conditions.ts';
import { isDirect } from '../flow/effects/effects.ts';
import { teardownsOf } from '../flow/queries.ts';
import { functionsOf, reschedulesItself } from '../flow/trails/callbacks.ts';
import { rootsOf, triggersOf } from '../flow/trails/triggers.ts';
import { isNullish } from '../flow/values/values.ts';
import { testsEndFlag } from '../ownership/owners/end-flags.ts';
import { runsAtEnd } from '../ownership/owners/ends.ts';
import type { Case, Judgement } from '../ownership/verdicts/case.ts';
import { rivalsOf } from '../ownership/verdicts/promises.ts';
import { isInApplication } from './sources.ts';

/** An object that has only a method such as `stop`, or whose field is emptied in passing, often ends by other means. */
export function mayEndByItself({ unit, effect, custody, byType, owner }: Case): boolean {
  const { class: of } = effect.acquisition;
  if (of && teardownsOf(unit.program, of).finals.length === 0) {
    return custody.places.some(
      ({ place }) => place.kind === 'element' || (owner.lifecycle !== undefined && place.kind === 'member'),
    );
  }
  return (
    byType &&
    custody.places.some(({ place }) =>
      unit.flowsInto
        .get(place.key)
        ?.some(
          ({ store, value }) =>
            store?.assignment?.declares === false &&
            isNullish(value) &&
            store.fn.class === undefined &&
            !runsAtEnd(unit, store.fn),
        ),
    )
  );
}

/** A listener for one event, added in the course of some work, usually gets that event soon. */
export function awaitsOneEvent({ unit, effect, owner, lifetime }: Case): boolean {
  const { listener, once } = effect.acquisition;
  const isAtStart = effect.fn === owner.fn || effect.fn.class?.initialiser === effect.fn;
  return (
    listener !== undefined &&
    once &&
    owner.owner.kind !== 'promise' &&
    (!isAtStart || runsAtEnd(unit, effect.fn)) &&
    (lifetime === 'borrowed' ||
      rootsOf(unit, effect.fn).every(
        (root) => root.kind !== 'entry' || !unit.program.catalog.says('attachers', root.name),
      ))
  );
}

/** What rejects is the first call on a new object, such as `connect()`. One that fails to start seldom holds anything. */
export function isFailureToStart({ effect, trail, exit }: Judgement): boolean {
  if (!exit || effect.acquisition.class === undefined) return false;
  const { how, expr, when } = exit;
  const awaited = how === 'reject' && expr?.kind === 'await' ? expr.operand : undefined;
  const calls =
    trail?.calls.filter((call) => call.fn === effect.fn && isDirect(call) && trail.holds(call.receiver)) ?? [];
  const [first] = calls.toSorted((a, b) => a.order - b.order);
  const hasFailed =
    first !== undefined &&
    (first.site === awaited ||
      (awaited !== undefined && atomsOf(when).some(({ role, at }) => role === 'failure' && contains(at, first.at))));
  return hasFailed || how === 'throw';
}

/** The events that release it include the end of a drag or press, and it is not added as its owner starts. */
export function endsWithGesture({ unit, occasions }: Case): boolean {
  const names = occasions.flatMap(({ occasion }) => (occasion.kind === 'event' ? [occasion.name] : []));
  return names.some((name) => unit.program.catalog.finds('gestureEnds', name));
}

/** Nothing else that listens can settle its promise first, so it is there for one event of a source that is passing. */
export function awaitsOwnOutcome(it: Case): boolean {
  const { once, family } = it.effect.acquisition;
  if (it.owner.owner.kind !== 'promise' || family === 'timer') return false;
  const rivals = rivalsOf(it);
  return once
    ? !rivals.some(({ acquisition }) => acquisition.once && acquisition.family === 'listener')
    : rivals.length === 0 && family === 'listener' && it.lifetime !== 'program';
}

/** Some test on the way round a loop of timers, or to its release, counts or measures towards a limit. */
export function countsToAnEnd({ unit, effect, releases }: Case): boolean {
  const callbacks = functionsOf(unit, effect.acquisition.callback);
  const rounds = triggersOf(unit, effect.fn).flatMap((it) => (it.kind === 'call' ? [it.effect] : []));
  const moments = effect.acquisition.once
    ? [effect, ...rounds.filter(({ fn }) => callbacks.includes(fn))]
    : releases.filter(({ fn }) => callbacks.includes(fn));
  return (
    effect.acquisition.family === 'timer' &&
    (!effect.acquisition.once || reschedulesItself(unit, effect)) &&
    moments.flatMap(({ when }) => atomsOf(when)).some(({ at }) => /\s[<>]=?\s/.test(unit.program.quote(at)))
  );
}

/** A loop that looks at its owner's end before each round has one round left at most. */
export function hasOneRoundLeft({ unit, effect }: Case): boolean {
  return (
    effect.acquisition.once &&
    reschedulesItself(unit, effect) &&
    atomsOf(effect.when).some((atom) => testsEndFlag(unit, atom))
  );
}

/** A disposable that takes no callback, and that nobody keeps or that only others' listeners fill. */
export function isPassive({ unit, effect, custody }: Case): boolean {
  const { byType, callback, class: of, model, label } = effect.acquisition;
  if (unit.program.catalog.says('passives', label) && !callback) return true;
  return byType && !callback && !of && !model && custody.keeps.length === 0 && isInApplication({ unit, effect });
}
