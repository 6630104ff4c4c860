import type { FunctionFacts } from '../../facts/facts.ts';
import { contains } from '../../facts/span.ts';
import { atomsOf } from '../../flow/effects/conditions.ts';
import { isDirect, type CallEffect, type Effect } from '../../flow/effects/effects.ts';
import { functionsOf, reschedulesItself } from '../../flow/trails/callbacks.ts';
import { triggersOf } from '../../flow/trails/triggers.ts';
import { isWithin, parameterOf, prefixesOf, scopeOf } from '../../flow/values/values.ts';
import { isGuardedByFlag } from '../owners/end-flags.ts';
import { runsAtEnd } from '../owners/ends.ts';
import { usesOwner } from '../owners/placement.ts';
import type { Case, Outcome } from './case.ts';
import { bounded, leaked } from './outcomes.ts';

export function callsOfCallback({ unit, effect }: Case): CallEffect[] {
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
export function isEndless({ unit, effect }: Case): boolean {
  const isOnTheWay = (fn: FunctionFacts): boolean => reschedulesItself(unit, { ...effect, fn });
  return (
    atomsOf(effect.when).length === 0 &&
    triggersOf(unit, effect.fn).every(
      (it) => (it.kind !== 'call' && it.kind !== 'later') || it.effect.when === true || !isOnTheWay(it.effect.fn),
    )
  );
}

function isOnlyAtEnd({ owner, effect }: Case): boolean {
  return owner.owner.ends.some(({ extent }) => extent && contains(extent, effect.at));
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
  const isOwnDebounce = model?.startedByCall === true && owner.owner.kind === 'component';
  if (!repeats && !(isStored && once) && !isOwnDebounce && !usesOwner(unit, effect, owner))
    return bounded('It fires once, and does not use its owner.');
  if (!repeats && runsAtEnd(unit, effect.fn) && (!isStored || isOnlyAtEnd(it)))
    return bounded('It is part of the teardown.');
  if (repeats || isStored) return leaked(it);
  if (callsOfCallback(it).some((call) => unit.program.catalog.frees(call)))
    return bounded('It is there to release something else.');
  return setsOnlyOwnVariables(it) ? bounded('It only sets variables that end with its owner.') : leaked(it);
}
