import type * as ts from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import { lowerAssignment } from './bindings.ts';
import { lowerClass } from './classes.ts';
import { lowerFunction } from './functions.ts';
import { lowerObject } from './literals.ts';
import { nextId, type Lowering } from './lowering.ts';
import { lowerMarkup } from './markup.ts';
import { constant, member, other, unwrap } from './nodes.ts';
import { lowerResolved, lowerThis } from './references.ts';
import type { Span } from './span.ts';
import type { CallExpr, Expr, UnaryExpr } from './syntax.ts';

const UNARY: ReadonlyMap<SyntaxKind, UnaryExpr['kind']> = new Map([
  [SyntaxKind.AwaitExpression, 'await'],
  [SyntaxKind.YieldExpression, 'yield'],
  [SyntaxKind.SpreadElement, 'spread'],
  [SyntaxKind.TypeOfExpression, 'typeof'],
  [SyntaxKind.DeleteExpression, 'delete'],
  [SyntaxKind.ExclamationToken, 'not'],
  [SyntaxKind.PlusPlusToken, 'increment'],
  [SyntaxKind.MinusMinusToken, 'decrement'],
]);

export function lowerExpr(cx: Lowering, node: ts.Node): Expr {
  cx.descend();
  const expr = lowerUnwrapped(cx, unwrap(node));
  cx.ascend();
  return expr;
}

function lowerUnwrapped(cx: Lowering, node: ts.Node): Expr {
  const kind = node.kind;
  if (kind === SyntaxKind.Identifier) return cx.refer(node).expr;
  const at = cx.spanOf(node);
  switch (kind) {
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
      return lowerAccess(cx, node as ts.PropertyAccessExpression | ts.ElementAccessExpression, at);
    case SyntaxKind.CallExpression:
    case SyntaxKind.NewExpression:
      return lowerCall(cx, node as ts.CallExpression | ts.NewExpression, at);
    case SyntaxKind.ThisKeyword:
    case SyntaxKind.SuperKeyword:
      return lowerThis(cx, at, kind === SyntaxKind.SuperKeyword);
    case SyntaxKind.StringLiteral:
    case SyntaxKind.NoSubstitutionTemplateLiteral:
      return constant(at, cx.text.slice(at.start + 1, at.end - 1));
    case SyntaxKind.NumericLiteral:
      return constant(at, Number(cx.text.slice(at.start, at.end).replaceAll('_', '')));
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return constant(at, kind === SyntaxKind.TrueKeyword);
    case SyntaxKind.NullKeyword:
      return constant(at, null);
    case SyntaxKind.BinaryExpression:
      return lowerBinary(cx, node as ts.BinaryExpression, at);
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.FunctionExpression:
      return { kind: 'function', ...at, fn: lowerFunction(cx, node as ts.ArrowFunction | ts.FunctionExpression) };
    case SyntaxKind.ClassExpression:
      return lowerClass(cx, node as ts.ClassExpression);
    case SyntaxKind.ObjectLiteralExpression:
      return lowerObject(cx, node as ts.ObjectLiteralExpression, at);
    case SyntaxKind.ArrayLiteralExpression: {
      const items = Array.from((node as ts.ArrayLiteralExpression).elements, (item) => lowerExpr(cx, item));
      return { kind: 'array', ...at, id: nextId(), scope: cx.fn, items };
    }
    case SyntaxKind.ConditionalExpression: {
      const { condition, whenTrue, whenFalse } = node as ts.ConditionalExpression;
      const test = lowerExpr(cx, condition);
      return {
        kind: 'conditional',
        ...at,
        test,
        whenTrue: lowerExpr(cx, whenTrue),
        whenFalse: lowerExpr(cx, whenFalse),
      };
    }
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.PostfixUnaryExpression:
      return lowerPrefixOrPostfix(cx, node as ts.PrefixUnaryExpression, at);
    case SyntaxKind.VoidExpression: {
      const left = lowerExpr(cx, (node as ts.VoidExpression).expression);
      return { kind: 'logical', ...at, operator: 'then', left, right: constant(at, undefined) };
    }
    case SyntaxKind.TemplateExpression: {
      const spans = (node as ts.TemplateExpression).templateSpans;
      return other(
        at,
        Array.from(spans, (span) => lowerExpr(cx, span.expression)),
      );
    }
    case SyntaxKind.TaggedTemplateExpression: {
      const template = lowerExpr(cx, (node as ts.TaggedTemplateExpression).template);
      return other(at, [template, lowerExpr(cx, (node as ts.TaggedTemplateExpression).tag)]);
    }
    case SyntaxKind.JsxElement:
    case SyntaxKind.JsxSelfClosingElement:
    case SyntaxKind.JsxFragment:
      return lowerMarkup(cx, node, at);
    default: {
      const unary = UNARY.get(kind);
      const operand = unary && (node as ts.YieldExpression).expression;
      return unary && operand ? { kind: unary, ...at, operand: lowerExpr(cx, operand) } : other(at, []);
    }
  }
}

function lowerAccess(cx: Lowering, node: ts.PropertyAccessExpression | ts.ElementAccessExpression, at: Span): Expr {
  const object = lowerExpr(cx, node.expression);
  const optional = node.questionDotToken !== undefined;
  if (node.kind === SyntaxKind.PropertyAccessExpression) {
    const name = cx.textOf(node.name);
    cx.noteMember(object, name);
    return member(at, object, name, undefined, optional);
  }
  const key = lowerExpr(cx, node.argumentExpression);
  const written = cx.text.slice(key.start, key.end);
  return written.startsWith('Symbol.')
    ? member(at, object, `[${written}]`, undefined, optional)
    : member(at, object, undefined, key, optional);
}

function lowerCall(cx: Lowering, node: ts.CallExpression | ts.NewExpression, at: Span): CallExpr {
  const callee = lowerResolved(cx, node.expression);
  const args = Array.from(node.arguments ?? [], (argument) => lowerResolved(cx, argument, false));
  const isNew = node.kind === SyntaxKind.NewExpression;
  const { file, start, end } = at;
  const call: CallExpr = { kind: 'call', file, start, end, id: nextId(), scope: cx.fn, callee, args, isNew };
  for (const argument of args) if (argument.kind === 'object' && argument.class) argument.class.passedTo = call;
  cx.calls.push(call);
  return call;
}

function lowerTarget(cx: Lowering, node: ts.Node): Expr {
  const target = unwrap(node);
  if (target.kind !== SyntaxKind.Identifier) return lowerExpr(cx, target);
  const reference = cx.refer(target);
  reference.writes = true;
  return reference.expr;
}

function lowerPrefixOrPostfix(cx: Lowering, node: ts.PrefixUnaryExpression, at: Span): Expr {
  const kind = UNARY.get(node.operator);
  if (kind === 'increment' || kind === 'decrement') return { kind, ...at, operand: lowerTarget(cx, node.operand) };
  const operand = lowerExpr(cx, node.operand);
  if (kind) return { kind, ...at, operand };
  const negates = node.operator === SyntaxKind.MinusToken && operand.kind === 'constant';
  return negates ? constant(at, -Number(operand.value)) : other(at, [operand]);
}

function lowerBinary(cx: Lowering, node: ts.BinaryExpression, at: Span): Expr {
  const token = node.operatorToken.kind;
  switch (token) {
    case SyntaxKind.EqualsToken:
      return lowerAssignment(cx, node, at);
    case SyntaxKind.QuestionQuestionEqualsToken:
    case SyntaxKind.BarBarEqualsToken:
    case SyntaxKind.AmpersandAmpersandEqualsToken: {
      const target = lowerTarget(cx, node.left);
      const right: Expr = { kind: 'assign', ...at, target, value: lowerExpr(cx, node.right), declares: false };
      const operator = token === SyntaxKind.AmpersandAmpersandEqualsToken ? 'and' : 'or';
      return { kind: 'logical', ...at, operator, left: target, right };
    }
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.BarBarToken:
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.CommaToken: {
      const operator =
        token === SyntaxKind.CommaToken ? 'then' : token === SyntaxKind.AmpersandAmpersandToken ? 'and' : 'or';
      return { kind: 'logical', ...at, operator, left: lowerExpr(cx, node.left), right: lowerExpr(cx, node.right) };
    }
    case SyntaxKind.EqualsEqualsToken:
    case SyntaxKind.EqualsEqualsEqualsToken:
    case SyntaxKind.ExclamationEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken: {
      const equal = token === SyntaxKind.EqualsEqualsToken || token === SyntaxKind.EqualsEqualsEqualsToken;
      return { kind: 'compare', ...at, equal, left: lowerExpr(cx, node.left), right: lowerExpr(cx, node.right) };
    }
    default:
      if (token < SyntaxKind.FirstAssignment || token > SyntaxKind.LastAssignment) return lowerArithmetic(cx, node, at);
      const kind = token === SyntaxKind.MinusEqualsToken ? 'decrement' : 'increment';
      return other(at, [lowerExpr(cx, node.right), { kind, ...at, operand: lowerTarget(cx, node.left) }]);
  }
}

/** Generated code joins thousands of strings with `+`, so the left spine is walked in a loop. */
function lowerArithmetic(cx: Lowering, node: ts.BinaryExpression, at: Span): Expr {
  const operands: ts.Node[] = [];
  const token = node.operatorToken.kind;
  let left: ts.Node = node;
  while (left.kind === SyntaxKind.BinaryExpression && (left as ts.BinaryExpression).operatorToken.kind === token) {
    operands.push((left as ts.BinaryExpression).right);
    left = (left as ts.BinaryExpression).left;
  }
  operands.push(left);
  return other(
    at,
    operands.toReversed().map((operand) => lowerExpr(cx, operand)),
  );
}
