import type { ClassFacts, FunctionFacts } from '../facts/facts.ts';
import { atomsOf } from '../flow/effects/conditions.ts';
import type { Use } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { descendantsOf, findMember } from '../flow/values/members.ts';
import { nameOfFunction } from '../flow/values/names.ts';
import { parameterOf, type Value } from '../flow/values/values.ts';
import { isField } from '../ownership/owners/fields.ts';
import type { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import { writtenCalls, type Search, type WrittenCall } from './search.ts';

/** When a class's constructor first sets each field, by the order of its effects. */
function firstAssignments(program: Program, { initialiser }: ClassFacts): Map<string, number> {
  const orders = new Map<string, number>();
  for (const it of initialiser ? traceOf(program, initialiser).effects : []) {
    if (it.kind === 'store' && isField(it.place) && !orders.has(it.place.name)) orders.set(it.place.name, it.order);
  }
  return orders;
}

/** The first read through a field of the object, on every path, that `isUnset` and that the function has not set. */
function earlyRead(
  program: Program,
  fn: FunctionFacts,
  isObject: (value: Value) => boolean,
  isUnset: (field: string) => boolean,
): Use | undefined {
  const { uses, effects } = traceOf(program, fn);
  return uses.find(({ object, optional, when, awaits, order }) => {
    if (object.kind !== 'member' || optional || awaits > 0 || !isObject(object.object) || !isUnset(object.name))
      return false;
    return (
      atomsOf(when).length === 0 &&
      !effects.some(
        (it) =>
          it.order < order &&
          ((it.kind === 'store' && it.place.key === object.key) ||
            (it.kind === 'call' && it.receiver?.key === object.object.key)),
      )
    );
  });
}

function report(program: Program, call: WrittenCall, reader: FunctionFacts, use: Use | undefined): Hazard[] {
  if (use?.object.kind !== 'member') return [];
  const detail = { kind: 'read-early', field: use.object.name, reader: nameOfFunction(program, reader) } as const;
  return [hazard(call.at, detail, [{ at: use.at, text: 'it is read here' }])];
}

function throughOverride(program: Program, of: ClassFacts, call: WrittenCall): Hazard[] {
  return descendantsOf(program, of).flatMap((heir) => {
    const override = heir.members.get(call.name);
    if (!override?.fn || override.isField) return [];
    const late = firstAssignments(program, heir);
    const isUnset = (field: string): boolean =>
      late.has(field) && findMember(program, of, field) === undefined && !firstAssignments(program, of).has(field);
    return report(
      program,
      call,
      override.fn,
      earlyRead(program, override.fn, (it) => it.kind === 'self', isUnset),
    );
  });
}

function throughPublishing(program: Program, of: ClassFacts, call: WrittenCall): Hazard[] {
  const [frame] = call.frames;
  const position = call.args.findIndex((argument) => argument.kind === 'self');
  if (!frame || (position < 0 && call.receiver?.kind !== 'self') || frame.fn.isAsync) return [];
  const orders = firstAssignments(program, of);
  const setByHelper = writtenCalls(program, call.fn).some(
    (other) => other.order < call.order && other.receiver?.kind === 'self',
  );
  const isUnset = (field: string): boolean =>
    (orders.get(field) ?? 0) > call.order && !setByHelper && (!of.base || of.members.has(field));
  const isObject = (it: Value): boolean => (position < 0 ? it.kind === 'self' : parameterOf(it, frame.fn) === position);
  return report(program, call, frame.fn, earlyRead(program, frame.fn, isObject, isUnset));
}

export const earlyReads: Search = ({ program, facts }) =>
  facts.classes.flatMap((of) =>
    (of.initialiser ? writtenCalls(program, of.initialiser) : []).flatMap((call) =>
      [
        ...(call.receiver?.kind === 'self' ? throughOverride(program, of, call) : []),
        ...throughPublishing(program, of, call),
      ].slice(0, 1),
    ),
  );
