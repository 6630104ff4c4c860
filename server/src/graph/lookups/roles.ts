import type { FunctionFacts, TagName, Variable } from '../../facts/facts.ts';
import { plainSpan } from '../../facts/span.ts';
import { isDirect, type CallEffect, type Effect } from '../../flow/effects/effects.ts';
import { summaryOf } from '../../flow/queries.ts';
import { follow } from '../../flow/trails/trail.ts';
import { unitOf, unitOfClass, type Unit } from '../../flow/trails/unit.ts';
import { isWithin, prefixesOf, variableValue, type Value } from '../../flow/values/values.ts';
import type { Program } from '../../program/program.ts';
import type { ParameterUse, Role } from './lookups.ts';

const TAG_ROLES: Partial<Record<TagName, Role>> = {
  owns: 'takes over',
  borrows: 'borrows',
  retains: 'retains',
  noescape: 'borrows',
};

/** What is done to a value, wherever in a unit it goes. */
interface Treatment {
  readonly releasing: readonly CallEffect[];
  readonly calling: readonly CallEffect[];
  /** Acquisitions that have it as their callback. */
  readonly registering: readonly Effect[];
  /** Acquisitions that have it, or a part of it, as their source. */
  readonly using: readonly Effect[];
}

function treatmentOf(unit: Unit, value: Value): Treatment {
  const { catalog } = unit.program;
  const { calls, holds } = follow(unit, value);
  const isRelease = (call: CallEffect): boolean =>
    catalog.frees(call) ? holds(call.args[0]) : holds(call.receiver) && catalog.says('teardowns', call.name);
  return {
    releasing: calls.filter(isRelease),
    calling: calls.filter((call) => holds(call.callee)),
    registering: unit.acquisitions.filter(({ acquisition }) => holds(acquisition.callback)),
    using: unit.acquisitions.filter(({ acquisition: { source } }) => source && prefixesOf(source).some(holds)),
  };
}

function inferredRole(program: Program, fn: FunctionFacts, value: Value): [Role, Effect] | undefined {
  const unit = unitOf(program, fn);
  const trail = follow(unit, value);
  const isIt = (other: Value | undefined): boolean => other?.key === value.key;
  const own = treatmentOf(unit, value);
  const kept = trail.stores.flatMap(({ keeper, value: stored }) =>
    keeper && isIt(stored) ? [treatmentOf(unitOfClass(program, keeper.class), keeper.place)] : [],
  );
  // The arguments of `new` are the new object's to keep.
  const given = unit.effectsIn(fn).flatMap((call) => {
    const made = call.kind === 'call' && call.site?.isNew && isDirect(call) ? call.frames : [];
    return made.flatMap(({ fn: constructor, args }) => {
      const parameter = constructor.parameters[args.findIndex(isIt)];
      return parameter ? [treatmentOf(unitOf(program, constructor), variableValue(parameter))] : [];
    });
  });
  const all = [own, ...kept, ...given];
  const isNow = (call: CallEffect): boolean => call.fn === fn && [call.callee, call.receiver, call.args[0]].some(isIt);
  // A function that is only kept for later is retained. Plain data that is kept is nobody's concern here.
  const candidates: [Role, Effect | undefined][] = [
    ['releases', own.releasing.find(isNow)],
    ['takes over', trail.owns.find((it) => isIt(it.value))],
    ['takes over', all.flatMap((it) => it.releasing)[0]],
    ['retains', all.flatMap((it) => it.registering)[0]],
    ['retains', summaryOf(program, fn).aboutParameters.find((it) => it.kind === 'defer' && isIt(it.value))],
    ['retains', [own, ...kept].flatMap((it) => it.calling).find((call) => !isWithin(call.fn, fn))],
    ['calls at once', own.calling.find(isNow)],
    ['borrows', all.flatMap((it) => it.using)[0]],
  ];
  return candidates.find((candidate): candidate is [Role, Effect] => candidate[1] !== undefined);
}

export function useOf(program: Program, parameter: Variable): ParameterUse | undefined {
  const { name, scope: fn } = parameter;
  if (name === '') return undefined;
  for (const tag of fn.tags) {
    const role = tag.parameter === parameter.parameter ? TAG_ROLES[tag.name] : undefined;
    if (role) return { name, role, evidence: plainSpan(tag.at ?? parameter.at) };
  }
  const inferred = inferredRole(program, fn, variableValue(parameter));
  return inferred && { name, role: inferred[0], evidence: plainSpan(inferred[1].at) };
}
