import {
  SyntaxKind,
  isBindingElement,
  isBlock,
  isCaseBlock,
  isCatchClause,
  isClassDeclaration,
  isFunctionDeclaration,
  isFunctionExpression,
  isFunctionLikeDeclaration,
  isIterationStatement,
  isParameterDeclaration,
  isThisExpression,
  isVariableDeclaration,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import { ancestorsOf, descendantsOf, hasModifier, isWithin, thisScopeOf, variablesIn } from '../writing/syntax.ts';

/**
 * Whether an expression would have the same `this` and the same variables at another place in `scope`, the class or
 * function that holds both. An undefined place is a member that the class does not have yet.
 */
export function meansTheSameIn(place: Node | undefined, expression: Node, scope: Node): boolean {
  const usesThis = descendantsOf(expression).some(isThisExpression);
  if (usesThis && place && receiverAt(place) !== receiverAt(expression)) return false;
  const names = new Set(variablesIn(expression).map((node) => node.getText()));
  if (names.has('arguments')) return false;
  return variablesIn(scope)
    .filter((node) => isDeclaredName(node) && names.has(node.getText()) && !isWithin(node, expression))
    .map(homeOf)
    .every(
      (home) => isWithin(scope, home) || isWithin(expression, home) === (place !== undefined && isWithin(place, home)),
    );
}

/** The class or object literal whose members share one `this`, or else the function that has its own. */
function receiverAt(node: Node): Node | undefined {
  const scope = thisScopeOf(node);
  if (!scope || isFunctionDeclaration(scope) || isFunctionExpression(scope)) return scope;
  return hasModifier(scope, SyntaxKind.StaticKeyword) ? scope : scope.parent;
}

function isDeclaredName(node: Node): boolean {
  const { parent } = node;
  const declares =
    isVariableDeclaration(parent) ||
    isParameterDeclaration(parent) ||
    isBindingElement(parent) ||
    isFunctionDeclaration(parent) ||
    isClassDeclaration(parent);
  return declares && parent.name === node;
}

/** The block, loop or function in which a declared name can be used. */
function homeOf(name: Node): Node {
  const home = ancestorsOf(name.parent).find(
    (at) =>
      isBlock(at) ||
      isCaseBlock(at) ||
      isCatchClause(at) ||
      isFunctionLikeDeclaration(at) ||
      isIterationStatement(at, false),
  );
  return home ?? name.getSourceFile();
}
