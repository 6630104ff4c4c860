import type * as ts from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import type { Span } from './span.ts';
import type { Constant, Expr, MemberExpr, Stmt } from './syntax.ts';

type Wrapper = ts.ParenthesizedExpression | ts.AsExpression | ts.SatisfiesExpression | ts.NonNullExpression;

const WRAPPERS: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.SatisfiesExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.TypeAssertionExpression,
  SyntaxKind.ExpressionWithTypeArguments,
]);

export function unwrap(node: ts.Node): ts.Node {
  let inner = node;
  while (WRAPPERS.has(inner.kind)) inner = (inner as Wrapper).expression;
  return inner;
}

export function constant(at: Span, value: Constant): Expr {
  return { kind: 'constant', file: at.file, start: at.start, end: at.end, value };
}

export function member(at: Span, object: Expr, name: string | undefined, key?: Expr, optional = false): MemberExpr {
  const { file, start, end } = at;
  return { kind: 'member', file, start, end, object, name, key, optional, declaration: undefined };
}

export function other(at: Span, parts: readonly Expr[]): Expr {
  return { kind: 'other', file: at.file, start: at.start, end: at.end, parts };
}

export function statementOf(expr: Expr): Stmt {
  return { kind: 'expr', expr };
}
