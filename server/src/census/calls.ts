import type { FunctionFacts } from '../facts/facts.ts';
import type { CallExpr, LoopStmt } from '../facts/syntax.ts';
import { atomsOf } from '../flow/effects/conditions.ts';
import type { Moment, StoreEffect } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { calleeOf, componentOf, effectsOf, originsOf } from '../flow/queries.ts';
import { functionsBeside, unitOf } from '../flow/trails/unit.ts';
import { valueOf } from '../flow/values/evaluate.ts';
import { optionsOf, rootOf, scopeOf, type Value } from '../flow/values/values.ts';
import { Program } from '../program/program.ts';
import { onceFor, onEach, type Counted, type Edge } from './count.ts';
import { outsideAt } from './outside.ts';

function isProgramWide(place: Value): boolean {
  const root = rootOf(place);
  return (
    root.kind === 'class' ||
    root.kind === 'global' ||
    (root.kind === 'variable' && root.variable.scope.form === 'module')
  );
}

/** It is behind a test of a module's or class's own state that the same function sets, as `if (!instance)` is. */
export function isGuardedOnce(program: Program, moment: Moment): boolean {
  const subjects = atomsOf(moment.when)
    .flatMap((atom) => atom.subjects)
    .filter((it) => isProgramWide(it) || (it.kind === 'variable' && it.variable.reassigned));
  const stores = subjects.length > 0 ? effectsOf(program, moment.fn).filter((it) => it.kind === 'store') : [];
  const tested = new Set(subjects.filter(isProgramWide).map((it) => it.key));
  if (stores.some(({ place }) => tested.has(place.key))) return true;
  // `let entry = table.get(key); if (!entry) { entry = …; table.set(key, entry) }` runs once for each key.
  return subjects.some(
    (subject) =>
      subject.kind === 'variable' &&
      stores.some(
        ({ place, value, when }) =>
          when === moment.when &&
          value.key === subject.key &&
          place.kind === 'element' &&
          originsOf(unitOf(program, moment.fn), place).some((table) => scopeOf(table)?.form === 'module'),
      ),
  );
}

function isEmptiedAtEnd({ catalog }: Program, { value, fn }: StoreEffect): boolean {
  return value.kind === 'constant' && !value.value && catalog.says('teardowns', fn.name);
}

/** The object or call whose flag lets this happen once, as in `if (!this.started) { this.started = true; … }`, or a part that is made on first use. */
function latchOf(program: Program, { when, fn }: Moment): Counted | undefined {
  const flags = atomsOf(when).flatMap(({ role, subjects }) => (role === 'truthy' ? subjects : []));
  const assignmentsIn = (functions: readonly FunctionFacts[], flag: Value): StoreEffect[] =>
    functions
      .flatMap((each) => traceOf(program, each).effects)
      .filter((it) => it.kind === 'store')
      .filter(({ assignment, place }) => assignment?.declares === false && place.key === flag.key);
  const latch = flags.find((flag) => {
    if (assignmentsIn([fn], flag).length === 0) return false;
    return assignmentsIn(functionsBeside(program, fn), flag).every(
      (store) =>
        optionsOf(store.value).every(({ key, kind }) => key === 'true' || kind === 'made') ||
        isEmptiedAtEnd(program, store),
    );
  });
  const root = latch && rootOf(latch);
  return root?.kind === 'self' ? root.class : latch && scopeOf(latch);
}

function isCounted(program: Program, { test }: LoopStmt): boolean {
  return test !== undefined && /\s[<>]=?\s/.test(program.quote(test));
}

/** How often a function gets to one place in it. */
export function edgeOfMoment(program: Program, moment: Moment): Edge {
  const { at, fn, loop } = moment;
  if (isGuardedOnce(program, moment)) return onceFor(undefined, at);
  const latch = latchOf(program, moment);
  if (latch) return onceFor(latch, at);
  if (loop?.kind === 'loop' && loop.reactive) return onEach('run of a reactive statement', at);
  if (loop?.kind === 'loop' && (loop.awaits || (!loop.over && !isCounted(program, loop))))
    return onEach('round of a loop', at);
  // A loop over a list makes several at a time. Whether more follow depends on the code around it.
  const list = loop?.kind === 'loop' ? loop.over : loop?.callee.kind === 'member' ? loop.callee.object : undefined;
  const items = list && valueOf(program, list);
  return onceFor(fn, at, !loop || (items?.kind === 'array' && items.site.items.length > 0));
}

export function edgesOfCall(program: Program, site: CallExpr): Edge[] {
  const { scope } = site;
  if (outsideAt(program, site)) return [];
  const call = traceOf(program, scope).effects.find((it) => it.kind === 'call' && it.site === site);
  if (!call) return [onceFor(scope, site)];
  const isHook = calleeOf(program, site).frames.some(({ fn }) => componentOf(program, fn));
  return [!isHook && componentOf(program, scope)?.rerunsBody ? onEach('render', site) : edgeOfMoment(program, call)];
}
