import { and, atomsOf, implies, isPossible, not } from '../../flow/effects/conditions.ts';
import { isDirect, type DropEffect, type Effect, type StoreEffect } from '../../flow/effects/effects.ts';
import { traceOf } from '../../flow/effects/trace.ts';
import { originsOf } from '../../flow/queries.ts';
import { follow } from '../../flow/trails/trail.ts';
import { triggersOf } from '../../flow/trails/triggers.ts';
import { callsOf } from '../../flow/values/callers.ts';
import { nameOfFunction, nameOfValue } from '../../flow/values/names.ts';
import { isCreated, isNullish, isWithin, parameterOf, placeIn, rootOf, scopeOf } from '../../flow/values/values.ts';
import { runsAtEnd } from '../owners/ends.ts';
import type { Judgement } from './case.ts';
import { isReachedLive, repetitionOf, type Repetition } from './repetition.ts';

function isOnlyKept({ effect, keptAlive, custody, stream }: Judgement): boolean {
  const { listener, model } = effect.acquisition;
  const goesElsewhere = custody.handOvers.length + custody.escapes.length + custody.returns.length > 0;
  return keptAlive === 'yes' && !listener && !model?.transient && !model?.lapses && !stream?.until && !goesElsewhere;
}

/** The one variable, field or map entry that the handle is kept in. */
function soleHolder({ effect, custody }: Judgement): StoreEffect | undefined {
  const [own, ...others] = custody.places.filter(({ place }) => place.kind !== 'variable' || place.variable.reassigned);
  if (!own || others.length > 0 || !isDirect(own)) return undefined;
  const root = rootOf(own.place);
  const isLasting = root.kind === 'made' || (own.fn === effect.fn && !isCreated(root));
  return isLasting && (own.place.kind !== 'element' || own.key) ? own : undefined;
}

/** Whether the same assignment can hit the same place again. */
function canRecur({ unit }: Judgement, { assignment, key, loop }: StoreEffect): boolean {
  if (assignment?.declares) return false;
  const isNewKey =
    key &&
    originsOf(unit, key).some(
      (it) => it.kind === 'unknown' || it.kind === 'result' || it.kind === 'element' || isCreated(it),
    );
  return !key || (!loop && !isNewKey);
}

/** Another assignment that replaces the handle while it is live. */
function replacement(it: Judgement, own: StoreEffect): StoreEffect | undefined {
  const { unit, effect, releases } = it;
  const stores = (unit.flowsInto.get(own.place.key) ?? []).flatMap(({ store }) =>
    store && store !== own && isDirect(store) && !store.key ? [store] : [],
  );
  return stores.find((store) => {
    if (store.at.file !== effect.at.file || store.assignment?.declares !== false || runsAtEnd(unit, store.fn))
      return false;
    if (store.fn === own.fn) {
      const isReleasedBetween = releases.some(
        ({ fn, order }) => fn === own.fn && order > own.order && order < store.order,
      );
      const follows = store.order > own.order && isPossible(and(own.when, store.when));
      return follows && !isReleasedBetween && !effect.acquisition.once && isReachedLive(it, store);
    }
    // What a constructor stored is there for sure. A callback may be told that it has ended.
    const isReaction = triggersOf(unit, store.fn).some(({ kind }) => kind === 'callback' || kind === 'later');
    const replacesFirst = store.value.kind !== 'constant' && own.fn.class?.initialiser === own.fn;
    return (
      replacesFirst &&
      !isReaction &&
      !releases.some(({ fn }) => isWithin(fn, store.fn)) &&
      repetitionOf(it, store, undefined) !== undefined
    );
  });
}

/** The callers of a method may well see to it that it runs once. */
function isUpToCallers({ unit, effect, owner }: Judgement, own: StoreEffect, { onRequest }: Repetition): boolean {
  const { once } = effect.acquisition;
  if (!onRequest?.class) return onRequest !== undefined && once;
  if (once && owner.lifecycle) return true;
  return !own.key && unit.program.callsNamed(onRequest.name ?? '').length > 0;
}

/** `if (on) start(); else stop()` on what the function is given, which its caller switches to and fro. */
function isSwitched({ releases }: Judgement, own: StoreEffect): boolean {
  const switches = atomsOf(own.when).filter(
    ({ role, subjects: [subject] }) => role === 'truthy' && subject && parameterOf(subject, own.fn) !== undefined,
  );
  const isOpposite = ({ when }: Effect): boolean =>
    switches.some((it) => implies(own.when, it) && implies(when, not(it)));
  return releases.some((release) => release.fn === own.fn && isOpposite(release));
}

/** A place that is assigned while it may still hold the resource. */
export function overwritten(it: Judgement): Judgement | undefined {
  const { unit, effect, releases } = it;
  const own = isOnlyKept(it) ? soleHolder(it) : undefined;
  // Where nothing ever releases it, that is the one fault. A timer that fires once need only be cleared for an end.
  if (!own || releases.length === 0 || (effect.acquisition.once && !it.endsWithOwner)) return undefined;
  if (isSwitched(it, own)) return undefined;
  const isOldOneSaved = unit.flowsFrom.get(own.place.key)?.some(({ store }) => store?.fn === own.fn);
  if (isOldOneSaved && releases.some(({ fn }) => isWithin(fn, own.fn))) return undefined;
  const repetition = canRecur(it, own) ? repetitionOf(it, own, scopeOf(own.place)) : undefined;
  const assignment = repetition ? own : replacement(it, own);
  if (!assignment) return undefined;
  const holder = nameOfValue(unit.program, own.place);
  const step = { at: assignment.at, text: repetition?.text ?? 'it is assigned again' };
  const isShown =
    !(repetition && (repetition.isDoubtful || isUpToCallers(it, own, repetition))) &&
    atomsOf(assignment.when).every(({ role }) => role !== 'opaque');
  return {
    ...it,
    verdict: 'leaked',
    reason: `\`${holder}\` is assigned while it still holds one.`,
    leak: { cause: 'overwritten', holder, step, isShown },
  };
}

function dropsBlindly({ unit, releases }: Judgement, drop: DropEffect): boolean {
  const { fn, at, collection } = drop;
  if (!isDirect(drop) || fn.class?.members.get(fn.name ?? '')?.isPublic !== true) return false;
  const item = placeIn(collection, undefined);
  const passesOn = [...unit.on(item), ...unit.on(collection)].some(
    (use) =>
      use.at !== at &&
      isWithin(use.fn, fn) &&
      !(
        use.kind === 'call' &&
        (use.name === 'has' || use.name === 'get' || (use.receiver !== undefined && use.receiver.depth > item.depth))
      ),
  );
  const isStored = unit.flowsFrom
    .get(item.key)
    ?.some(({ store }) => store?.fn === fn && store.assignment?.declares !== true);
  const usesResult = unit.effectsIn(fn).some((call) => call.kind === 'call' && call.at === at && !call.discarded);
  const isStep = triggersOf(unit, fn).some((trigger) => trigger.kind !== 'entry');
  return !passesOn && !isStored && !usesResult && !isStep && !releases.some((release) => isWithin(release.fn, fn));
}

/** A handle that is taken out of its collection by a method that neither releases it nor looks at it. */
export function discarded(it: Judgement): Judgement | undefined {
  const { unit, custody, effect, trail } = it;
  const { listener, callback, once } = effect.acquisition;
  const isListed = listener !== undefined && callback !== undefined && it.keptAlive === 'yes' && it.releases.length > 0;
  if (!(isListed || isOnlyKept(it)) || once || trail?.returns.length) return undefined;
  const stores = isListed ? follow(unit, callback).stores.filter(({ fn }) => fn === effect.fn) : custody.places;
  const drop = stores
    .flatMap(({ place }) => (place.kind === 'element' ? unit.on(place.object) : []))
    .find((other) => other.kind === 'drop' && dropsBlindly(it, other));
  if (!drop) return undefined;
  const step = { at: drop.at, text: `\`${nameOfFunction(unit.program, drop.fn)}\` takes it out without releasing it` };
  const reason = 'It is taken out of its collection unreleased.';
  return { ...it, verdict: 'leaked', reason, end: undefined, leak: { cause: 'elsewhere', step } };
}

/** Its one holder is emptied by a function that neither releases it nor hears that it has ended. */
export function forgotten(it: Judgement): Judgement | undefined {
  const { unit, effect, releases } = it;
  const isLive = it.keptAlive === 'yes' && !effect.acquisition.once && !it.byType;
  const singleton = it.trail?.stores.find(({ place }) => place.kind === 'member' && place.object.kind === 'class');
  const own = isLive ? (singleton ?? (isOnlyKept(it) ? soleHolder(it) : undefined)) : undefined;
  const isBlind = ({ fn }: StoreEffect): boolean =>
    fn !== own?.fn &&
    fn.class?.initialiser !== fn &&
    triggersOf(unit, fn).every(({ kind }) => kind === 'entry') &&
    callsOf(unit.program, fn).every((site) => site.file !== fn.at.file) &&
    !releases.some((release) => isWithin(release.fn, fn)) &&
    !traceOf(unit.program, fn).effects.some(
      (other) => other.kind === 'call' || (other.kind === 'store' && other.value.key === own?.place.key),
    );
  const emptying = (unit.flowsInto.get(own?.place.key ?? '') ?? []).find(
    ({ store, value }) =>
      store?.assignment?.declares === false && isDirect(store) && isNullish(value) && isBlind(store),
  )?.store;
  if (!own || !emptying) return undefined;
  const holder = nameOfValue(unit.program, own.place);
  const step = { at: emptying.at, text: `\`${nameOfFunction(unit.program, emptying.fn)}\` empties it` };
  const leak = { cause: 'overwritten', holder, step, isShown: true } as const;
  return { ...it, verdict: 'leaked', reason: `\`${holder}\` is emptied while it still holds one.`, leak };
}
