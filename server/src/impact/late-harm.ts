// What a timer that fires once does wrong, if it fires after its owner's end.
import type { FunctionFacts } from '../facts/facts.ts';
import type { Span, Step } from '../facts/span.ts';
import { atomsOf } from '../flow/effects/conditions.ts';
import { isDirect, type CallEffect, type Effect } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { calleeOf } from '../flow/queries.ts';
import { functionsOf, reschedulesItself } from '../flow/trails/callbacks.ts';
import { isAbout } from '../flow/trails/paths.ts';
import type { Unit } from '../flow/trails/unit.ts';
import { nameOfValue, withArticle } from '../flow/values/names.ts';
import { isNullish, rootOf, scopeOf, type Value } from '../flow/values/values.ts';
import { clearedAtEnd, isField } from '../ownership/owners/fields.ts';
import { holdOn } from '../ownership/queries.ts';
import { isResource, type Case } from '../ownership/verdicts/case.ts';
import { callsOfCallback } from '../ownership/verdicts/timers.ts';

/** An owner hardly ever ends within so many milliseconds of starting a timer. */
const BRIEF_MS = 100;
/** A callback leaves its work to a method or two. */
const MAX_CALLS = 3;

export function firesOnceLate({ unit, effect }: Case): boolean {
  const { family, once, model } = effect.acquisition;
  return family === 'timer' && (once || model?.startedByCall === true) && !reschedulesItself(unit, effect);
}

export function isBrief({ effect: { acquisition } }: Case): boolean {
  const { args, model } = acquisition;
  const delay = args[model?.delay ?? (model?.startedByCall ? 1 : -1)];
  return delay === undefined || (delay.kind === 'constant' && Number(delay.value ?? 0) <= BRIEF_MS);
}

/** The callback, and the functions of its unit that it leads to. */
function functionsRun({ unit, effect }: Case): FunctionFacts[] {
  const depths = new Map(functionsOf(unit, effect.acquisition.callback).map((fn) => [fn, 0]));
  for (const [fn, depth] of depths) {
    for (const it of depth < MAX_CALLS ? unit.effectsIn(fn) : []) {
      const called = it.kind === 'call' && isDirect(it) ? it.frames.map((frame) => frame.fn) : [];
      for (const next of it.kind === 'defer' ? functionsOf(unit, it.value) : called)
        if (unit.has(next) && !depths.has(next)) depths.set(next, depth + 1);
    }
  }
  return [...depths.keys()];
}

/** A reference to an element, which the framework fills, and empties when the element goes. */
function isEmptiedByFramework(unit: Unit, value: Value): boolean {
  if (value.kind !== 'member') return false;
  const { program } = unit;
  const { object } = value;
  if (object.kind === 'member') return program.catalog.says('references', object.name);
  const isCell = object.kind === 'made' && typeof calleeOf(program, object.site).model?.returns === 'object';
  return isCell && (unit.flowsInto.get(value.key) ?? []).every((flow) => isNullish(flow.value));
}

function useOfWhatIsGone({ unit }: Case, fn: FunctionFacts): Step | undefined {
  const isGone = (value: Value): boolean =>
    isEmptiedByFramework(unit, value) || (isField(value) && clearedAtEnd(unit, value) !== undefined);
  const use = traceOf(unit.program, fn).uses.find(
    ({ object, optional, when, isCaught }) =>
      !optional && !isCaught && isGone(object) && !atomsOf(when).some((atom) => isAbout(atom, isGone)),
  );
  return use && { at: use.at, text: `it uses \`${unit.program.quote(use.objectAt)}\`, which is empty by then` };
}

function harmOfEffect({ unit, trail }: Case, it: Effect): string | undefined {
  if (it.kind === 'acquire') {
    const { once, model, kind } = it.acquisition;
    const lasts = once ? reschedulesItself(unit, it) : !model?.startedByCall && !model?.transient;
    const isHeld = lasts && isResource(unit.program, it) && holdOn(unit, it).keptAlive === 'yes';
    return isHeld ? `it starts ${withArticle(once ? 'loop' : kind)} that nothing ends` : undefined;
  }
  if (it.kind !== 'store' || !isDirect(it) || it.assignment?.declares !== false || trail?.holds(it.place))
    return undefined;
  // Lowering a flag that was raised for a while is what such a timer is for.
  const isReset = it.value.kind === 'constant' && !it.value.value;
  const isShared = scopeOf(it.place)?.form === 'module' && !isReset;
  return isShared ? `it writes \`${nameOfValue(unit.program, it.place)}\`, which others go on using` : undefined;
}

/** An ordinary object has no framework to ignore it once it has ended, so all that it still does takes effect. */
function workOfEnded(it: Case): Step | undefined {
  const { unit, owner } = it;
  if (owner.lifecycle ?? owner.scope) return undefined;
  const { catalog } = unit.program;
  // A timer that is only there to end its owner, and that nothing ever clears, is meant to fire.
  const isOwnEnd = ({ receiver, name }: CallEffect): boolean =>
    it.releases.length === 0 && receiver?.kind === 'self' && catalog.says('teardowns', name);
  const calls = callsOfCallback(it).filter(
    (call) => !catalog.frees(call) && !catalog.removers.has(call.name) && !isOwnEnd(call),
  );
  const isDrastic = ({ name, args: [first] }: CallEffect): boolean =>
    catalog.mayRelease(name) || (catalog.says('triggers', name) && first?.key === "'error'");
  const work = calls.find(({ callee }) => rootOf(callee).kind !== 'global');
  // A method such as `stop` often leaves the object usable, and then a last tick does no harm.
  const call = calls.find(isDrastic) ?? (owner.ending === 'firm' && it.releases.length > 0 ? work : undefined);
  return call && { at: call.at, text: `it still runs \`${unit.program.quote(call.at)}\`` };
}

export function lateHarmOf(it: Case): Step | undefined {
  for (const fn of functionsRun(it)) {
    const use = useOfWhatIsGone(it, fn);
    if (use) return use;
    for (const effect of it.unit.effectsIn(fn)) {
      const text = harmOfEffect(it, effect);
      if (text !== undefined) return { at: effect.at, text };
    }
  }
  return workOfEnded(it);
}

/** It puts off something that the user asked for, such as a save or a navigation. */
export function isDeferredCommit(it: Case): boolean {
  const { program } = it.unit;
  const { callback, callbackAt } = it.effect.acquisition;
  const deeds = functionsOf(it.unit, callback)
    .flatMap(it.unit.effectsIn)
    .flatMap((deed): Span[] => {
      if (!isDirect(deed)) return [];
      if (deed.kind === 'store') return deed.assignment?.declares === false ? [deed.assignment.target] : [];
      return deed.kind === 'call' && deed.site ? [deed.site.callee] : [];
    });
  const named = callbackAt && callback?.kind !== 'function' ? [callbackAt] : [];
  return [...named, ...deeds].some((at) => program.catalog.finds('commits', program.quote(at)));
}
