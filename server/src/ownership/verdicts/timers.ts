import type { FunctionFacts } from '../../facts/facts.ts';
import { contains } from '../../facts/span.ts';
import { atomsOf, type Atom } from '../../flow/effects/conditions.ts';
import { isDirect, type CallEffect, type Effect } from '../../flow/effects/effects.ts';
import { traceOf } from '../../flow/effects/trace.ts';
import { functionsOf, reschedulesItself } from '../../flow/trails/callbacks.ts';
import { rootsOf, scopeRunning, triggersOf } from '../../flow/trails/triggers.ts';
import type { Unit } from '../../flow/trails/unit.ts';
import { isWithin, parameterOf, prefixesOf, scopeOf } from '../../flow/values/values.ts';
import { isGuardedByFlag } from '../owners/end-flags.ts';
import { expectedEnd, runsAtEnd } from '../owners/ends.ts';
import { clearedAtEnd, isField } from '../owners/fields.ts';
import { usesOwner } from '../owners/placement.ts';
import type { Case, Outcome } from './case.ts';
import { bounded, leaked } from './outcomes.ts';

function callsOfCallback({ unit, effect }: Case): CallEffect[] {
  const effects = functionsOf(unit, effect.acquisition.callback).flatMap(unit.effectsIn);
  return effects.filter((it): it is CallEffect => it.kind === 'call' && isDirect(it));
}

/** A timeout that fails some work which takes too long. If nothing clears it, it outlasts work that succeeds. */
export function isDeadline(it: Case): boolean {
  const { callback, model, args } = it.effect.acquisition;
  const delay = args[model?.delay ?? -1];
  if (!delay || !callback || (delay.kind === 'constant' && !delay.value) || it.releases.length > 0) return false;
  const executor = it.owner.owner.kind === 'promise' ? it.owner.fn : undefined;
  const called = [callback, ...callsOfCallback(it).map((call) => call.callee)];
  if (!executor)
    return called.some(
      (callee) => callee.kind === 'member' && callee.name === 'reject' && callee.object.kind !== 'global',
    );
  const positions = called.map((callee) => parameterOf(callee, executor));
  return positions.includes(1) && !positions.includes(0);
}

/** A loop that has no test anywhere on its way round. */
function isEndless({ unit, effect }: Case): boolean {
  const isOnTheWay = (fn: FunctionFacts): boolean => reschedulesItself(unit, { ...effect, fn });
  return (
    atomsOf(effect.when).length === 0 &&
    triggersOf(unit, effect.fn).every(
      (it) => (it.kind !== 'call' && it.kind !== 'later') || it.effect.when === true || !isOnTheWay(it.effect.fn),
    )
  );
}

/** A watchdog, whose callback closes or destroys something. Left running, it may hit whatever comes next. */
function endsSomething(it: Case): boolean {
  const { catalog } = it.unit.program;
  const lists = ['teardowns', 'stops', 'releases'] as const;
  return callsOfCallback(it).some(({ name }) => lists.some((list) => catalog.says(list, name)));
}

/** It fires in the next turn or frame, so there is next to no time for its owner to end. */
export function isImmediate({ effect: { acquisition } }: Case): boolean {
  const delay = acquisition.args[acquisition.model?.delay ?? -1];
  return !acquisition.model?.startedByCall && (delay === undefined || (delay.kind === 'constant' && !delay.value));
}

function isStartedWithOwner({ unit, effect, owner }: Case): boolean {
  const begins = ['constructor', ...(owner.lifecycle?.phases ?? []).flatMap((phase) => phase.begin ?? [])];
  for (let fn: FunctionFacts | undefined = effect.fn; fn && fn !== owner.fn; fn = fn.parent) {
    if (scopeRunning(unit, fn) ?? (fn.class && begins.includes(fn.name ?? ''))) return true;
    // What a field's initialiser only wraps, as in `throttle(…)`, runs later.
    if (
      fn.parent?.form === 'constructor' &&
      triggersOf(unit, fn).every(({ kind }) => kind !== 'call' && kind !== 'callback')
    )
      return false;
  }
  return effect.fn === owner.fn;
}

/** Components start short timers from their handlers all the time, and one that fires late seldom does harm. */
function isPassingUpdate(it: Case): boolean {
  const { owner } = it;
  if (owner.scope) return owner.scope.returnsCleanup !== true && isImmediate(it);
  if (!owner.lifecycle || isStartedWithOwner(it)) return false;
  return owner.fn !== undefined || isImmediate(it) || callsOfCallback(it).length === 0;
}

/** It fires at once, in a phase such as being attached, which the object outlives. */
function isBriefInPhase(it: Case): boolean {
  const { unit, effect, owner } = it;
  const method = expectedEnd(unit, owner, effect)?.method;
  const isFinal = method === owner.owner.ends[0]?.method;
  return !isFinal && isImmediate(it);
}

function isNamedEndFlag({ program }: Unit, { subjects }: Atom): boolean {
  return subjects.some((it) => it.kind === 'member' && program.catalog.says('endFlags', it.name));
}

/** A constructor, or a private step of one. */
function isPartOfConstruction(unit: Unit, fn: FunctionFacts): boolean {
  const isPrivate = (name: string): boolean => unit.owner?.members.get(name)?.isPublic === false;
  const roots = rootsOf(unit, fn).filter((it) => it.kind !== 'entry' || !isPrivate(it.name));
  return roots.length > 0 && roots.every((it) => it.kind === 'entry' && it.name === 'constructor');
}

/**
 * An ordinary method of a plain object puts work off by one turn or frame, or with no thought of cancelling it. If the
 * object ends first, the work does harm only if it goes on, or needs what the teardown has taken away.
 */
function isHarmlessDeferral(it: Case, isStored: boolean): boolean {
  const { unit, effect, owner } = it;
  if (!owner.class || owner.lifecycle || !effect.acquisition.once || isPartOfConstruction(unit, effect.fn))
    return false;
  if (isStored && !isImmediate(it)) return false;
  const callbacks = functionsOf(unit, effect.acquisition.callback);
  const delegates = callsOfCallback(it).flatMap(({ frames }) =>
    frames.map(({ fn }) => fn).filter((fn) => unit.has(fn)),
  );
  return ![...callbacks, ...delegates].some(
    (fn) =>
      unit.effectsIn(fn).some((other) => other.kind === 'acquire' && reschedulesItself(unit, other)) ||
      traceOf(unit.program, fn).uses.some(
        ({ object, optional }) => !optional && isField(object) && clearedAtEnd(unit, object),
      ),
  );
}

function isOnlyAtEnd({ owner, effect }: Case): boolean {
  return owner.owner.ends.some(({ extent }) => extent && contains(extent, effect.at));
}

/** Clearing a flag of an object that is gone does nothing, unless a framework watches the object's fields. */
function onlyResetsFields({ unit, effect, owner }: Case): boolean {
  const effects = functionsOf(unit, effect.acquisition.callback)
    .flatMap(unit.effectsIn)
    .filter((it) => it.kind !== 'exit');
  const isReset = (it: Effect): boolean =>
    it.kind === 'store' &&
    it.value.kind === 'constant' &&
    (it.place.kind === 'variable' || (it.place.kind === 'member' && it.place.object.kind === 'self'));
  return owner.class?.form === 'class' && effects.length > 0 && effects.every(isReset);
}

function setsOnlyOwnVariables({ unit, effect, owner }: Case): boolean {
  const effects = functionsOf(unit, effect.acquisition.callback)
    .flatMap(unit.effectsIn)
    .filter((it) => it.kind !== 'exit');
  const isOwn = (it: Effect): boolean =>
    it.kind === 'store' && it.place.kind === 'variable' && isWithin(it.place.variable.scope, owner.fn ?? effect.fn);
  return !owner.lifecycle && effects.length > 0 && effects.every(isOwn);
}

/** What is particular to timers. Undefined where a timer is judged like anything else that the program keeps alive. */
export function judgeTimer(it: Case): Outcome | undefined {
  const { unit, effect, owner, custody } = it;
  const { once, model } = effect.acquisition;
  const isGuarded = isGuardedByFlag(unit, effect);
  if (!once && !model?.startedByCall) {
    return isGuarded && it.releases.length > 0 ? bounded('It stops itself once its owner has ended.') : undefined;
  }
  if (isGuarded) return bounded('Its callback checks whether its owner has ended.');
  const repeats = reschedulesItself(unit, effect);
  const isStored = custody.keeps.some(
    ({ place }) =>
      scopeOf(place) !== effect.fn &&
      !prefixesOf(place)
        .slice(1)
        .some((whole) => whole.kind === 'element'),
  );
  if (!isStored && !repeats && isDeadline(it)) return leaked(it);
  if (owner.ending === 'none') {
    if (!repeats) return bounded('It fires once.');
    return isEndless(it) ? undefined : bounded('It stops rescheduling itself.');
  }
  if (!repeats && !(isStored && once) && !usesOwner(unit, effect, owner))
    return bounded('It fires once, and does not use its owner.');
  const isUpToCallers = it.occasions.some(({ occasion }) => occasion.kind === 'request') && !endsSomething(it);
  if (owner.ending === 'weak' && isUpToCallers) return undefined;
  if (!repeats && runsAtEnd(unit, effect.fn) && (!isStored || isOnlyAtEnd(it)))
    return bounded('It is part of the teardown.');
  if (!repeats && onlyResetsFields(it)) return leaked(it, true);
  const isDeferral = !repeats && isHarmlessDeferral(it, isStored);
  if (isDeferral && isStored) return leaked(it, true);
  // A loop that looks at its owner's end before each round has one round left at most.
  const isLastRound = repeats && atomsOf(effect.when).some((atom) => isNamedEndFlag(unit, atom));
  if (isLastRound && isImmediate(it)) return leaked(it, true);
  // A method such as `stop` often leaves the object usable, and then a last tick does no harm.
  if (repeats || isStored) return leaked(it, owner.ending === 'weak' && !(repeats ? isEndless(it) : endsSomething(it)));
  if (callsOfCallback(it).some((call) => unit.program.catalog.frees(call)))
    return bounded('It is there to release something else.');

  if (setsOnlyOwnVariables(it)) return bounded('It only sets variables that end with its owner.');
  return leaked(it, isDeferral || owner.ending === 'weak' || isPassingUpdate(it) || isBriefInPhase(it));
}
