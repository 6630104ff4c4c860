import {
  isArrowFunction,
  isBlock,
  isCallExpression,
  isClassLikeDeclaration,
  isConstructorDeclaration,
  isExpressionStatement,
  isForOfStatement,
  isFunctionLikeDeclaration,
  isIdentifier,
  isNewExpression,
  isPropertyAccessExpression,
  isPropertyDeclaration,
  isSourceFile,
  isThisExpression,
  isVariableDeclaration,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import { ancestorsOf, descendantsOf, fieldNameOf, functionAround, isAssignment, isWithin } from '../writing/syntax.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import type { Teardown } from '../teardowns/teardown-plan.ts';

/** A loop in a teardown over one of the owner's collections. `body` is what it does with each element. */
export interface Drain {
  readonly collection: Node;
  readonly body: string;
}

/** The loops that every one of the owner's teardowns runs, over collections that the acquisition can add to. */
export function drainsOf({ acquisition }: FixContext, { functions }: Teardown): Drain[] {
  const [first = [], ...others] = functions.map(({ body }) =>
    body && isBlock(body) ? body.statements.flatMap((each) => drainIn(each) ?? []) : [],
  );
  const file = acquisition.getSourceFile();
  return first.filter(
    ({ collection }) =>
      (isIdentifier(withoutCurrent(collection)) || fieldNameOf(collection) !== undefined) &&
      meansTheSameIn(acquisition, collection, file) &&
      isDeclaredBefore(withoutCurrent(collection), acquisition) &&
      others.every((drains) => drains.some((drain) => drain.collection.getText() === collection.getText())),
  );
}

function drainIn(node: Node): Drain | undefined {
  if (isForOfStatement(node)) return { collection: withoutSplice(node.expression), body: node.statement.getText() };
  if (!isExpressionStatement(node) || !isCallExpression(node.expression)) return undefined;
  const { expression: callee, arguments: args } = node.expression;
  const [visitor] = args;
  if (!isPropertyAccessExpression(callee) || callee.name.text !== 'forEach' || !visitor || !isArrowFunction(visitor))
    return undefined;
  return { collection: withoutSplice(callee.expression), body: visitor.body.getText() };
}

/** A React ref stands for what it holds. */
function withoutCurrent(node: Node): Node {
  return isPropertyAccessExpression(node) && node.name.text === 'current' && isIdentifier(node.expression)
    ? node.expression
    : node;
}

function withoutSplice(node: Node): Node {
  if (!isCallExpression(node) || !isPropertyAccessExpression(node.expression)) return node;
  return node.getText().endsWith('.splice(0)') ? node.expression.expression : node;
}

/** Whether a collection is set, once and for all, before the acquisition can run. */
export function isDeclaredBefore(collection: Node, acquisition: Node): boolean {
  const field = fieldNameOf(collection);
  const owner = ancestorsOf(collection).find(field === undefined ? isSourceFile : isClassLikeDeclaration);
  return descendantsOf(owner ?? collection).some((node) => {
    if (isPropertyDeclaration(node)) {
      const earlier = isClassLikeDeclaration(node.parent)
        ? node.parent.members.filter(({ end }) => end <= node.pos)
        : [];
      return node.name.getText() === field && node.initializer !== undefined && !earlier.some(usesThisAtOnce);
    }
    if (isVariableDeclaration(node)) {
      const isLocal =
        (functionAround(node) !== undefined || isComponentFile(node)) &&
        isWithin(acquisition, node.parent.parent.parent);
      return (
        isLocal &&
        node.name.getText() === collection.getText() &&
        node.initializer !== undefined &&
        node.end <= acquisition.pos
      );
    }
    if (field === undefined || !isAssignment(node) || fieldNameOf(node.left) !== field) return false;
    const constructor = node.parent.parent.parent;
    if (!isConstructorDeclaration(constructor)) return false;
    const earlier = constructor.body?.statements.filter(({ end }) => end <= node.pos) ?? [];
    return !earlier.some((each) => isWithin(acquisition, each) || usesThisAtOnce(each));
  });
}

/** Whether a field or statement calls a method of `this`, or hands `this` out, as it runs. */
function usesThisAtOnce(root: Node): boolean {
  if (isFunctionLikeDeclaration(root)) return false;
  return descendantsOf(root).some(
    (node) =>
      isThisExpression(node) &&
      functionAround(node) === functionAround(root) &&
      (isNewExpression(node.parent) ||
        (isCallExpression(node.parent.parent) && node.parent.parent.expression === node.parent)),
  );
}

/** The top level of a component's script runs for each instance. */
function isComponentFile(node: Node): boolean {
  return /\.(?:vue|svelte)\.(?:component\.)?\w+$/.test(node.getSourceFile().fileName);
}
