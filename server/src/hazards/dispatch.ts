import type { FunctionFacts } from '../facts/facts.ts';
import type { CallExpr, Expr } from '../facts/syntax.ts';
import { isDirect, type CallEffect } from '../flow/effects/effects.ts';
import { calleeOf, effectsOf, originsOf } from '../flow/queries.ts';
import { functionsOf } from '../flow/trails/callbacks.ts';
import { follow } from '../flow/trails/trail.ts';
import { unitOf, type Unit } from '../flow/trails/unit.ts';
import { callsOf } from '../flow/values/callers.ts';
import { valueOf } from '../flow/values/evaluate.ts';
import { nameOfValue } from '../flow/values/names.ts';
import { isWithin, optionsOf, placeIn, type Value } from '../flow/values/values.ts';
import type { Program } from '../program/program.ts';
import { hazard } from './hazard.ts';
import type { Search } from './search.ts';

/** Whether the code that names a list takes a copy of it on the way. */
function isCopied(program: Program, expr: Expr | undefined, depth = 4): boolean {
  if (!expr || depth === 0) return false;
  if (expr.kind === 'name')
    return expr.variable?.reassigned === true || isCopied(program, expr.variable?.initial, depth - 1);
  if (expr.kind === 'member') return isCopied(program, expr.object, depth);
  if (expr.kind === 'logical') return isCopied(program, expr.operator === 'or' ? expr.left : expr.right, depth - 1);
  if (expr.kind === 'conditional')
    return isCopied(program, expr.whenTrue, depth - 1) || isCopied(program, expr.whenFalse, depth - 1);
  return (
    (expr.kind === 'array' && expr.items.length > 0) ||
    (expr.kind === 'call' && calleeOf(program, expr).model?.returns !== 'element')
  );
}

/** The list whose element is called, itself or through a property that holds a function. */
function listCalled(program: Program, { callee, site }: CallEffect): Value | undefined {
  const isProperty = site !== undefined && calleeOf(program, site).declaration?.isMethod !== true;
  for (const option of optionsOf(callee)) {
    const element = option.kind === 'member' && isProperty ? option.object : option;
    if (element.kind === 'element') return element.object;
  }
  return undefined;
}

function holdsCallbacks(unit: Unit, list: Value): boolean {
  const given = originsOf(unit, placeIn(list, undefined)).flatMap((it) =>
    it.kind === 'object'
      ? follow(unit, it).holders.concat(it.site.properties.flatMap(({ name }) => originsOf(unit, placeIn(it, name))))
      : [it],
  );
  return given.some((it) => it.kind === 'variable' && it.variable.parameter !== undefined);
}

/** A listener is seen to take itself out: it passes itself to the remover, or calls the disposer that it was added for. */
function isRemovedByItself(program: Program, remover: FunctionFacts): boolean {
  const passesItself = ({ args, scope }: CallExpr): boolean =>
    args.some((it) => functionsOf(unitOf(program, scope), valueOf(program, it)).includes(scope));
  const usesOwnDisposer = (site: CallExpr): boolean =>
    site.args.some((it) => it.kind === 'function' && [...it.fn.captures].some(({ initial }) => initial === site));
  return (
    callsOf(program, remover).some(passesItself) ||
    (remover.parent !== undefined && callsOf(program, remover.parent).some(usesOwnDisposer))
  );
}

export const splicedDispatch: Search = ({ program, facts }) => {
  if (!facts.foreignMembers.has('splice')) return [];
  return facts.functions.flatMap((fn) =>
    effectsOf(program, fn).flatMap((call) => {
      if (
        call.kind !== 'call' ||
        !call.loop ||
        call.frames.length > 0 ||
        (call.loop.kind === 'loop' && call.loop.backwards)
      )
        return [];
      const { loop } = call;
      // A call whose result is used asks a question, and is not a notification.
      if (loop.kind === 'loop' && !call.discarded) return [];
      const list =
        loop.start >= fn.extent.start &&
        loop.end <= fn.extent.end &&
        loop.file === facts.file &&
        (isDirect(call) || loop.kind === 'call')
          ? listCalled(program, call)
          : undefined;
      if (
        !list ||
        isCopied(
          program,
          loop.kind === 'call'
            ? loop.callee
            : loop.over && call.site?.callee.kind === 'name'
              ? loop.over
              : call.site?.callee,
        )
      )
        return [];
      const unit = unitOf(program, fn);
      const drops = unit.on(list).filter((it) => it.kind === 'drop' && isDirect(it));
      const splice = drops.find(
        (it) =>
          it.kind === 'drop' &&
          it.how === 'inPlace' &&
          !isWithin(it.fn, fn) &&
          /splice\(.*,\s*1\)/.test(program.quote(it.at).replace('…', ', 1)')),
      );
      const isDrained =
        drops.some((it) => it.fn === fn) || unit.flowsInto.get(list.key)?.some(({ store }) => store?.fn === fn);
      if (!splice || isDrained || !holdsCallbacks(unit, list)) return [];
      return [
        hazard(
          loop,
          { kind: 'spliced-in-dispatch', list: nameOfValue(program, list) },
          [{ at: splice.at, text: 'removal shifts the array here' }],
          isRemovedByItself(program, splice.fn) ? undefined : 'no-path',
        ),
      ];
    }),
  );
};
