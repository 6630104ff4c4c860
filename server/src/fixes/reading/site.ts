import {
  SyntaxKind,
  isArrowFunction,
  isAwaitExpression,
  isBinaryExpression,
  isBlock,
  isCallExpression,
  isClassLikeDeclaration,
  isConstructorDeclaration,
  isExpressionStatement,
  isFunctionLikeDeclaration,
  isIterationStatement,
  isMethodDeclaration,
  isObjectLiteralExpression,
  isOptionalChain,
  isPropertyAccessExpression,
  isPropertyDeclaration,
  isReturnStatement,
  isSourceFile,
  isStatement,
  isVariableDeclaration,
  isVariableStatement,
  isVoidExpression,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import type { Draft } from '../writing/draft.ts';
import { lineAbove } from '../writing/lines.ts';
import {
  ancestorsOf,
  descendantsOf,
  fieldNameOf,
  functionAround,
  hasModifier,
  isWithin,
  nodeAt,
  wrapped,
} from '../writing/syntax.ts';
import { isInert } from './constancy.ts';

/**
 * The statement, or arrow function's expression body, that evaluates an expression: always, and before anything else
 * that has an effect. Only then can parts of the expression move in front of it.
 */
export function anchorOf(draft: Draft, expression: Node): Node | undefined {
  const anchor = statementLedBy(expression);
  if (!anchor || !(functionAround(anchor) ?? draft.unit.component)) return undefined;
  // The error that such a comment hides could be in any of the lines that the statement becomes.
  return /@ts-(?:ignore|expect-error)/.test(lineAbove(draft.text, anchor.getStart())) ? undefined : anchor;
}

const SHORT_IFS = new Set([SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken]);

/** The innermost statement that holds a node. */
export function statementAround(node: Node): Node | undefined {
  return [node, ...ancestorsOf(node)].find((at) => isStatement(at) && !isBlock(at));
}

function statementLedBy(expression: Node): Node | undefined {
  const node = wrapped(expression);
  const { parent } = node;
  if (isExpressionStatement(parent) || isReturnStatement(parent)) return parent;
  if (isArrowFunction(parent)) return parent.body === node ? node : undefined;
  if (isVariableDeclaration(parent)) {
    const owner = parent.parent.parent;
    const isFirst = isVariableStatement(owner) && owner.declarationList.declarations[0] === parent;
    return isFirst && (isBlock(owner.parent) || isSourceFile(owner.parent)) ? owner : undefined;
  }
  if (isBinaryExpression(parent) && parent.right === node && SHORT_IFS.has(parent.operatorToken.kind)) {
    // As the branch of an `if`, the longer form would take that one's `else`.
    return isExpressionStatement(parent.parent) && isBlock(parent.parent.parent) ? node : undefined;
  }
  return comesFirstIn(parent, node) ? statementLedBy(parent) : undefined;
}

function comesFirstIn(parent: Node, node: Node): boolean {
  if (isPropertyAccessExpression(parent) || isVoidExpression(parent) || isAwaitExpression(parent)) return true;
  if (isBinaryExpression(parent)) return parent.operatorToken.kind === SyntaxKind.EqualsToken && isInert(parent.left);
  if (!isCallExpression(parent)) return false;
  if (parent.expression === node) return true;
  const earlier = [parent.expression, ...parent.arguments.filter((argument) => argument.end <= node.pos)];
  return !isOptionalChain(parent) && earlier.every(isInert);
}

/** Whether a node runs at most once in each call of `fn`: it is in no loop and in no inner function. */
export function runsOnceIn(node: Node, fn: Node): boolean {
  const between = ancestorsOf(node).filter((at) => at !== fn && isWithin(at, fn));
  return (functionAround(node) ?? fn) === fn && !between.some((at) => isIterationStatement(at, false));
}

export function followsAwait(node: Node): boolean {
  const fn = functionAround(node);
  return (
    fn !== undefined &&
    descendantsOf(fn).some((each) => isAwaitExpression(each) && each.pos < node.end && functionAround(each) === fn)
  );
}

/** The class, object literal, function or component script that owns a resource. */
export function ownerNodeOf({ draft: { unit }, resource: { owner } }: FixContext): Node | undefined {
  const node = nodeAt(unit, owner.extent);
  const isOwner =
    node && (isClassLikeDeclaration(node) || isFunctionLikeDeclaration(node) || isObjectLiteralExpression(node));
  return node && !isOwner && owner.kind === 'component' ? unit.sourceFile : node;
}

/** Whether an acquisition runs at most once in the life of its owner. */
export function runsOnceForOwner({ draft, resource, acquisition }: FixContext): boolean {
  const owner = nodeAt(draft.unit, resource.owner.extent) ?? draft.unit.sourceFile;
  return isClassLikeDeclaration(owner) ? runsOncePerInstance(draft, acquisition) : runsOnceIn(acquisition, owner);
}

/** Whether a node in a class runs at most once for each instance, or for each call of one of `begins`. */
export function runsOncePerInstance(
  draft: Draft,
  node: Node,
  begins: readonly string[] = [],
  seen: readonly Node[] = [],
): boolean {
  const member = functionAround(node) ?? ancestorsOf(node).find(isPropertyDeclaration);
  if (!member || seen.includes(member) || !runsOnceIn(node, member)) return false;
  if (isConstructorDeclaration(member) || isPropertyDeclaration(member)) return true;
  if (!isMethodDeclaration(member)) return false;
  const name = member.name.getText();
  const [use, ...others] = draft.nodes.filter((each) => isPropertyAccessExpression(each) && each.name.text === name);
  if (begins.includes(name)) return [use, ...others].every((each) => !each || fieldNameOf(each) === undefined);
  const isPrivate =
    hasModifier(member, SyntaxKind.PrivateKeyword) ||
    name.startsWith('#') ||
    (draft.style.types === 'none' && name.startsWith('_'));
  if (!isPrivate || !use || others.length > 0 || fieldNameOf(use) === undefined) return false;
  const isCalled = isCallExpression(use.parent) && use.parent.expression === use;
  return isCalled && runsOncePerInstance(draft, use, begins, [...seen, member]);
}
