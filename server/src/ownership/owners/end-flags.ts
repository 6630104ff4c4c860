import type { FunctionFacts } from '../../facts/facts.ts';
import { atomsOf, type Atom } from '../../flow/effects/conditions.ts';
import type { AcquireEffect, Moment } from '../../flow/effects/effects.ts';
import { traceOf } from '../../flow/effects/trace.ts';
import { functionsOf } from '../../flow/trails/callbacks.ts';
import { Unit, unitMemo, type Flow } from '../../flow/trails/unit.ts';
import { memberOf } from '../../flow/values/substitution.ts';
import { prefixesOf, rootOf, type Value } from '../../flow/values/values.ts';
import { runsAtEnd } from './ends.ts';

/** Whether a place tells that its owner has ended: an end changes it, or its name says so. */
export const isEndFlag = unitMemo((unit, value: Value): boolean => {
  const named = value.kind === 'result' ? value.callee : value;
  if ('name' in named && unit.program.catalog.says('endFlags', named.name)) return true;
  const getter =
    named.kind === 'member' && named.object.kind === 'self'
      ? named.object.class.members.get(named.name)?.fn
      : undefined;
  const read = getter
    ? traceOf(unit.program, getter).uses.flatMap((use) =>
        use.object.kind === 'self' ? [memberOf(unit.program, use.object, use.name)] : [],
      )
    : [];
  const isSetAtEnd = ({ store }: Flow): boolean =>
    store !== undefined && store.assignment?.declares !== true && runsAtEnd(unit, store.fn);
  return [...prefixesOf(named), ...read].some((place) => unit.flowsInto.get(place.key)?.some(isSetAtEnd));
});

export function testsEndFlag(unit: Unit, atom: Atom): boolean {
  return atom.subjects.some((subject) => subject.kind !== 'constant' && isEndFlag(unit, subject));
}

/** Whether what a function does in the end, it does only after a look at such a place. */
function checksEndFlag(unit: Unit, fn: FunctionFacts, depth: number): boolean {
  const { effects, uses } = traceOf(unit.program, fn);
  const isChecked = (moment: Pick<Moment, 'when'>): boolean =>
    atomsOf(moment.when).some((atom) => testsEndFlag(unit, atom));
  const deeds = effects.filter(
    (it) =>
      (it.kind === 'call' && !it.site?.isNew && rootOf(it.callee).kind !== 'global') ||
      (it.kind === 'store' && it.assignment?.declares === false && it.value.kind !== 'constant'),
  );
  const firstCheck = effects.findIndex(isChecked);
  // A delegate that looks only after it has done its work is not guarded.
  if (firstCheck >= 0 && deeds.filter((it) => effects.indexOf(it) < firstCheck).length * 2 <= deeds.length) return true;
  if (uses.some((use) => use.optional && isEndFlag(unit, use.object))) return true;
  const delegates = deeds.map((it) => (it.kind === 'call' ? it.frames[0]?.fn : undefined));
  return (
    depth > 0 && deeds.length > 0 && delegates.every((it) => it && unit.has(it) && checksEndFlag(unit, it, depth - 1))
  );
}

/** Whether the callback, or the methods that it delegates to, first look at whether the owner has ended. */
export function isGuardedByFlag(unit: Unit, effect: AcquireEffect): boolean {
  return functionsOf(unit, effect.acquisition.callback).some((fn) => checksEndFlag(unit, fn, 1));
}
