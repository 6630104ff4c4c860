import type { FunctionFacts } from '../../facts/facts.ts';
import type { Span } from '../../facts/span.ts';
import type { Release } from '../../models/model.ts';
import type { Program } from '../../program/program.ts';
import { acquisition, type AcquireEffect, type Acquisition, type Effect } from '../effects/effects.ts';
import { effectsOf, returnedBy } from '../queries.ts';
import { releasesOf } from '../trails/releases.ts';
import { follow } from '../trails/trail.ts';
import { rootsOf } from '../trails/triggers.ts';
import { functionsUnder, Unit } from '../trails/unit.ts';
import {
  isCreated,
  isWithin,
  optionsOf,
  parameterOf,
  rootOf,
  scopeOf,
  selfValue,
  type Value,
} from '../values/values.ts';

export interface FunctionResult {
  /** The resource that the function hands to its caller with its result. */
  readonly yields: { readonly acquisition: Acquisition; readonly origin: Span } | undefined;
  /** Whether it also gives its result to another owner, so that the caller only borrows it. Few callers ask. */
  readonly keepsResult: () => boolean;
}

const NOTHING: FunctionResult = { yields: undefined, keepsResult: () => false };

function isKept(unit: Unit, fn: FunctionFacts, value: Value): boolean {
  const trail = follow(unit, value);
  const isOutside = (holder: Value): boolean =>
    !isWithin(scopeOf(holder), fn) || parameterOf(rootOf(holder), fn) !== undefined;
  // Unseen code with a name such as `addChild` most likely keeps it.
  const isAdopted = ({ at, fn: by }: Effect): boolean =>
    unit
      .effectsIn(by)
      .some((it) => it.kind === 'call' && it.at === at && unit.program.catalog.says('subscribers', it.name));
  return (
    trail.escapes.some(isAdopted) ||
    trail.owns.length > 0 ||
    trail.defers.length > 0 ||
    trail.stores.some(({ place }) => isOutside(place) && place.kind !== 'unknown')
  );
}

/** How the caller runs `closure`, if the function returns it and nothing else runs it at an end. */
function releaseThrough(unit: Unit, fn: FunctionFacts, closures: readonly FunctionFacts[]): Release | undefined {
  const roots = closures.flatMap((closure) => rootsOf(unit, closure));
  if (roots.some((root) => root.kind === 'end' || root.kind === 'handed')) return undefined;
  const names = roots.flatMap((root) => (root.kind === 'returned' && root.by === fn ? [root.via] : []));
  // What becomes of a list of disposers is not followed.
  if (names.length === 0 || names.includes('[]')) return undefined;
  return { call: names.includes(undefined), methods: [...new Set(names.flatMap((name) => name ?? []))] };
}

function yieldOf(unit: Unit, fn: FunctionFacts, effect: AcquireEffect): Acquisition | undefined {
  const { handle } = effect.acquisition;
  const closures = releasesOf(unit, effect).map((release) => release.fn);
  if (handle) {
    if (isKept(unit, fn, handle)) return undefined;
    const isReturned = follow(unit, handle).returns.some(({ exit, via }) => exit.fn === fn && via === undefined);
    // A registration's result may be only its emitter, and a handle that is released here is no use to the caller.
    if (isReturned) {
      if (effect.acquisition.listener || closures.length > 0) return undefined;
      // What a method's own cleanup undoes is, for all that can be told, something in that object.
      const isOwnCleanup =
        effect.acquisition.byType &&
        fn.class &&
        effect.acquisition.source === undefined &&
        fn.children.length > 0 &&
        !fn.isStatic;
      return isOwnCleanup && fn.class ? { ...effect.acquisition, source: selfValue(fn.class) } : effect.acquisition;
    }
  }
  const release = releaseThrough(unit, fn, closures);
  return (
    release && {
      ...effect.acquisition,
      release,
      listener: undefined,
      options: undefined,
      class: undefined,
      wrapped: effect.acquisition,
    }
  );
}

/** `add(listener)` that keeps its argument in a collection and returns what takes it out again. */
function retentionOf(unit: Unit, fn: FunctionFacts, effects: readonly Effect[]): FunctionResult['yields'] {
  for (const store of effects) {
    if (store.kind !== 'store' || store.place.kind !== 'element' || parameterOf(store.value, fn) === undefined)
      continue;
    const collection = store.place.object;
    if (isWithin(scopeOf(collection), fn)) continue;
    const removals = unit.effects.filter(
      (it) =>
        it.fn !== fn &&
        (it.kind === 'drop' ? it.collection : it.kind === 'store' ? it.place : undefined)?.key === collection.key,
    );
    const release = releaseThrough(
      unit,
      fn,
      removals.map((removal) => removal.fn),
    );
    if (!release) continue;
    const family = release.call ? 'subscription' : 'resource';
    const fields = { release, source: rootOf(collection), sourceAt: undefined, callback: store.value };
    return { acquisition: acquisition({ family, kind: 'subscription', ...fields }), origin: store.origin };
  }
  return undefined;
}

export function resultOfFunction(program: Program, fn: FunctionFacts, effects: readonly Effect[]): FunctionResult {
  const returned = returnedBy(program, fn);
  if (returned.kind === 'constant' || returned.kind === 'self') return NOTHING;
  const closures = functionsUnder(fn).slice(1);
  const isSync = (closure: FunctionFacts): boolean =>
    effects.some((it) => it.kind === 'call' && it.indirect && it.frames.some((frame) => frame.fn === closure));
  const isAcquisition = (it: Effect): it is AcquireEffect => it.kind === 'acquire';
  const acquired = [effects, ...closures.filter(isSync).map((it) => effectsOf(program, it))]
    .flat()
    .filter(isAcquisition);
  const mayBeDisposer = optionsOf(returned).some((it) => isCreated(it) && it.kind !== 'array');
  if (acquired.length === 0 && !mayBeDisposer) return NOTHING;
  const isKeptIn = (unit: Unit): boolean => optionsOf(returned).some((it) => isCreated(it) && isKept(unit, fn, it));
  const ownUnit = (): Unit =>
    new Unit(program, [fn, ...closures], (it) => (it === fn ? effects : effectsOf(program, it)));
  if (acquired.length === 0 && closures.length === 0)
    return { yields: undefined, keepsResult: () => isKeptIn(ownUnit()) };
  const unit = ownUnit();
  if (isKeptIn(unit)) return { yields: undefined, keepsResult: () => true };
  const all = acquired.flatMap((effect) => {
    const yielded = yieldOf(unit, fn, effect);
    return yielded ? [{ acquisition: yielded, origin: effect.origin }] : [];
  });
  // One disposer may end several resources. The one that holds on most firmly speaks for them.
  const firmness = ({ acquisition: it }: (typeof all)[number]): number =>
    (it.once || it.wrapped?.class || (it.byType && !it.callback) ? 0 : 4) +
    (!it.source || rootOf(it.source).kind === 'global' ? 2 : isCreated(rootOf(it.source)) ? 0 : 1);
  const [yields] = all.toSorted((a, b) => firmness(b) - firmness(a));
  return {
    yields: yields ?? (closures.length > 0 ? retentionOf(unit, fn, effects) : undefined),
    keepsResult: NOTHING.keepsResult,
  };
}
