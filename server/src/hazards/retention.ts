import { calleeOf, effectsOf } from '../flow/queries.ts';
import { follow } from '../flow/trails/trail.ts';
import { unitOf } from '../flow/trails/unit.ts';
import { nameOfValue } from '../flow/values/names.ts';
import { propertyOf } from '../flow/values/substitution.ts';
import { homeOf, type Value } from '../flow/values/values.ts';
import type { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import { writtenCalls, type Search, type WrittenCall } from './search.ts';

function holdsStrongly(program: Program, held: Value, target: Value): boolean {
  if (held.key === target.key) return true;
  if (held.kind === 'object')
    return held.site.properties.some(({ name }) => propertyOf(program, held, name ?? '')?.key === target.key);
  if (held.kind !== 'function') return false;
  return target.kind === 'self'
    ? held.fn.usesThis
    : target.kind === 'variable' && held.fn.captures.has(target.variable);
}

function retainedTarget(program: Program, { site, args }: WrittenCall): Hazard[] {
  const { weak = -1, heldUntilCollected = -1 } = calleeOf(program, site).model ?? {};
  const [target, held] = [args[weak], args[heldUntilCollected]];
  return target && held && holdsStrongly(program, held, target)
    ? [hazard(site, { kind: 'target-retained', target: nameOfValue(program, target) })]
    : [];
}

export const weakCallbacks: Search = ({ program, facts }) =>
  facts.functions.flatMap((fn) => {
    const weak = effectsOf(program, fn).flatMap((it) => (it.kind === 'weak' ? [it] : []));
    if (weak.length === 0) return [];
    const loose = weak.flatMap(({ value, at }) => {
      if (
        (value.kind !== 'function' && value.kind !== 'bound') ||
        homeOf(value) !== fn ||
        (value.kind === 'function' && value.fn.variable)
      )
        return [];
      const { stores, escapes, defers, returns } = follow(unitOf(program, fn), value);
      const isHeld = stores.length + escapes.length + defers.length + returns.length > 0;
      return isHeld ? [] : [hazard(at, { kind: 'weakly-held', holder: program.quote(at).split('(')[0] ?? '' })];
    });
    return [...loose, ...writtenCalls(program, fn).flatMap((call) => retainedTarget(program, call))];
  });
