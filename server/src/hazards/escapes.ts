import type { FunctionFacts } from '../facts/facts.ts';
import { contains, type Span } from '../facts/span.ts';
import { implies } from '../flow/effects/conditions.ts';
import { isDirect, type CallEffect, type ExitEffect } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { calleeOf, effectsOf } from '../flow/queries.ts';
import { triggersOf } from '../flow/trails/triggers.ts';
import { functionsUnder } from '../flow/trails/unit.ts';
import { nameOfValue } from '../flow/values/names.ts';
import { isWithin, scopeOf } from '../flow/values/values.ts';
import type { Judgement } from '../ownership/verdicts/case.ts';
import type { Program } from '../program/program.ts';
import { hazard, type Hazard, type HazardOf } from './hazard.ts';
import type { Search } from './search.ts';

interface Escape {
  readonly at: Span;
  readonly how: HazardOf<'escaped'>['how'];
}

function byReturn({ unit: { program }, trail, effect }: Judgement, { expr, value }: ExitEffect): Escape | undefined {
  if (expr && trail?.holds(value)) return { at: expr, how: 'returned' };
  if (expr?.kind !== 'call') return undefined;
  const { receiver, declaration, frames } = calleeOf(program, expr);
  const isPromise =
    effect.acquisition.model?.asynchronous ?? (declaration?.returnsPromise === true || frames[0]?.fn.isAsync === true);
  return isPromise && trail?.holds(receiver) ? { at: expr, how: 'pending' } : undefined;
}

/** A closure that uses it, and that a timer or listener runs when nothing waits for it. */
function byCapture({ unit, trail, effect }: Judgement, closure: FunctionFacts): Escape | undefined {
  const use = traceOf(unit.program, closure).uses.find(
    (it) => trail?.holds(it.object) && !unit.program.catalog.mayRelease(it.name),
  );
  const isLater =
    use &&
    triggersOf(unit, closure).some((trigger) => {
      if (trigger.kind === 'returned') return trigger.by === effect.fn;
      if (
        trigger.kind !== 'callback' ||
        trigger.effect.fn !== effect.fn ||
        trigger.effect.acquisition.family !== 'timer'
      )
        return false;
      return !effectsOf(unit.program, effect.fn).some((it) => it.awaits > trigger.effect.awaits);
    });
  return use && isLater ? { at: use.objectAt, how: 'captured' } : undefined;
}

function escapesOf(program: Program, it: Judgement, release: CallEffect, scope: Span): Hazard[] {
  const { effect, custody } = it;
  const effects = effectsOf(program, effect.fn);
  if (it.releases.some((other) => other.kind === 'call' && other.name === 'move')) return [];
  const exits = effects.filter(
    (other): other is ExitEffect =>
      other.kind === 'exit' && other.how === 'return' && contains(scope, other.at) && implies(other.when, release.when),
  );
  const stores = custody.keeps.filter(
    (store) =>
      store.fn === effect.fn &&
      store.assignment &&
      !isWithin(scopeOf(store.place), effect.fn) &&
      implies(store.when, release.when),
  );
  const lasting = stores.filter(
    ({ place, order }) =>
      !effects.some(
        (other) =>
          other.order > order && ((other.kind === 'store' && other.place.key === place.key) || other.kind === 'drop'),
      ),
  );
  const escapes = [
    ...exits.flatMap((exit) => byReturn(it, exit) ?? []),
    ...lasting.map((store): Escape => ({ at: store.at, how: 'stored' })),
    ...functionsUnder(effect.fn)
      .slice(1)
      .flatMap((closure) => byCapture(it, closure) ?? []),
  ];
  const subject = release.receiver ? nameOfValue(program, release.receiver) : 'it';
  return escapes.map(({ at, how }) =>
    hazard(at, { kind: 'escaped', subject, how }, [{ at: release.at, text: 'the scope releases it here' }]),
  );
}

/** A resource that `using` or `finally` releases, and that is still reachable afterwards. */
export const scopeEscapes: Search = ({ program, judgements }) =>
  judgements.flatMap((it) => {
    const release = it.releases.find(
      (other): other is CallEffect =>
        other.kind === 'call' && other.fn === it.effect.fn && other.finalizes !== undefined,
    );
    const isObject = it.effect.acquisition.family === 'resource' && isDirect(it.effect);
    return release?.finalizes && isObject ? escapesOf(program, it, release, release.finalizes) : [];
  });
