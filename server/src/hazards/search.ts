import type { FileFacts, FunctionFacts } from '../facts/facts.ts';
import type { CallEffect } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { calleeOf } from '../flow/queries.ts';
import type { Unit } from '../flow/trails/unit.ts';
import type { Value } from '../flow/values/values.ts';
import { runsAtEnd } from '../ownership/owners/ends.ts';
import type { Judgement } from '../ownership/verdicts/case.ts';
import type { Program } from '../program/program.ts';
import type { Hazard } from './hazard.ts';

/** What a search for hazards in one file has to go on. */
export interface Searched {
  readonly program: Program;
  readonly facts: FileFacts;
  readonly judgements: readonly Judgement[];
}

export type Search = (searched: Searched) => Hazard[];

/** A call as it is written in the function, not one that a helper or a library makes for it. */
export type WrittenCall = CallEffect & { readonly site: NonNullable<CallEffect['site']> };

export function writtenCalls(program: Program, fn: FunctionFacts): WrittenCall[] {
  return traceOf(program, fn).effects.filter((it): it is WrittenCall => it.kind === 'call' && it.site !== undefined);
}

/** Whether a call ends its receiver for good: a teardown, or what a model names for that kind of handle. */
export function isFinalCall(program: Program, { name, site }: CallEffect): boolean {
  const { catalog } = program;
  if (catalog.says('teardowns', name)) return true;
  const identity = site && catalog.mayRelease(name) ? calleeOf(program, site).identity : undefined;
  const [model] =
    identity?.container === undefined ? [] : catalog.handles.matching({ ...identity, name: identity.container });
  return model?.release.methods?.[0] === name && !model.startedBy && !model.restarts;
}

/** The call with which an end tears down what this field holds. */
export function tornDownAtEnd(unit: Unit, field: Value): CallEffect | undefined {
  return unit
    .on(field)
    .find(
      (it): it is CallEffect =>
        it.kind === 'call' && it.receiver?.key === field.key && isFinalCall(unit.program, it) && runsAtEnd(unit, it.fn),
    );
}
