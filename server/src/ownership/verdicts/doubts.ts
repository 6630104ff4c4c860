import type { FileFacts, Variable } from '../../facts/facts.ts';
import { contains } from '../../facts/span.ts';
import type { CallExpr } from '../../facts/syntax.ts';
import { atomsOf } from '../../flow/effects/conditions.ts';
import { isDirect, type AcquireEffect, type ExitEffect } from '../../flow/effects/effects.ts';
import { calleeOf, originsOf, teardownsOf } from '../../flow/queries.ts';
import { releasesOf } from '../../flow/trails/releases.ts';
import { follow, mayAlias } from '../../flow/trails/trail.ts';
import { entryNames, isEndEvent, rootsOf } from '../../flow/trails/triggers.ts';
import { unitOf } from '../../flow/trails/unit.ts';
import { callsOf } from '../../flow/values/callers.ts';
import { fieldOf, isNullish, rootOf } from '../../flow/values/values.ts';
import { memo } from '../../program/query.ts';
import { runsAtEnd } from '../owners/ends.ts';
import { lifetimeOf } from '../queries.ts';
import type { Case } from './case.ts';
import { isForgottenSibling } from './siblings.ts';

/** What an ordinary method is given is usually one item of many, which is gone before the object that lists it. */
function isOnPassingItem({ unit, owner, source, lifetime }: Case): boolean {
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
function isSetUpByItsHost({ unit, owner, source, lifetime }: Case): boolean {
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
function isOnPassingSignal({ effect, owner }: Case): boolean {
  return (
    effect.acquisition.label === 'abort' && (owner.class === undefined || effect.fn.class?.initialiser !== effect.fn)
  );
}

/** An object that has only a method such as `stop`, or whose field is emptied in passing, often ends by other means. */
function mayEndByItself({ unit, effect, custody, byType, owner }: Case): boolean {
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

const hasTests = memo((program, facts: FileFacts): boolean =>
  facts.calls.some((call) => call.scope === facts.module && calleeOf(program, call).scope?.tolerant),
);

/** In a test, or in a fixture beside one. */
function isInTest({ unit: { program }, effect }: Case): boolean {
  const facts = program.factsOf(effect.at.file);
  return facts !== undefined && hasTests(program, facts);
}

/**
 * A method such as `stop` often just pauses an object. What it was given, or has made, may be meant to go on, unless
 * the matching `start` began it, or `stop` removes other listeners from the same source.
 */
function mayOutlastStop(it: Case): boolean {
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
function mayEndWithSource(it: Case): boolean {
  if (!it.owner.class || it.owner.lifecycle || it.lifetime !== 'borrowed' || hasRemovedSibling(it)) return false;
  return listenersOnSource(it).some((other) => other.acquisition.label !== 'abort' && isEndEvent(it.unit, other));
}

/** A listener for one event, added in the course of some work, usually gets that event soon. */
function awaitsOneEvent({ unit, effect, owner, lifetime }: Case): boolean {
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
export function isFailureToStart({ effect, trail }: Case, { how, expr, when }: ExitEffect): boolean {
  const awaited = how === 'reject' && expr?.kind === 'await' ? expr.operand : undefined;
  const calls =
    trail?.calls.filter((call) => call.fn === effect.fn && isDirect(call) && trail.holds(call.receiver)) ?? [];
  const [first] = calls.toSorted((a, b) => a.order - b.order);
  const hasFailed =
    first !== undefined &&
    (first.site === awaited ||
      (awaited !== undefined && atomsOf(when).some(({ role, at }) => role === 'failure' && contains(at, first.at))));
  return effect.acquisition.class !== undefined && hasFailed;
}

/** The kinds of leak that real code shows to be harmless too often for a warning. */
export function isDoubtful(it: Case): boolean {
  if (isInTest(it)) return true;
  // That its siblings are removed is the evidence which these kinds lack.
  if (isForgottenSibling(it.unit, it.effect)) return false;
  return (
    isOnPassingItem(it) ||
    isSetUpByItsHost(it) ||
    isOnPassingSignal(it) ||
    mayEndByItself(it) ||
    mayOutlastStop(it) ||
    mayEndWithSource(it) ||
    awaitsOneEvent(it)
  );
}
