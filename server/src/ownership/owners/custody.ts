import type { ClassFacts } from '../../facts/facts.ts';
import type { Effect, PassEffect, StoreEffect } from '../../flow/effects/effects.ts';
import { calleeOf, componentOf, lineageOf, originsOf } from '../../flow/queries.ts';
import { isReleaseOf } from '../../flow/trails/releases.ts';
import { follow, type Trail } from '../../flow/trails/trail.ts';
import { isLibraryStore, triggersOf } from '../../flow/trails/triggers.ts';
import { unitOfClass, type Unit } from '../../flow/trails/unit.ts';
import { findMember } from '../../flow/values/members.ts';
import {
  fieldOf,
  isPlace,
  isWithin,
  MAX_DEPTH,
  prefixesOf,
  rootOf,
  scopeOf,
  type Value,
} from '../../flow/values/values.ts';
import type { Release } from '../../models/model.ts';
import type { Program } from '../../program/program.ts';

/** Who else comes to hold a handle. */
export interface Custody {
  /** To something that releases it. `holder` is that thing, where it is known. */
  readonly handOvers: readonly { readonly effect: StoreEffect | PassEffect; readonly holder: Value | undefined }[];
  readonly returns: readonly Effect[];
  /** Into code or objects that cannot be followed. */
  readonly escapes: readonly Effect[];
  /** Into the fields, variables and collections of its own unit. */
  readonly keeps: readonly StoreEffect[];
  /** The `keeps` of the handle itself, not of something that contains it. */
  readonly places: readonly StoreEffect[];
}

/** Stores hand over to stores a few levels deep at most. */
const MAX_KEEPERS = 3;

/** What a class does with whatever is put in one of its places. */
function fateIn(
  program: Program,
  keeper: ClassFacts,
  place: Value,
  release: Release,
  depth: number,
): 'released' | 'lost' | 'kept' {
  const unit = unitOfClass(program, keeper);
  const trail = follow(unit, place);
  const isRelease = (name: string): boolean => program.catalog.says('teardowns', name);
  if (
    trail.owns.length > 0 ||
    trail.calls.some(
      (call) => isReleaseOf(unit, trail, release, call) || (trail.holds(call.receiver) && isRelease(call.name)),
    )
  ) {
    return 'released';
  }
  const passedOn = trail.stores.flatMap((store) => store.keeper ?? []);
  const fates =
    depth < MAX_KEEPERS ? passedOn.map((next) => fateIn(program, next.class, next.place, release, depth + 1)) : [];
  if (fates.includes('released')) return 'released';
  const field = fieldOf(place);
  const isOpen =
    field !== undefined && keeper.members.get(field)?.isPublic !== false && program.isUsedFromOutside(field);
  return isOpen || trail.escapes.length > 0 || trail.returns.length > 0 || passedOn.length > 0 ? 'lost' : 'kept';
}

/** A literal, a collection or a ref: storing into one hands nothing to other code. */
function isPlainData(unit: Unit, object: Value, isCollection: boolean, depth = 0): boolean {
  if (object.kind === 'self') return true;
  // A structure that is filled from its own parts has no end of origins.
  if (depth > MAX_DEPTH) return false;
  const origins = originsOf(unit, object).filter((it) => it.kind !== 'constant' && !unit.flowsInto.has(it.key));
  return origins.every((origin) => {
    if (origin.kind === 'object' || origin.kind === 'array') return true;
    if (origin.kind === 'made')
      return isCollection || typeof calleeOf(unit.program, origin.site).model?.returns === 'object';
    if (origin.kind === 'variable') return origin.variable.parameter === undefined;
    return (
      isPlace(origin) &&
      isPlainData(unit, origin.object, origin.kind === 'element', depth + 1) &&
      (isCollection || origin.kind === 'element' || unit.program.catalog.words('stateMembers').includes(origin.name))
    );
  });
}

function isOwnPlace(unit: Unit, place: Value): boolean {
  if (!isPlace(place)) return place.kind === 'variable' || place.kind === 'object';
  if (
    place.kind === 'member' &&
    place.object.kind === 'self' &&
    !findMember(unit.program, place.object.class, place.name)
  ) {
    // It may be a setter of a library's base class.
    const { foreignMembers, isOpen } = lineageOf(unit.program, place.object.class);
    if (
      foreignMembers.has(place.name) ||
      (isOpen && !place.name.startsWith('_') && /\.tsx?$/.test(place.object.class.at.file))
    )
      return false;
  }
  return rootOf(place).kind !== 'global' && isPlainData(unit, place.object, place.kind === 'element');
}

/** The platform reads a URL from `link.href`, and never releases it. */
function isPlatformProperty({ assignment }: StoreEffect): boolean {
  return assignment?.target.kind === 'member' && assignment.target.declaration?.from === 'dom';
}

/** `super.name = …` can only mean a setter. */
function isToSuper({ assignment }: StoreEffect): boolean {
  const object = assignment?.target.kind === 'member' ? assignment.target.object : undefined;
  return object?.kind === 'this' && object.isSuper;
}

/** What a callback of `forEach`, a timer or a listener returns goes nowhere, or where the model says. */
function returnsToNobody(unit: Unit, { fn }: Effect): boolean {
  const triggers = triggersOf(unit, fn);
  return (
    triggers.length > 0 &&
    triggers.every(
      (it) =>
        it.kind === 'callback' ||
        it.kind === 'render' ||
        it.kind === 'scope' ||
        (it.kind === 'call' && it.effect.indirect),
    )
  );
}

export function custodyOf(unit: Unit, trail: Trail, release: Release, acquiredIn: Effect['fn'] | undefined): Custody {
  const handOvers: Custody['handOvers'][number][] = trail.owns.map((effect) => ({ effect, holder: effect.holder }));
  // Markup is lent an object, and is given a function to call.
  const escapes: Effect[] = [
    ...trail.escapes.filter((it) => it.kind !== 'render' || release.call === true),
    ...trail.defers.filter((it) => it.until !== 'end'),
  ];
  const keeps: StoreEffect[] = [];
  for (const store of trail.stores) {
    const { keeper, place } = store;
    if (keeper) {
      const fate = fateIn(unit.program, keeper.class, keeper.place, release, 0);
      if (fate === 'released') handOvers.push({ effect: store, holder: keeper.object });
      else if (fate === 'lost') escapes.push(store);
    } else if (isLibraryStore(unit, place)) handOvers.push({ effect: store, holder: prefixesOf(place)[1] });
    else if ((isOwnPlace(unit, place) && !isToSuper(store)) || isPlatformProperty(store)) keeps.push(store);
    else escapes.push(store);
  }
  // Returning what a field holds only lends it.
  const isField = keeps.some(({ place }) => rootOf(place).kind === 'self');
  const returned = trail.returns.map(({ exit }) => exit).filter((exit) => !returnsToNobody(unit, exit));
  const isLent = (fn: Effect['fn']): boolean =>
    keeps.some(
      ({ place, value }) =>
        trail.holds(value) &&
        (!isWithin(scopeOf(place), fn) ||
          (componentOf(unit.program, fn) !== undefined && release.call !== true && place.kind === 'member')),
    );
  const returns = isField
    ? []
    : returned
        .filter(({ fn }) => !isLent(fn))
        .filter(({ fn }) => isWithin(acquiredIn, fn) || (acquiredIn && isWithin(fn, acquiredIn)));
  return { handOvers, returns, escapes, keeps, places: keeps.filter(({ value }) => trail.holds(value)) };
}
