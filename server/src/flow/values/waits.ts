import type { Expr } from '../../facts/syntax.ts';
import type { Program } from '../../program/program.ts';
import { calleeOf } from '../queries.ts';

/** `delay()` may wrap `sleep()`, which makes the promise. */
const MAX_WRAPPERS = 2;

/** Whether a promise has no way to reject, as that of a pause has not: its executor never asks for `reject`. */
export function neverRejects(program: Program, promise: Expr, depth = 0): boolean {
  const held = promise.kind === 'name' && promise.variable?.reassigned === false ? promise.variable : undefined;
  if (held?.initial?.kind === 'call' && held.parameter === undefined) return neverRejects(program, held.initial, depth);
  if (promise.kind !== 'call') return false;
  const { name, frames } = calleeOf(program, promise);
  const [executor] = promise.args;
  if (promise.isNew) return name === 'Promise' && executor?.kind === 'function' && executor.fn.parameters.length < 2;
  const [only, ...more] = frames.length === 1 && depth < MAX_WRAPPERS ? (frames[0]?.fn.body ?? []) : [];
  const inner = only?.kind === 'return' ? only.value : only?.kind === 'expr' ? only.expr : undefined;
  const awaited = inner?.kind === 'await' ? inner.operand : inner;
  return more.length === 0 && awaited !== undefined && neverRejects(program, awaited, depth + 1);
}
