import type { FunctionFacts } from '../facts/facts.ts';
import { and, atomsOf, isPossible } from '../flow/effects/conditions.ts';
import { isDirect, type Moment, type Use } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { calleeOf, componentOf, effectsOf, lifecycleOf } from '../flow/queries.ts';
import { triggersOf } from '../flow/trails/triggers.ts';
import { enclosingClass, functionsUnder, unitOf, type Unit } from '../flow/trails/unit.ts';
import { classOfMethod } from '../flow/values/members.ts';
import { placeIn, rootOf, selfValue } from '../flow/values/values.ts';
import { testsEndFlag } from '../ownership/owners/end-flags.ts';
import { runsAtEnd } from '../ownership/owners/ends.ts';
import { clearedAtEnd, isField } from '../ownership/owners/fields.ts';
import { ownerOfClass, ownersAround } from '../ownership/owners/owners.ts';
import { isPermanent } from '../ownership/owners/permanence.ts';
import type { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import { tornDownAtEnd, writtenCalls, type Search, type Searched } from './search.ts';

export function isContinuation(unit: Unit, fn: FunctionFacts): boolean {
  const triggers = fn.class ? [] : triggersOf(unit, fn);
  return triggers.length > 0 && triggers.every((it) => it.kind === 'later' && isDirect(it.effect));
}

/** Whether code runs after a wait with no look, since that wait, at anything that could tell of an end. */
export function resumesBlindly(
  unit: Unit,
  fn: FunctionFacts,
  { awaits, when, order }: Pick<Moment, 'awaits' | 'when' | 'order'>,
): boolean {
  const hasWaited =
    awaits > 0 &&
    traceOf(unit.program, fn).waits.some((wait) => wait.order < order && isPossible(and(wait.when, when)));
  if (!hasWaited && !isContinuation(unit, fn)) return false;
  const tests = atomsOf(when).filter(
    (atom) => atom.awaits === awaits && atom.role !== 'failure' && atom.role !== 'loop',
  );
  if (
    tests.some(
      (atom) =>
        atom.role === 'opaque' ||
        testsEndFlag(unit, atom) ||
        atom.subjects.some((it) => rootOf(it).kind === 'self' || (it.kind === 'variable' && it.variable.reassigned)),
    )
  )
    return false;
  return !writtenCalls(unit.program, fn).some(
    (call) => call.awaits === awaits && call.order < order && unit.program.catalog.says('checks', call.name),
  );
}

function resumedUses({ program, facts }: Searched, fn: FunctionFacts): Hazard[] {
  const of = fn.usesThis && (fn.isAsync || !fn.class) ? enclosingClass(fn) : undefined;
  const owner = of && ownerOfClass(program, of);
  if (!of || owner?.ending !== 'firm') return [];
  const unit = unitOf(program, fn);
  if ((!fn.isAsync && !isContinuation(unit, fn)) || runsAtEnd(unit, fn)) return [];
  const effects = effectsOf(program, fn);
  // `this.field!` is a use of what the field holds, wherever it goes.
  const fieldOf = (use: Use): Use['object'] | undefined => {
    if (use.object.kind === 'self')
      return facts.text[use.at.end] === '!' && facts.text[use.at.end + 1] !== '='
        ? placeIn(selfValue(of), use.name)
        : undefined;
    return isField(use.object) &&
      use.objectAt.kind === 'member' &&
      !use.optional &&
      !program.catalog.mayRelease(use.name) &&
      !program.catalog.says('endFlags', use.name)
      ? use.object
      : undefined;
  };
  for (const use of traceOf(program, fn).uses) {
    const field = fieldOf(use);
    const cleared = field && clearedAtEnd(unit, field);
    const end = cleared ?? (field && tornDownAtEnd(unit, field));
    if (!field || !end || !resumesBlindly(unit, fn, use) || isPermanent(program, owner)) continue;
    if (
      effects.some(
        (it) => it.kind === 'store' && it.place.key === field.key && it.awaits === use.awaits && it.order < use.order,
      )
    )
      continue;
    const subject = program.quote(use.object.kind === 'self' ? use.at : use.objectAt);
    const detail = { kind: 'resumed-use', subject, teardown: owner.owner.ends[0]?.name ?? 'its teardown' } as const;
    return [
      hazard(
        use.at,
        detail,
        [{ at: end.at, text: cleared ? 'the teardown clears it here' : 'the teardown releases it here' }],
        cleared ? (use.isCaught ? 'caught' : undefined) : 'still-there',
      ),
    ];
  }
  return [];
}

function resumedRegistrations({ program, judgements }: Searched): Hazard[] {
  return judgements.flatMap(({ unit, effect, owner, verdict, end, keptAlive, lifetime, custody, releases }) => {
    const { callback, once, family, model } = effect.acquisition;
    if (
      verdict !== 'released' ||
      !end ||
      keptAlive !== 'yes' ||
      (once && family !== 'timer') ||
      owner.ending !== 'firm'
    )
      return [];
    // Nobody has the disposer before the function returns it.
    if (owner.owner.kind === 'closure' && owner.fn === effect.fn) return [];
    // A handle that comes through `then` arrives where it is stored.
    const arrivals = [
      effect,
      ...custody.places.filter(({ fn, assignment }) => fn !== effect.fn && assignment?.declares === false),
    ];
    const isTakenBack = ({ fn, order }: Moment): boolean => releases.some((it) => it.fn === fn && it.order > order);
    if (!arrivals.some((it) => resumesBlindly(unit, it.fn, it) && !isTakenBack(it)) || isPermanent(program, owner))
      return [];
    // A function that looks at its object's state after some wait has been thought about.
    const isAware = unit
      .effectsIn(effect.fn)
      .some(({ when }) =>
        atomsOf(when).some((atom) => atom.awaits > 0 && atom.subjects.some((it) => rootOf(it).kind === 'self')),
      );
    // A device or a connection takes long to open, and stays open.
    const isWaitedFor =
      model !== undefined &&
      !model.transient &&
      writtenCalls(program, effect.fn).some(({ at, awaits }) => at === effect.at && awaits < effect.awaits);
    const detail = { kind: 'resumed-registration', owner: owner.owner.name, teardown: end.name } as const;
    return [
      hazard(
        effect.at,
        detail,
        [{ at: end.at, text: 'this may have run during the wait' }],
        isAware
          ? 'state-checked'
          : once || !(callback ?? isWaitedFor)
            ? 'seldom-matters'
            : lifetime === 'program' || arrivals.length > 1
              ? undefined
              : 'source-may-end',
      ),
    ];
  });
}

/** Whether a hook counts on the active scope to end something. */
function needsScope(program: Program, hook: FunctionFacts, depth = 2): boolean {
  if (!componentOf(program, hook)?.activeScope) return false;
  if (
    functionsUnder(hook).some((fn) =>
      effectsOf(program, fn).some(
        (it) => it.kind === 'acquire' && it.acquisition.class === undefined && !it.acquisition.once,
      ),
    )
  )
    return true;
  return (
    depth > 0 &&
    writtenCalls(program, hook).some((call) => call.frames.some((frame) => needsScope(program, frame.fn, depth - 1)))
  );
}

function lostScopes({ program, facts }: Searched, fn: FunctionFacts): Hazard[] {
  const of = fn.class?.form === 'literal' ? classOfMethod(program, fn) : undefined;
  const hasNoScope = of !== undefined && lifecycleOf(program, of)?.ownsFirstParameter === true;
  // The compiler of a component file restores the scope after each `await` of its script.
  if ((!fn.isAsync && !hasNoScope) || facts.component?.instance === fn) return [];
  return writtenCalls(program, fn).flatMap((call) => {
    if (!call.discarded || (call.awaits === 0 && !hasNoScope)) return [];
    const { frames, model } = calleeOf(program, call.site);
    const isHook = model?.atEnd !== undefined && program.catalog.lifecycle(model.component)?.activeScope === true;
    if (!isHook && !frames.some((frame) => needsScope(program, frame.fn))) return [];
    if (!hasNoScope && !ownersAround(program, fn).some((owner) => owner.lifecycle)) return [];
    return [hazard(call.at, { kind: 'scope-lost', call: `${call.name}()` })];
  });
}

export const resumptions: Search = (searched) => [
  ...resumedRegistrations(searched),
  ...searched.facts.functions.flatMap((fn) => [...resumedUses(searched, fn), ...lostScopes(searched, fn)]),
];
