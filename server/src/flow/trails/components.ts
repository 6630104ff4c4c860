import type { FunctionFacts } from '../../facts/facts.ts';
import type { LifecycleModel } from '../../models/model.ts';
import { Program } from '../../program/program.ts';
import { traceOf } from '../effects/trace.ts';
import { calleeOf, componentOf } from '../queries.ts';
import { lifecycleOfScript } from '../values/lifecycles.ts';
import { isWithin } from '../values/values.ts';

export function findComponent(program: Program, fn: FunctionFacts): LifecycleModel | undefined {
  const script = lifecycleOfScript(program, fn);
  if (script ?? (fn.form === 'module' || fn.class?.form === 'class')) return script;
  for (const effect of traceOf(program, fn).effects) {
    if (effect.kind !== 'call' || !effect.site) continue;
    const { model, scope, frames } = calleeOf(program, effect.site);
    const direct = program.catalog.lifecycle(model?.component ?? scope?.component);
    // A nameless function that only makes reactive state is as likely a global store as a component.
    if (
      direct &&
      (fn.name !== undefined || !direct.activeScope || scope?.shared === true || model?.atEnd !== undefined)
    )
      return direct;
    const called = frames.find((frame) => !isWithin(frame.fn, fn));
    const inherited = called && called.fn.class === undefined ? componentOf(program, called.fn) : undefined;
    if (inherited && inherited.exporting === undefined && inherited.format === undefined) return inherited;
  }
  return undefined;
}
