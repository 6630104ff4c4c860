import type { FunctionFacts } from '../../facts/facts.ts';
import type { Span } from '../../facts/span.ts';
import type { Expr } from '../../facts/syntax.ts';
import type { Effect } from '../../flow/effects/effects.ts';
import { lineageOf } from '../../flow/queries.ts';
import { triggersOf } from '../../flow/trails/triggers.ts';
import { fieldOf, parameterOf, prefixesOf, type Value } from '../../flow/values/values.ts';
import { runsAtEnd } from '../owners/ends.ts';
import type { Case, Outcome } from './case.ts';
import { unknown } from './outcomes.ts';

/** Other code that reaches into the field and releases what is there. */
function isReleasedFromOutside({ unit: { program }, custody, effect }: Case): boolean {
  const fields = custody.keeps
    .flatMap(({ place }) => fieldOf(place) ?? [])
    .filter((field) => program.isUsedFromOutside(field));
  if (fields.length === 0) return false;
  const { methods = [], functions = [] } = effect.acquisition.release;
  const isField = (expr: Expr | undefined): boolean =>
    expr?.kind === 'member' && expr.object.kind !== 'this' && fields.includes(expr.name ?? '');
  return [...methods, ...functions, ...program.catalog.words('teardowns'), 'close']
    .flatMap((name) => program.callsNamed(name))
    .some(({ callee, args }) => isField(callee.kind === 'member' ? callee.object : undefined) || isField(args[0]));
}

/** A library's base class may end every connection that has this object as its `thisArg`. */
function mayBeEndedByBase({ unit: { program }, effect, owner }: Case): boolean {
  const { listener, thisArg } = effect.acquisition;
  if (!listener?.removeFor || thisArg?.kind !== 'self' || !owner.class) return false;
  const { isOpen, foreignMembers } = lineageOf(program, owner.class);
  return isOpen || [...foreignMembers].some((name) => program.catalog.says('teardowns', name));
}

/** The teardown frees its parts one by one. */
function isTakenApart({ unit, trail, effect }: Case): boolean {
  if (!trail || effect.acquisition.callback) return false;
  const isPart = (value: Value): boolean => prefixesOf(value).slice(1).some(trail.holds);
  return [...unit.callsByName].some(
    ([name, calls]) =>
      unit.program.catalog.says('destroyers', name) &&
      calls.some(({ args, fn }) => args.some(isPart) && runsAtEnd(unit, fn)),
  );
}

/** A call's own object that is still needed afterwards: a part of it is returned, or a closure that is given away uses it. */
function outlivesItsCall({ unit, trail, effect, owner }: Case): Span | undefined {
  if (!trail || owner.owner.kind !== 'call' || effect.acquisition.callback || effect.acquisition.model)
    return undefined;
  const part = unit
    .effectsIn(effect.fn)
    .find(
      (it) =>
        it.kind === 'exit' && it.value?.kind === 'member' && trail.holds(it.value.object) && !effect.acquisition.byType,
    );
  const isGivenAway = (fn: FunctionFacts): boolean =>
    triggersOf(unit, fn).some(({ kind }) => kind === 'escape' || kind === 'returned');
  return (part ?? trail.calls.find(({ fn }) => fn !== effect.fn && isGivenAway(fn)))?.at;
}

/** Where a resource, or the means to release it, goes out of sight. */
export function outOfSight(it: Case): Outcome | undefined {
  const { unit, custody, effect, occasions } = it;
  const { listener, callback } = effect.acquisition;
  // Code that is given a debounced function calls it, and does not cancel it.
  const isOnlyCalled = (other: Effect): boolean =>
    effect.acquisition.model?.startedByCall === true && other.kind !== 'store' && it.owner.ending === 'firm';
  const escape = custody.escapes.find((other) => (!listener || other.kind !== 'store') && !isOnlyCalled(other));
  // What is lent is kept alive only where it is known to have been taken back.
  if (escape && !(effect.acquisition.model?.lent && it.keptAlive === 'yes')) {
    return unknown(
      `It goes into \`${unit.program.quote('to' in escape ? escape.to : escape.at)}\`, which cannot be followed.`,
      escape.at,
    );
  }
  const unseen = occasions.find(({ occasion }) => occasion.kind === 'unknown');
  if (unseen) return unknown('It is released in a callback whose caller cannot be seen.', unseen.release.at);
  if (listener && callback && it.owner.ending === 'none' && parameterOf(callback, effect.fn) !== undefined) {
    return unknown("Its callback is the caller's, who may remove it.", effect.at);
  }
  if (isTakenApart(it)) return unknown('Its owner frees its parts, not the whole.', effect.at);
  const later = outlivesItsCall(it);
  if (later) return unknown('It is still in use after the call that made it.', later);
  if (mayBeEndedByBase(it))
    return unknown('The teardown of a base class, which cannot be seen, may disconnect it.', effect.at);
  if (
    callback?.kind === 'member' &&
    prefixesOf(callback).some((whole) => whole.kind === 'result' && whole.callee.kind !== 'import')
  ) {
    return unknown('Its callback belongs to another object, which may remove it.', effect.at);
  }
  return isReleasedFromOutside(it) ? unknown('Other code reaches into the field that holds it.', effect.at) : undefined;
}
