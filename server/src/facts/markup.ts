import type * as ts from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import type { Lowering } from './lowering.ts';
import { lowerResolved } from './references.ts';
import type { Span } from './span.ts';
import type { Expr, Property } from './syntax.ts';

/** A JSX element is its component, and the values that it is given. */
export function lowerMarkup(cx: Lowering, node: ts.Node, at: Span): Expr {
  const attributes: Property[] = [];
  let tag: Expr | undefined;
  const add = (name: string | undefined, child: ts.Node | undefined): void => {
    const value = child?.kind === SyntaxKind.JsxExpression ? (child as ts.JsxExpression).expression : child;
    if (!value || value.kind === SyntaxKind.JsxText || (value.kind === SyntaxKind.StringLiteral && !tag)) return;
    attributes.push({ name, value: name?.startsWith('on') ? lowerResolved(cx, value) : cx.lowerExpr(value) });
  };
  const element = node as ts.JsxElement | ts.JsxSelfClosingElement | ts.JsxFragment;
  if (element.kind !== SyntaxKind.JsxFragment) {
    const opening = element.kind === SyntaxKind.JsxElement ? element.openingElement : element;
    if (/^[A-Z]|\./.test(cx.textOf(opening.tagName))) cx.tags.add((tag = cx.lowerExpr(opening.tagName)));
    for (const attribute of opening.attributes.properties) {
      if (attribute.kind === SyntaxKind.JsxAttribute) add(cx.textOf(attribute.name), attribute.initializer);
      else add(undefined, attribute.expression);
    }
  }
  if (element.kind !== SyntaxKind.JsxSelfClosingElement) for (const child of element.children) add(undefined, child);
  return { kind: 'markup', ...at, tag, attributes };
}
