import type { FunctionFacts } from '../../facts/facts.ts';
import { contains } from '../../facts/span.ts';
import type { AcquireEffect } from '../../flow/effects/effects.ts';
import { functionsOf } from '../../flow/trails/callbacks.ts';
import { triggersOf } from '../../flow/trails/triggers.ts';
import type { Unit } from '../../flow/trails/unit.ts';
import { isWithin, parameterOf, rootOf, scopeOf } from '../../flow/values/values.ts';
import type { Custody } from './custody.ts';
import { isExecutor, ownerOfCall, ownerOfPromise, ownersAround, type OwnerFacts } from './owners.ts';

/** Whether a callback resolves or rejects the promise that `executor` belongs to. */
export function settles(unit: Unit, { acquisition: { callback } }: AcquireEffect, executor: FunctionFacts): boolean {
  if (callback && parameterOf(callback, executor) !== undefined) return true;
  const isSettler = (fn: FunctionFacts): boolean =>
    unit.effectsIn(fn).some((it) => it.kind === 'call' && parameterOf(it.callee, executor) !== undefined);
  return functionsOf(unit, callback).some(isSettler);
}

/** The owner whose end ought to release a resource. */
export function ownerOfResource(unit: Unit, effect: AcquireEffect, custody: Custody): OwnerFacts {
  const { program } = unit;
  const { fn, acquisition } = effect;
  const around = ownersAround(program, fn);
  const homes = custody.keeps.map(({ place }) => (rootOf(place).kind === 'self' ? undefined : scopeOf(place)));
  const isLocal = homes.every((home) => isWithin(home, fn));
  for (
    let executor: FunctionFacts | undefined = fn;
    executor && acquisition.callback && isLocal;
    executor = executor.parent
  ) {
    if (isExecutor(program, executor) && settles(unit, effect, executor)) return ownerOfPromise(program, executor);
  }
  // A handle that is kept further out belongs to the owner out there.
  const outermost = homes.find((home) => !isWithin(home, fn));
  const holding = homes.includes(undefined)
    ? around.find((it) => it.class)
    : outermost &&
      around.find((it) =>
        it.fn ? isWithin(outermost, it.fn) : it.class && contains(it.class.extent, outermost.extent),
      );
  const [nearest = ownerOfCall(program, fn)] = around;
  const isComputed = triggersOf(unit, fn).some((it) => it.kind === 'call' && it.effect.indirect && !it.effect.loop);
  const isTemporary =
    isLocal &&
    acquisition.callback === undefined &&
    (homes.length > 0 || nearest.owner.kind === 'module') &&
    nearest.fn !== fn &&
    !isComputed &&
    fn.class?.initialiser !== fn;
  if (isTemporary && fn.form !== 'module') return ownerOfCall(program, fn);
  // A module's variable that each instance fills with its own callback holds that instance's resource.
  if (holding?.owner.kind === 'module' && nearest.owner.kind === 'component' && usesOwner(unit, effect, nearest))
    return nearest;
  return holding && (holding.ending !== 'none' || nearest.ending === 'none' || holding.owner.kind === 'module')
    ? holding
    : nearest;
}

export function usesOwner(
  unit: Unit,
  { acquisition: { callback, thisArg } }: AcquireEffect,
  owner: OwnerFacts,
): boolean {
  if (!callback) return false;
  if (thisArg?.kind === 'self' || callback.kind === 'bound' || rootOf(callback).kind === 'self') return true;
  const isOwners = (scope: FunctionFacts | undefined): boolean =>
    owner.fn !== undefined && scope !== undefined && scope.form !== 'module' && isWithin(owner.fn, scope);
  if (callback.kind !== 'function') return isOwners(scopeOf(callback));
  const { fn } = callback;
  const isSelf = (variable: (typeof fn.parameters)[number]): boolean => variable.initial?.kind === 'this';
  const reached = [
    fn,
    ...unit
      .effectsIn(fn)
      .flatMap((it) => (it.kind === 'call' ? it.frames.map((frame) => frame.fn) : []))
      .filter((it) => !it.class),
  ];
  return reached.some(
    (it) =>
      (it.usesThis && it.form === 'arrow') ||
      (it.usesThis && !it.class && it === fn) ||
      [...it.captures].some((variable) => isSelf(variable) || isOwners(variable.scope)),
  );
}
