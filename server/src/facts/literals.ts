import type * as ts from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import { propertyName } from './bindings.ts';
import { addMethod, makeClass } from './classes.ts';
import { declarationKey } from './declaration-key.ts';
import type { ClassFacts } from './facts.ts';
import { lowerFunction } from './functions.ts';
import { nextId, type Lowering } from './lowering.ts';
import { constant } from './nodes.ts';
import type { Span } from './span.ts';
import type { Expr, Property } from './syntax.ts';

function lowerProperty(cx: Lowering, node: ts.ObjectLiteralExpression['properties'][number]): Property {
  if (node.kind === SyntaxKind.SpreadAssignment) {
    return { name: undefined, value: { kind: 'spread', ...cx.spanOf(node), operand: cx.lowerExpr(node.expression) } };
  }
  const name = propertyName(cx, node.name);
  if (node.kind === SyntaxKind.PropertyAssignment) return { name, value: cx.lowerExpr(node.initializer) };
  if (node.kind === SyntaxKind.ShorthandPropertyAssignment) return { name, value: cx.lowerExpr(node.name) };
  return { name, value: { kind: 'function', ...cx.spanOf(node), fn: lowerFunction(cx, node) } };
}

/** An object literal with functions in it is also a class with one instance: a component, a plugin or a disposer. */
export function lowerObject(cx: Lowering, node: ts.ObjectLiteralExpression, at: Span): Expr {
  const elements = Array.from(node.properties);
  const properties = elements.map((element) => lowerProperty(cx, element));
  let made: ClassFacts | undefined;
  const owner = (): ClassFacts =>
    (made ??= makeClass(cx, {
      form: 'literal',
      key: declarationKey(cx.file, node),
      name: undefined,
      at: { ...at, end: at.start + 1 },
      extent: at,
    }));
  for (const [position, { name, value }] of properties.entries()) {
    const named = elements[position];
    if (name === undefined || !named || named.kind === SyntaxKind.SpreadAssignment) continue;
    if (value.kind === 'object' && value.class) value.class.within = { class: owner(), property: name };
    if (value.kind !== 'function') continue;
    addMethod(owner(), value.fn, { name, at: cx.spanOf(named.name), isField: false, isPublic: true, decorators: [] });
  }
  return { kind: 'object', ...at, id: nextId(), scope: cx.fn, properties, class: made };
}

/** An enum is a constant object. A member without a value stands for itself. */
export function lowerEnum(cx: Lowering, node: ts.EnumDeclaration): Expr {
  const properties = Array.from(node.members, (element): Property => {
    const name = propertyName(cx, element.name);
    const value = element.initializer && cx.lowerExpr(element.initializer);
    return { name, value: value?.kind === 'constant' ? value : constant(cx.spanOf(element), name) };
  });
  return { kind: 'object', ...cx.spanOf(node), id: nextId(), scope: cx.fn, properties, class: undefined };
}
