import type { FunctionFacts } from '../../facts/facts.ts';
import type { ListenerModel } from '../../models/model.ts';
import type { Program } from '../../program/program.ts';
import type { Effect } from '../effects/effects.ts';
import { traceOf } from '../effects/trace.ts';
import { calleeOf, listenerModelOf } from '../queries.ts';
import { functionsUnder } from '../trails/unit.ts';
import type { Callee } from '../values/callees.ts';
import { methodsOf } from '../values/members.ts';
import { fieldOf, parameterOf, prefixesOf } from '../values/values.ts';

function ownEffects(program: Program, fn: FunctionFacts): Effect[] {
  return functionsUnder(fn).flatMap((it) => traceOf(program, it).effects);
}

function takesOut(program: Program, effect: Effect, field: string): boolean {
  if (effect.kind === 'store') return fieldOf(effect.place) === field && fieldOf(effect.value) === field;
  const drops =
    effect.kind === 'call' &&
    effect.site &&
    effect.receiver &&
    fieldOf(effect.receiver) === field &&
    calleeOf(program, effect.site).model?.drops;
  return drops === 'some' || drops === 'inPlace';
}

function changes(program: Program, effect: Effect, field: string): boolean {
  if (effect.kind === 'store')
    return (
      (effect.assignment !== undefined && effect.place.depth === 1 && fieldOf(effect.place) === field) ||
      (fieldOf(effect.place) === field && effect.place.kind === 'member' && effect.place.name === 'length')
    );
  if (effect.kind === 'drop') return fieldOf(effect.collection) === field;
  const onField =
    effect.kind === 'call' && effect.receiver && fieldOf(effect.receiver) === field ? effect.site : undefined;
  return onField !== undefined && calleeOf(program, onField).model?.drops !== undefined;
}

function callsElements(program: Program, effect: Effect, field: string): boolean {
  if (effect.kind !== 'call' || fieldOf(effect.callee) !== field) return false;
  if (prefixesOf(effect.callee)[0]?.kind === 'element') return true;
  const [each] = effect.site && calleeOf(program, effect.site).model?.each !== undefined ? effect.args : [];
  return (
    each?.kind === 'function' &&
    traceOf(program, each.fn).effects.some((it) => it.kind === 'call' && parameterOf(it.callee, each.fn) === 0)
  );
}

export function inferListenerModel(program: Program, fn: FunctionFacts): ListenerModel | undefined {
  const callback = fn.parameters.length - 1;
  const { class: of, name } = fn;
  if (
    of?.form !== 'class' ||
    name === undefined ||
    callback < 0 ||
    callback > 1 ||
    fn.returns.some((it) => it.kind !== 'this')
  )
    return undefined;
  const [field] = traceOf(program, fn).effects.flatMap((it) => {
    if (it.kind !== 'call' || !it.site || !it.receiver) return [];
    const stored = it.args[calleeOf(program, it.site).model?.stores ?? -1];
    return stored && parameterOf(stored, fn) === callback ? (fieldOf(it.receiver) ?? []) : [];
  });
  if (field === undefined) return undefined;
  const methods = methodsOf(program, of);
  const removers = methods.filter(
    (it) =>
      it !== fn &&
      it.parameters.length === callback + 1 &&
      ownEffects(program, it).some((effect) => takesOut(program, effect, field)),
  );
  const isDispatched = methods.some((it) =>
    ownEffects(program, it).some((effect) => callsElements(program, effect, field)),
  );
  // A list that nothing shortens or replaces keeps its listeners for good.
  const isForGood = (): boolean =>
    !methods.some(
      (it) => it !== of.initialiser && ownEffects(program, it).some((effect) => changes(program, effect, field)),
    );
  if (!isDispatched || (removers.length === 0 && !isForGood())) return undefined;
  return {
    api: { name },
    remove: removers.map((it) => it.name ?? ''),
    callback,
    ...(callback === 1 && { event: 0 }),
  };
}

export function inferredListener(program: Program, { frames: [frame], args }: Callee): ListenerModel | undefined {
  const last = args.at(-1);
  const mayBeCallback =
    last?.kind === 'function' || last?.kind === 'bound' || (last?.kind === 'member' && last.object.kind === 'self');
  return frame && mayBeCallback ? listenerModelOf(program, frame.fn) : undefined;
}
