import type { FunctionFacts, Variable } from '../../facts/facts.ts';
import type { Expr, MemberExpr, NameExpr, ThisExpr } from '../../facts/syntax.ts';
import type { Program } from '../../program/program.ts';
import { valueOfCall, valueOfVariable } from '../queries.ts';
import { classOfMethod } from './members.ts';
import { memberOf } from './substitution.ts';
import { either, placeIn, UNDEFINED, UNKNOWN, type Value } from './values.ts';
import * as values from './values.ts';

/** What an expression stands for, whatever path leads to it. A promise stands for what it resolves to. */
export function valueOf(program: Program, expr: Expr): Value {
  switch (expr.kind) {
    case 'constant':
      return values.constantValue(expr.value);
    case 'name':
      return valueOfName(program, expr);
    case 'this':
      return valueOfThis(program, expr);
    case 'member':
      return memberOf(program, valueOf(program, expr.object), nameOfMember(program, expr));
    case 'call':
      return valueOfCall(program, expr);
    case 'function':
      return values.functionValue(expr.fn);
    case 'class':
      return values.classValue(expr.class);
    case 'object':
    case 'array':
      return values.literalValue(expr);
    case 'assign':
      return valueOf(program, expr.value);
    case 'await':
      return valueOf(program, expr.operand);
    case 'spread':
      return memberOf(program, valueOf(program, expr.operand), undefined);
    case 'conditional':
      return either([valueOf(program, expr.whenTrue), valueOf(program, expr.whenFalse)]);
    case 'logical': {
      const right = valueOf(program, expr.right);
      return expr.operator === 'or' ? either([valueOf(program, expr.left), right]) : right;
    }
    default:
      return UNKNOWN;
  }
}

/** The variable, field or element that an assignment to `target` changes. */
export function placeOf(program: Program, target: Expr): Value {
  if (target.kind === 'name') return target.variable ? values.variableValue(target.variable) : valueOf(program, target);
  if (target.kind !== 'member') return UNKNOWN;
  const name = nameOfMember(program, target);
  return placeIn(valueOf(program, target.object), typeof name === 'number' ? undefined : name);
}

/** A key that is a constant, or a module's symbol, names one member. Any other key may name any element. */
function nameOfMember(program: Program, expr: MemberExpr): string | number | undefined {
  if (!expr.key) return expr.name;
  const key = valueOf(program, expr.key);
  if (key.kind === 'constant') return typeof key.value === 'number' ? key.value : String(key.value);
  const variable = expr.key.kind === 'name' ? expr.key.variable : undefined;
  const isFixed = variable?.scope.form === 'module' && !variable.reassigned && key.kind !== 'element';
  return isFixed && (variable.initial ?? variable.imported) ? `[${variable.name}]` : undefined;
}

function valueOfName(program: Program, expr: NameExpr): Value {
  if (expr.variable) return valueOfVariable(program, expr.variable);
  if (expr.name === 'undefined') return UNDEFINED;
  if (program.catalog.says('globalObjects', expr.name)) return values.GLOBAL_OBJECT;
  return valueOfDeclared(program, expr.declaration?.key) ?? values.globalValue(expr.name);
}

export function valueOfDeclared(program: Program, key: string | undefined): Value | undefined {
  const declared = program.declared(key);
  return declared?.entity === 'variable'
    ? valueOfVariable(program, declared)
    : declared && values.functionValue(declared);
}

export function evaluateVariable(program: Program, variable: Variable): Value {
  const { imported, initial } = variable;
  if (imported) {
    return valueOfDeclared(program, variable.declaration?.key) ?? values.importValue(imported.specifier, imported.name);
  }
  if (!initial || variable.reassigned || variable.parameter !== undefined) return values.variableValue(variable);
  const value = valueOf(program, initial);
  const isOpaque = value.kind === 'unknown' || (variable.scope.form === 'module' && value.kind === 'result');
  return isOpaque ? values.variableValue(variable) : value;
}

/** An emitter calls its listeners on itself, so in `this.on('close', function () { … })` there is one `this`. */
function isOwnListener(fn: FunctionFacts): boolean {
  return (fn.parent?.body ?? []).some((step) => {
    const call = step.kind === 'expr' && step.expr.kind === 'call' ? step.expr : undefined;
    const isOnThis =
      call?.callee.kind === 'member' && call.callee.object.kind === 'this' && /^on(ce)?$/.test(call.callee.name ?? '');
    return isOnThis && call.args.some((argument) => argument.kind === 'function' && argument.fn === fn);
  });
}

function valueOfThis(program: Program, { binder }: ThisExpr): Value {
  const owner = classOfMethod(program, binder);
  if (!owner) return binder.parent?.class && isOwnListener(binder) ? values.selfValue(binder.parent.class) : UNKNOWN;
  return binder.isStatic ? values.classValue(owner) : values.selfValue(owner);
}

export function evaluatePart(program: Program, expr: Expr): Value {
  const isAccessor = expr.kind === 'function' && (expr.fn.form === 'getter' || expr.fn.form === 'setter');
  return isAccessor ? UNKNOWN : valueOf(program, expr);
}

export function evaluateReturns(program: Program, fn: FunctionFacts): Value {
  return fn.returns.length === 0 ? UNDEFINED : either(fn.returns.map((expr) => valueOf(program, expr)));
}
