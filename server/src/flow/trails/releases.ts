import type { ListenerModel, Release } from '../../models/model.ts';
import { bare } from '../../program/catalog.ts';
import { isDirect, type AcquireEffect, type Acquisition, type CallEffect, type Effect } from '../effects/effects.ts';
import { calleeOf, originsOf, releaseOfClass } from '../queries.ts';
import { callbackPosition, optionOf } from '../values/arguments.ts';
import { propertyOf } from '../values/substitution.ts';
import {
  GLOBAL_OBJECT,
  globalValue,
  isCreated,
  isNullish,
  isPlace,
  placeIn,
  rootOf,
  type Value,
} from '../values/values.ts';
import { callsWith, isDefinite } from './call-index.ts';
import { coversEvent } from './event-names.ts';
import { follow, mayAlias, type Trail } from './trail.ts';
import { unitMemo, type Unit } from './unit.ts';

/** The parts of a removal that must agree with its registration. */
export type Aspect = 'source' | 'event' | 'callback' | 'capture' | 'thisArg';

export function releaseOf(unit: Unit, acquired: Acquisition): Release {
  return acquired.class ? releaseOfClass(unit.program, acquired.class) : acquired.release;
}

export function isReleaseOf(unit: Unit, trail: Trail, release: Release, call: CallEffect): boolean {
  const { name, receiver } = call;
  if (trail.holds(call.callee)) return release.call === true || call.callee.kind === 'function';
  if (release.functions?.includes(name) && trail.holds(call.args[0])) return true;
  if (!receiver) return false;
  if (trail.holds(receiver))
    return /^\[Symbol\.(asyncD|d)ispose]$/.test(name) || (release.methods?.includes(name) ?? false);
  // A teardown on a part, such as a stream's tracks.
  const isOnPart = isPlace(receiver) && trail.holds(receiver.object);
  return isOnPart && (release.methods?.includes(name) === true || unit.program.catalog.says('teardowns', name));
}

function differ(unit: Unit, a: Value, b: Value): boolean {
  if (mayAlias(unit, a, b)) return false;
  const [first, second] = [originsOf(unit, a), originsOf(unit, b)];
  return [...first, ...second].every((origin) => isDefinite(unit, origin));
}

function sourcesDiffer(unit: Unit, a: Value, b: Value): boolean {
  if (mayAlias(unit, a, b)) return false;
  const [first, second] = [originsOf(unit, a), originsOf(unit, b)];
  const isParticular = (origin: Value): boolean =>
    origin.kind === 'made' ||
    origin.kind === 'global' ||
    (origin.kind === 'member' && origin.object.kind === 'global') ||
    (origin.kind === 'result' && calleeOf(unit.program, origin.site).model?.returns === 'kept');
  const isKnown = (origins: readonly Value[]): boolean =>
    origins.some(isParticular) &&
    origins.every((it) => isParticular(it) || it.kind === 'constant' || unit.flowsInto.has(it.key));
  // Two properties of one object, such as two of a model's signals.
  const areSiblings =
    a.kind === 'member' &&
    b.kind === 'member' &&
    a.name !== b.name &&
    a.object.kind !== 'self' &&
    mayAlias(unit, a.object, b.object);
  return areSiblings || (isKnown(first) && isKnown(second));
}

function callbacksDiffer(unit: Unit, added: Value, removed: Value): boolean {
  if (mayAlias(unit, added, removed)) return false;
  // A function made in the very call, and kept nowhere, equals nothing else.
  const isLoose = (value: Value): boolean =>
    (value.kind === 'function' || value.kind === 'bound') && follow(unit, value).stores.length === 0;
  // Nor can a function that a call makes be what that call was given.
  const wraps =
    added.kind === 'function' &&
    removed.kind === 'variable' &&
    removed.variable.parameter !== undefined &&
    !removed.variable.reassigned &&
    added.fn.captures.has(removed.variable);
  return wraps || isLoose(added) || isLoose(removed) || differ(unit, added, removed);
}

function captureOf(unit: Unit, options: Value | undefined): boolean | undefined {
  if (!options) return false;
  const flags = originsOf(unit, options).flatMap((origin) => {
    if (origin.kind !== 'object') return unit.flowsInto.has(origin.key) ? [] : [origin];
    const isWhole = origin.site.properties.every(({ name }) => name !== undefined);
    return [propertyOf(unit.program, origin, 'capture') ?? (isWhole ? undefined : origin)];
  });
  const known = new Set(
    flags.map((flag) => (flag === undefined ? false : flag.kind === 'constant' ? Boolean(flag.value) : undefined)),
  );
  return known.size === 1 ? [...known][0] : undefined;
}

/** An emitter that has no types may be of any library. */
function mayHaveNamespaces({ sourceType }: Acquisition, model: ListenerModel): boolean {
  return model.namespaced === true || (model.paired === true && sourceType === undefined);
}

/** Where a removal certainly disagrees with a registration. What cannot be told is taken to agree. */
export function disagreements(unit: Unit, added: Acquisition, model: ListenerModel, call: CallEffect): Aspect[] {
  const at = (position: number | undefined): Value | undefined =>
    position === undefined ? undefined : call.args[position];
  const [event, callback, thisArg] = [at(model.event), at(callbackPosition(model, call.args)), at(model.thisArg)];
  const aspects: Aspect[] = [];
  const source = call.receiver ?? GLOBAL_OBJECT;
  if (added.source && sourcesDiffer(unit, added.source, source)) aspects.push('source');
  const isCovered = added.event && event && mayHaveNamespaces(added, model) && coversEvent(unit, event, added.event);
  if (added.event && event && !isCovered && differ(unit, added.event, event)) aspects.push('event');
  if (added.callback && callback && callbacksDiffer(unit, added.callback, callback)) aspects.push('callback');
  // Without a callback, `off` removes them all, but only from a source that is known to be the same.
  if (!callback && added.source && !mayAlias(unit, added.source, source)) aspects.push('source', 'callback');
  if (model.options !== undefined && model.ignoresRepeats) {
    const [wanted, given] = [captureOf(unit, added.options), captureOf(unit, at(model.options))];
    if (wanted !== undefined && given !== undefined && wanted !== given) aspects.push('capture');
  }
  const needsThis = model.thisArg !== undefined && model.removeFor !== undefined && callback !== undefined;
  if (needsThis && (added.thisArg && thisArg ? differ(unit, added.thisArg, thisArg) : added.thisArg !== thisArg))
    aspects.push('thisArg');
  return aspects;
}

export function callsNamed(unit: Unit, names: readonly string[] | undefined): CallEffect[] {
  return (names ?? []).flatMap((name) => unit.callsByName.get(name) ?? []);
}

/** A helper's own removal is about whatever it is given. Each of its calls has its own copy, which says what that is. */
export function isGeneric(call: CallEffect, position: number): boolean {
  const callback = call.args[position];
  return (
    isDirect(call) &&
    callback?.kind === 'variable' &&
    callback.variable.parameter !== undefined &&
    callback.variable.scope.name !== undefined
  );
}

function removalsOf(unit: Unit, effect: AcquireEffect, model: ListenerModel): Effect[] {
  const added = effect.acquisition;
  const { source, event, thisArg, callback } = added;
  if (!source) return [];
  if (model.slot) {
    const place = source.kind === 'global' ? globalValue(added.label ?? '') : placeIn(source, added.label);
    const stores = unit.effects.filter(
      (it) => it.kind === 'store' && it.at !== effect.at && 'name' in it.place && it.place.name === added.label,
    );
    return stores.filter(
      (it) =>
        it.kind === 'store' &&
        it.value.key !== callback?.key &&
        (isNullish(it.value) || it.fn !== effect.fn) &&
        (it.place.key === place.key || (it.place.kind === 'member' && mayAlias(unit, it.place.object, source))),
    );
  }
  const isAboutIt = (call: CallEffect): boolean => {
    const removed = call.args[callbackPosition(model, call.args)];
    if (!callback || !removed || removed.key === callback.key) return true;
    if (isGeneric(call, model.callback) && unit.flowsInto.has(removed.key) && rootOf(callback).kind !== 'variable')
      return false;
    // What cannot be told is taken to agree, but something must be known to.
    const given = model.event === undefined ? undefined : call.args[model.event];
    const isSameEvent =
      event !== undefined && given !== undefined && mayAlias(unit, event, given) && !isCreated(rootOf(source));
    return isSameEvent || mayAlias(unit, callback, removed) || mayAlias(unit, source, call.receiver ?? GLOBAL_OBJECT);
  };
  return [
    ...model.remove
      .flatMap((name) =>
        callsWith(unit, name, [
          [mayHaveNamespaces(added, model) ? undefined : model.event, event],
          [model.callbackIsLast ? undefined : model.callback, callback],
        ]),
      )
      .filter((call) => isAboutIt(call) && disagreements(unit, added, model, call).length === 0),
    ...callsNamed(unit, model.removeAll).filter(({ receiver, args: [only] }) => {
      return (
        receiver !== undefined && mayAlias(unit, receiver, source) && !(only && event && differ(unit, only, event))
      );
    }),
    ...callsNamed(unit, model.removeFor).filter(({ args }) => {
      return args.some((it) =>
        [thisArg ?? callback, isPlace(source) ? source.object : source].some(
          (part) => part && mayAlias(unit, it, part),
        ),
      );
    }),
  ];
}

/** Removals by a method of another shape than the registration's. */
function removalsByOtherNames(unit: Unit, { listener, model, source, event, callback }: Acquisition): CallEffect[] {
  const isSame = (a: Value | undefined, b: Value | undefined): boolean =>
    a !== undefined && b !== undefined && mayAlias(unit, a, b);
  return callsNamed(unit, (listener ?? model)?.removedBy).filter(
    ({ receiver, args }) =>
      isSame(receiver, source) &&
      (args.length === 0 || args.some((it) => isSame(it, callback)) || (args.length === 1 && isSame(args[0], event))),
  );
}

/** The options that it is made with, or started with. */
function optionsOf(unit: Unit, { options, model, handle }: Acquisition): Value[] {
  const trail = model?.options === 'any' && model.startedBy && handle ? follow(unit, handle) : undefined;
  const starts = trail?.calls.filter(({ receiver, name }) => trail.holds(receiver) && model?.startedBy?.includes(name));
  return [...(options ? [options] : []), ...(starts ?? []).flatMap(({ args }) => args)];
}

/** The controller whose signal ends a registration, or the signal itself where it comes from elsewhere. */
export function signalOf(unit: Unit, acquired: Acquisition): Value | undefined {
  for (const origin of optionsOf(unit, acquired).flatMap((it) => originsOf(unit, it))) {
    const signal = optionOf(unit.program, origin, 'signal');
    if (!signal || isNullish(signal)) continue;
    const read = originsOf(unit, signal).find(
      (it) => it.kind === 'member' && bare(it.name) === 'signal' && it.object.kind !== 'self',
    );
    return read?.kind === 'member' ? read.object : signal;
  }
  return undefined;
}

export function firingsOf(unit: Unit, notifier: Value, names: readonly string[]): CallEffect[] {
  return callsNamed(unit, names).filter(({ receiver }) => receiver !== undefined && mayAlias(unit, receiver, notifier));
}

/** Every effect in the unit that ends the resource, wherever and whenever it runs. */
export const releasesOf = unitMemo((unit, effect: AcquireEffect): Effect[] => {
  const acquired = effect.acquisition;
  const { handle, listener } = acquired;
  const releases = listener ? removalsOf(unit, effect, listener) : [];
  releases.push(...removalsByOtherNames(unit, acquired));
  if (handle) {
    const trail = follow(unit, handle);
    const release = trail.calls.length > 0 ? releaseOf(unit, acquired) : {};
    releases.push(...trail.calls.filter((call) => isReleaseOf(unit, trail, release, call)));
  }
  const { callback, model } = acquired;
  if (model?.stream && callback) {
    // Without types, `subscribe(listener)` may be half of a pair whose other half is `unsubscribe(listener)`.
    const byListener = callsNamed(unit, model.release.methods).filter(
      ({ args: [first] }) => first && mayAlias(unit, first, callback),
    );
    releases.push(...byListener);
  }
  const controller = signalOf(unit, acquired);
  if (controller) releases.push(...firingsOf(unit, controller, ['abort']));
  return releases;
});
