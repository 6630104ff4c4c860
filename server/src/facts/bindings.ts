import type * as ts from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import { declarationKey } from './declaration-key.ts';
import type { Imported, Variable } from './facts.ts';
import { nameOf, type Lowering } from './lowering.ts';
import { constant, member, other, unwrap } from './nodes.ts';
import { lowerResolved } from './references.ts';
import type { Span } from './span.ts';
import type { Expr } from './syntax.ts';

export interface BindingOptions {
  readonly hoisted?: boolean;
  readonly exported?: boolean;
}

export function propertyName(cx: Lowering, node: ts.Node): string {
  const written = cx.textOf(node);
  return node.kind === SyntaxKind.StringLiteral ? written.slice(1, -1) : written;
}

export function typeNameOf(cx: Lowering, type: ts.Node | undefined): string | undefined {
  if (type?.kind !== SyntaxKind.TypeReference) return undefined;
  return cx
    .textOf((type as ts.TypeReferenceNode).typeName)
    .split('.')
    .at(-1);
}

/** The import behind `Pool`, `pg.Pool` or `Pool | undefined`, which says what a value is where types do not resolve. */
export function typeImportOf(cx: Lowering, type: ts.Node | undefined): Imported | undefined {
  const named =
    type?.kind === SyntaxKind.UnionType
      ? Array.from((type as ts.UnionTypeNode).types).find(({ kind }) => kind === SyntaxKind.TypeReference)
      : type;
  if (named?.kind !== SyntaxKind.TypeReference) return undefined;
  const [root = '', ...path] = cx.textOf((named as ts.TypeReferenceNode).typeName).split('.');
  const imported = cx.importNamed(root);
  return imported && { specifier: imported.specifier, name: path.at(-1) ?? imported.name };
}

/** Declares `name` with a value, and returns the assignment that gives it that value. */
export function bind(cx: Lowering, name: ts.Node, value: Expr | undefined, options: BindingOptions = {}): Expr[] {
  const at = cx.spanOf(name);
  if (name.kind !== SyntaxKind.Identifier) {
    return value ? destructure(cx, name as ts.ObjectBindingPattern | ts.ArrayBindingPattern, value, options) : [];
  }
  const variable = cx.declare(cx.text.slice(at.start, at.end), at, options);
  variable.exported = options.exported ?? false;
  variable.typeName = typeNameOf(cx, (name.parent as ts.VariableDeclaration).type);
  variable.typeImport = typeImportOf(cx, (name.parent as ts.VariableDeclaration).type);
  if (cx.fn === cx.module) cx.declared.set(declarationKey(cx.file, name.parent), variable);
  if (!value) return [];
  return bindRequire(cx, variable, name, value) ? [] : [initialise(variable, value)];
}

export function initialise(variable: Variable, value: Expr): Expr {
  variable.initial ??= value;
  const made = value.kind === 'await' ? value.operand : value;
  if ((made.kind === 'call' || made.kind === 'object' || made.kind === 'array') && variable.name !== '')
    made.heldAs = variable.name;
  const [wrapped] = made.kind === 'call' ? made.args : [];
  if (wrapped?.kind === 'function') wrapped.fn.wrappedAs = variable.name;
  if (value.kind === 'function') {
    value.fn.name ??= variable.name;
    value.fn.variable = variable;
  }
  if ((value.kind === 'class' || value.kind === 'object') && value.class) value.class.name ??= variable.name;
  const { file, start } = variable.at;
  const end = Math.max(value.end, variable.at.end);
  return { kind: 'assign', file, start, end, target: nameOf(variable), value, declares: true };
}

export function requiredModule(expr: Expr): string | undefined {
  if (expr.kind !== 'call' || expr.callee.kind !== 'name' || expr.callee.name !== 'require') return undefined;
  const [specifier] = expr.args;
  return specifier?.kind === 'constant' ? String(specifier.value) : undefined;
}

/** `const x = require('m')` and `const { x } = require('m')` are imports. */
function bindRequire(cx: Lowering, variable: Variable, node: ts.Node, value: Expr): boolean {
  const specifier = requiredModule(value.kind === 'member' ? value.object : value);
  if (specifier === undefined) return false;
  variable.imported = { specifier, name: (value.kind === 'member' && value.name) || '*' };
  cx.importQuestions.push({ variable, node });
  return true;
}

function destructure(
  cx: Lowering,
  pattern: ts.ObjectBindingPattern | ts.ArrayBindingPattern,
  value: Expr,
  options: BindingOptions,
): Expr[] {
  const steps: Expr[] = [];
  let whole = value;
  if (value.kind !== 'name' && value.kind !== 'this' && requiredModule(value) === undefined) {
    const temporary = cx.declare('', cx.spanOf(pattern));
    steps.push(initialise(temporary, value));
    whole = nameOf(temporary);
  }
  for (const [position, element] of Array.from(pattern.elements).entries()) {
    if (!element.name) continue;
    const at = cx.spanOf(element);
    let part: Expr = whole;
    if (pattern.kind === SyntaxKind.ArrayBindingPattern) {
      if (!element.dotDotDotToken) part = member(at, whole, undefined, constant(at, position));
    } else if (!element.dotDotDotToken) {
      const name = propertyName(cx, element.propertyName ?? element.name);
      cx.noteMember(whole, name);
      part = member(at, whole, name);
    }
    if (element.initializer) {
      part = { kind: 'logical', ...at, operator: 'or', left: part, right: cx.lowerExpr(element.initializer) };
    }
    steps.push(...bind(cx, element.name, part, options));
  }
  return steps;
}

export function assignTo(cx: Lowering, left: ts.Node, value: Expr, at: Span): Expr {
  const node = unwrap(left);
  const before = cx.references.length;
  // Only a function or a new object is worth asking whether the target is a setter or an event slot.
  const target =
    value.kind === 'constant' || value.kind === 'other' ? cx.lowerExpr(node) : lowerResolved(cx, node, false);
  const isPattern = target.kind === 'object' || target.kind === 'array';
  if (isPattern || target.kind === 'name') for (const reference of cx.references.slice(before)) reference.writes = true;
  if (value.kind === 'function' && target.kind === 'member') value.fn.name ??= target.name;
  if (!isPattern) return { kind: 'assign', ...at, target, value, declares: false };
  const parts = target.kind === 'array' ? target.items : target.properties.map((property) => property.value);
  const whole = cx.declare('', at);
  const assignments = parts.map((part, position): Expr => {
    const name = target.kind === 'object' ? target.properties[position]?.name : undefined;
    const item = member(part, nameOf(whole), name, name === undefined ? constant(part, position) : undefined);
    return { kind: 'assign', ...at, target: part, value: item, declares: false };
  });
  return other(at, [initialise(whole, value), ...assignments]);
}

export function lowerAssignment(cx: Lowering, node: ts.BinaryExpression, at: Span): Expr {
  return assignTo(cx, node.left, cx.lowerExpr(node.right), at);
}
