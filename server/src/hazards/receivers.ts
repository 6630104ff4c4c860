import type { ClassFacts, FunctionFacts } from '../facts/facts.ts';
import type { Expr } from '../facts/syntax.ts';
import { isDirect } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { calleeOf, effectsOf, lifecycleOf, lineageOf, summaryOf } from '../flow/queries.ts';
import { functionsOfClass } from '../flow/trails/unit.ts';
import { identityOf, methodOf } from '../flow/values/callees.ts';
import { placeOf } from '../flow/values/evaluate.ts';
import { descendantsOf, findMember } from '../flow/values/members.ts';
import { nameOfClass } from '../flow/values/names.ts';
import { parameterOf, type Value } from '../flow/values/values.ts';
import type { Program } from '../program/program.ts';
import { memo } from '../program/query.ts';
import { hazard, type Hazard } from './hazard.ts';
import { writtenCalls, type Search, type WrittenCall } from './search.ts';

/** The methods that a class rebinds, or all of them where it hands itself to a binder or assigns by a computed key. */
const boundMethods = memo((program, of: ClassFacts): ReadonlySet<string> | 'all' => {
  const names = new Set<string>();
  const isBinder = (expr: Expr): boolean =>
    program.catalog.says('binders', identityOf(program, expr.kind === 'call' ? expr.callee : expr).name);
  for (const relative of [...lineageOf(program, of).classes, ...descendantsOf(program, of)]) {
    // A decorator that no model knows may do anything to its class.
    const lifecycle = lifecycleOf(program, relative);
    if (
      relative.decorators.some(isBinder) ||
      (relative.form === 'class' && lifecycle?.bindsMethods) ||
      (relative.decorators.length > 0 && !lifecycle && lineageOf(program, relative).isOpen)
    )
      return 'all';
    // The compiler cannot read an assignment to a Flow cast, as in `(this: any).draw = this.draw.bind(this)`.
    const text = program.factsOf(relative.at.file)?.text ?? '';
    for (const [, name = ''] of text.matchAll(/\(this: \w+\)\.(\w+)\s*=/g)) names.add(name);
    // A decorator of any kind may replace the method with a bound one.
    for (const { name, decorators } of relative.members.values()) if (decorators.length > 0) names.add(name);
    for (const effect of functionsOfClass(program, relative).flatMap((fn) => traceOf(program, fn).effects)) {
      if (
        effect.kind === 'call' &&
        effect.name !== 'bind' &&
        /bind/i.test(effect.name) &&
        effect.args.some((it) => it.kind === 'self')
      )
        return 'all';
      if (
        effect.kind === 'call' &&
        effect.args[0]?.kind === 'self' &&
        effect.name !== 'bind' &&
        program.catalog.says('binders', effect.name)
      )
        return 'all';
      if (effect.kind !== 'store' || !('object' in effect.place) || effect.place.object.kind !== 'self') continue;
      if (effect.place.kind === 'element') return 'all';
      names.add(effect.place.name);
    }
  }
  return names;
});

function needsThis(program: Program, fn: FunctionFacts): boolean {
  const uses = traceOf(program, fn).uses.filter((use) => use.object.kind === 'self');
  const isTested = uses.length > 0 && uses.every((use) => use.optional);
  return (
    fn.form === 'method' && !fn.isStatic && fn.usesThis && (!isTested || fn.children.some((child) => child.usesThis))
  );
}

/** The method behind `object.name`, if it needs its object and is not bound to it. */
function unboundMethod(program: Program, value: Value | undefined, expr: Expr | undefined): FunctionFacts | undefined {
  if (value?.kind !== 'member') return undefined;
  const { object } = value;
  const declared = expr?.kind === 'member' ? program.declared(expr.declaration?.key) : undefined;
  const annotated =
    object.kind === 'variable'
      ? program.factsOf(object.variable.at.file)?.classes.find((it) => it.name === object.variable.typeName)
      : undefined;
  const fn =
    methodOf(program, value) ??
    (object.kind === 'object' ? object.site.class?.members.get(value.name)?.fn : undefined) ??
    (declared?.entity === 'function' ? declared : annotated && findMember(program, annotated, value.name)?.fn);
  // A framework may bind the methods of an object that it is given.
  const isPlain =
    fn?.class?.form === 'class' ||
    (fn?.class?.passedTo === undefined &&
      object.kind !== 'self' &&
      fn?.class !== undefined &&
      !lifecycleOf(program, fn.class));
  if (!fn?.class || !isPlain || !needsThis(program, fn)) return undefined;
  const bound = boundMethods(program, object.kind === 'self' ? object.class : fn.class);
  return bound === 'all' || bound.has(value.name) ? undefined : fn;
}

/** Whether the callee is known to call this argument as a plain function. */
function callsPlainly(program: Program, call: WrittenCall, position: number, object: Value): boolean {
  const { listener, handle, model, frames, receiver, args } = calleeOf(program, call.site);
  if (args.some((it) => it.key === object.key)) return false;
  if (listener) return listener.callback === position && receiver?.key !== object.key;
  // A wrapper such as `debounce` passes on the `this` that it is called with.
  if (handle) return handle.callback === position && !handle.startedByCall;
  if (model) return [model.each, model.atEnd, ...(model.invokes ?? []), ...(model.continues ?? [])].includes(position);
  const [frame] = frames;
  return (
    frame !== undefined &&
    summaryOf(program, frame.fn).effects.some(
      (it) => it.kind === 'call' && it.receiver === undefined && parameterOf(it.callee, frame.fn) === position,
    )
  );
}

function lost(program: Program, at: Expr, method: FunctionFacts): Hazard {
  const name = method.class ? `${nameOfClass(method.class)}.${method.name}` : program.quote(at);
  return hazard(at, { kind: 'this-lost', method: name }, [{ at: method.at, text: 'the method uses `this`' }]);
}

function lostInCall(program: Program, call: WrittenCall): Hazard[] {
  const { callee, args } = call.site;
  const taken = callee.kind === 'name' && !call.site.isNew ? callee.variable?.initial : undefined;
  const alias = taken?.kind === 'member' ? unboundMethod(program, call.callee, taken) : undefined;
  const passed = args.flatMap((argument, position) => {
    const value = argument.kind === 'member' ? placeOf(program, argument) : undefined;

    const method = unboundMethod(program, value, argument);
    return method && value?.kind === 'member' && callsPlainly(program, call, position, value.object)
      ? [lost(program, argument, method)]
      : [];
  });
  return taken && alias ? [lost(program, taken, alias), ...passed] : passed;
}

export const lostReceivers: Search = ({ program, facts }) =>
  facts.functions.flatMap((fn) => [
    ...writtenCalls(program, fn).flatMap((call) => lostInCall(program, call)),
    ...effectsOf(program, fn).flatMap((it) => {
      const expr = it.kind === 'render' && isDirect(it) ? (it.at as Expr) : undefined;
      const method =
        it.kind === 'render' && expr?.kind === 'member' ? unboundMethod(program, it.value, expr) : undefined;
      return expr && method ? [lost(program, expr, method)] : [];
    }),
  ]);
