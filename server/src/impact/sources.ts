// Sources that, for all that can be told, may be gone before their listener matters.
import type { Variable } from '../facts/facts.ts';
import type { CallExpr } from '../facts/syntax.ts';
import { isDirect, type AcquireEffect } from '../flow/effects/effects.ts';
import { calleeOf, originsOf, teardownsOf } from '../flow/queries.ts';
import { releasesOf } from '../flow/trails/releases.ts';
import { follow, mayAlias } from '../flow/trails/trail.ts';
import { entryNames, isEndEvent } from '../flow/trails/triggers.ts';
import { unitOf } from '../flow/trails/unit.ts';
import { callsOf } from '../flow/values/callers.ts';
import { fieldOf, rootOf, type Value } from '../flow/values/values.ts';
import { runsAtEnd } from '../ownership/owners/ends.ts';
import { lifetimeOf } from '../ownership/queries.ts';
import type { Case } from '../ownership/verdicts/case.ts';
import type { Weighed } from './impact.ts';

/** What an ordinary method is given is usually one item of many, which is gone before the object that lists it. */
export function isOnPassingItem({ unit, owner, source, lifetime }: Case): boolean {
  if (!owner.class || !source || lifetime !== 'borrowed') return false;
  const { catalog } = unit.program;
  const given = originsOf(unit, source)
    .map(rootOf)
    .filter(
      (root) =>
        (root.kind === 'variable' && !unit.flowsInto.has(root.key)) ||
        (root.kind === 'variable' && root.variable.scope.class?.initialiser === root.variable.scope),
    );
  return (
    given.length > 0 &&
    given.every((root) => {
      const fn = root.kind === 'variable' ? root.variable.scope : undefined;
      if (
        !fn ||
        fn.class?.initialiser === fn ||
        fn.form === 'setter' ||
        catalog.says('initialisers', fn.name) ||
        catalog.says('attachers', fn.name)
      )
        return false;
      return (
        lifetimeOf(unit, root) === 'borrowed' &&
        !follow(unit, root).holders.some((holder) => holder.kind === 'member' && holder.object.kind === 'self')
      );
    })
  );
}

function isCallbackParameter({ parameter, scope }: Variable): boolean {
  return parameter !== undefined && scope.name === undefined && scope.parent?.form === 'module';
}

/** Every caller of a method such as `setup` gives it either the caller's own source, or one whose life is not known. */
export function isSetUpByItsHost({ unit, owner, source, lifetime }: Case): boolean {
  if (!owner.class || owner.lifecycle || !source || lifetime !== 'borrowed') return false;
  const { program } = unit;
  const given = originsOf(unit, source)
    .map(rootOf)
    .flatMap((root) => (root.kind === 'variable' && !unit.flowsInto.has(root.key) ? [root.variable] : []));
  const outlives = (site: CallExpr, position: number): boolean => {
    const { args, receiver } = calleeOf(program, site);
    const argument = args[position];
    const root = argument && rootOf(argument);
    // Nothing is known of what a plug-in's host gives to its callback.
    if (!argument || (root?.kind === 'variable' && isCallbackParameter(root.variable))) return false;
    const there = lifetimeOf(unitOf(program, site.scope), argument);
    // An object with many such parts lets some of them go earlier.
    const isSolePart = receiver !== undefined && fieldOf(receiver) !== undefined && !receiver.key.includes('[]');
    return there !== 'unknown' && !(there === 'owned' && isSolePart);
  };
  return (
    given.length > 0 &&
    teardownsOf(program, owner.class).pairs.length === 0 &&
    given.every(({ scope, parameter }) => {
      const sites =
        scope.form === 'method' && program.catalog.says('initialisers', scope.name) && callsOf(program, scope);
      return parameter !== undefined && sites && sites.length > 0 && !sites.some((site) => outlives(site, parameter));
    })
  );
}

/** A signal that is passed to one operation is usually made for it. */
export function isOnPassingSignal({ unit, effect, owner }: Case): boolean {
  return (
    unit.program.catalog.says('cancellations', effect.acquisition.label) &&
    (owner.class === undefined || effect.fn.class?.initialiser !== effect.fn)
  );
}

/**
 * A method such as `stop` often just pauses an object. What it was given, or has made, may be meant to go on, unless
 * the matching `start` began it, or `stop` removes other listeners from the same source.
 */
export function mayOutlastStop(it: Case): boolean {
  const { unit, owner, stream, lifetime, effect, occasions } = it;
  if (owner.ending !== 'weak') return false;
  const { class: of, byType, listener } = effect.acquisition;
  const hasOtherEnd = stream !== undefined || occasions.some(({ occasion }) => occasion.kind === 'event');
  if (of !== undefined || (byType && !isDirect(effect)) || (hasOtherEnd && lifetime === 'borrowed')) return true;
  const pairs = owner.class ? teardownsOf(unit.program, owner.class).pairs : [];
  const isPaired = entryNames(unit, effect.fn).some((name) => pairs.some(({ begin }) => begin?.includes(name)));
  return (
    listener !== undefined &&
    owner.class !== undefined &&
    lifetime === 'borrowed' &&
    !isPaired &&
    !hasRemovedSibling(it)
  );
}

function listenersOnSource({ unit, source }: Case): AcquireEffect[] {
  return unit.acquisitions.filter(
    ({ acquisition: other }) => source && other.source && other.callback && mayAlias(unit, source, other.source),
  );
}

function hasRemovedSibling(it: Case): boolean {
  return listenersOnSource(it).some((other) => releasesOf(it.unit, other).some(({ fn }) => runsAtEnd(it.unit, fn)));
}

/** An object that waits for its source's end is usually that source's wrapper, and lives as long. */
export function mayEndWithSource(it: Case): boolean {
  if (!it.owner.class || it.owner.lifecycle || it.lifetime !== 'borrowed' || hasRemovedSibling(it)) return false;
  return listenersOnSource(it).some((other) => other.acquisition.label !== 'abort' && isEndEvent(it.unit, other));
}

/** An element that is looked up, or lies around the owner's own, is most often in the same piece of markup. */
export function isOnNearbyElement({ unit, source, owner }: Case): boolean {
  const { program } = unit;
  const isFound = (value: Value): boolean =>
    value.kind === 'result'
      ? calleeOf(program, value.site).model?.returns === 'part'
      : value.kind === 'member' && program.catalog.says('ancestors', value.name);
  return (
    source !== undefined &&
    (owner.lifecycle !== undefined || owner.scope !== undefined || owner.ending === 'none') &&
    originsOf(unit, source).some(isFound)
  );
}

/** An application gives an object the element to show itself in, and as a rule drops the two together. */
export function isOnGivenElement(it: Weighed): boolean {
  const { unit, effect, lifetime } = it;
  const { listener, label, sourceType } = effect.acquisition;
  const isOnElement =
    listener && (sourceType?.endsWith('Element') === true || unit.program.catalog.says('inputEvents', label));
  return (
    isOnElement === true &&
    lifetime === 'borrowed' &&
    isMadeByApplication(it) &&
    !hasRemovedSibling(it) &&
    it.releases.length === 0
  );
}

export function isInApplication({ unit, effect }: Pick<Case, 'unit' | 'effect'>): boolean {
  return unit.program.factsOf(effect.at.file)?.isApplication === true;
}

/** It is in an application, or in a package of one, whose own code makes it in a way that cannot be followed. */
export function isMadeByApplication(it: Weighed): boolean {
  const { frequency, isSure, witness } = it.count;
  return isInApplication(it) || (frequency === 'open' && !isSure && witness.length > 0);
}
