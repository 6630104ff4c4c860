import type { CompareExpr, Expr } from '../../facts/syntax.ts';
import type { Program } from '../../program/program.ts';
import { valueOf } from '../values/evaluate.ts';
import { isNullish, type Value } from '../values/values.ts';
import { and, atom, not, or, type Condition } from './conditions.ts';

/** What the walk over a function knows at the point of a test. */
export interface TestContext {
  readonly program: Program;
  readonly awaits: number;
  /** How often each place has been assigned so far: a test before an assignment says nothing after it. */
  readonly versions: ReadonlyMap<string, number>;
}

function keyOf(context: TestContext, value: Value): string {
  const version = context.versions.get(value.key);
  return version === undefined ? value.key : `${value.key}~${version}`;
}

function truthy(context: TestContext, expr: Expr): Condition {
  const value = valueOf(context.program, expr.kind === 'assign' ? expr.target : expr);
  if (value.kind === 'constant') return Boolean(value.value);
  if (value.kind === 'unknown') return atom('test', expr, [], context.awaits);
  return atom('truthy', expr, [value], context.awaits, keyOf(context, value));
}

function equality(context: TestContext, expr: CompareExpr): Condition {
  const isFlipped = expr.left.kind === 'constant';
  const [tested, against] = isFlipped ? [expr.right, expr.left] : [expr.left, expr.right];
  const other = valueOf(context.program, against);
  const literal = other.kind === 'constant' ? other.value : undefined;
  if (tested.kind === 'typeof') {
    return literal === 'undefined' ? not(truthy(context, tested.operand)) : truthy(context, tested.operand);
  }
  if (isNullish(other) || literal === false || literal === 0) return not(conditionOf(context, tested));
  if (literal === true) return conditionOf(context, tested);
  const value = valueOf(context.program, tested);
  const isKnown = value.kind !== 'unknown' && other.kind !== 'unknown';
  return atom(
    'test',
    expr,
    [value, other],
    context.awaits,
    isKnown ? `${keyOf(context, value)}=${other.key}` : undefined,
  );
}

/** The condition under which an expression is truthy. */
export function conditionOf(context: TestContext, expr: Expr): Condition {
  switch (expr.kind) {
    case 'not':
      return not(conditionOf(context, expr.operand));
    case 'compare':
      return expr.equal ? equality(context, expr) : not(equality(context, expr));
    case 'logical': {
      const right = conditionOf(context, expr.right);
      if (expr.operator === 'then') return right;
      return (expr.operator === 'and' ? and : or)(conditionOf(context, expr.left), right);
    }
    case 'other': {
      const parts = expr.parts.map((part) => valueOf(context.program, 'operand' in part ? part.operand : part));
      const isKnown = parts.length > 0 && parts.every((part) => part.kind !== 'unknown');
      const key = isKnown
        ? `${parts.map((part) => keyOf(context, part)).join()}:${context.program.quote(expr)}`
        : undefined;
      return atom('test', expr, parts, context.awaits, key);
    }
    case 'increment':
    case 'decrement':
      return atom('test', expr, [valueOf(context.program, expr.operand)], context.awaits);
    case 'name': {
      const { variable } = expr;
      const initial = variable?.reassigned === false && variable.parameter === undefined ? variable.initial : undefined;
      const isNamedTest = (initial?.kind === 'not' || initial?.kind === 'compare') && initial.end <= expr.start;
      return isNamedTest ? conditionOf(context, initial) : truthy(context, expr);
    }
    default:
      return truthy(context, expr);
  }
}
