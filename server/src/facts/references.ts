import type * as ts from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import { Lowering } from './lowering.ts';
import { unwrap } from './nodes.ts';
import type { Span } from './span.ts';
import type { Expr } from './syntax.ts';

/** Lowers something that is called, assigned to or passed on, and so is worth a question to the compiler. */
export function lowerResolved(cx: Lowering, wrapped: ts.Node, isCalled = true): Expr {
  const node = unwrap(wrapped);
  const expr = cx.lowerExpr(node);
  if (expr.kind === 'member' && node.kind === SyntaxKind.PropertyAccessExpression) {
    cx.memberQuestions.push({ expr, node: (node as ts.PropertyAccessExpression).name, isCalled });
  }
  if (expr.kind === 'name' && isCalled && cx.fn.form === 'constructor') cx.constructorCalls.push({ expr, node });
  return expr;
}

export function lowerThis(cx: Lowering, at: Span, isSuper: boolean): Expr {
  for (let fn = cx.fn; ; fn = fn.parent) {
    fn.usesThis = true;
    if (fn === cx.binder || !fn.parent) break;
  }
  return { kind: 'this', file: at.file, start: at.start, end: at.end, isSuper, binder: cx.binder };
}
