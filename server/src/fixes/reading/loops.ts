import type { Node } from 'typescript/ast';
import {
  isIdentifier,
  isMethodDeclaration,
  isPropertyAccessExpression,
  isPropertyDeclaration,
  isVariableDeclaration,
} from 'typescript/ast';
import { contains } from '../../facts/span.ts';
import type { FixContext } from '../fix-context.ts';
import type { Draft } from '../writing/draft.ts';
import { nameOfFunction } from '../writing/names.ts';
import { descendantsOf, isWithin, lastNameOf, nodeCovering } from '../writing/syntax.ts';

/** Whether a timer is started by its own callback, when the one before it has fired. */
export function reschedules({ resource }: FixContext, fn: Node): boolean {
  const definition = resource.callback?.definition;
  if (definition && contains(definition, resource.at)) return true;
  const name = nameOfFunction(fn);
  const callback = resource.callback && nodeCovering(fn.getSourceFile(), resource.callback.at);
  return (
    name !== undefined && callback !== undefined && descendantsOf(callback).some((node) => lastNameOf(node) === name)
  );
}

/** The other mentions of a function that reschedules itself, each of which may start a loop. */
export function startersOf({ nodes }: Draft, fn: Node): Node[] {
  const name = nameOfFunction(fn);
  const mentions =
    isPropertyDeclaration(fn.parent) || isMethodDeclaration(fn)
      ? nodes.filter(isPropertyAccessExpression)
      : nodes.filter(
          (node) =>
            isIdentifier(node) &&
            node.parent !== fn &&
            !(isVariableDeclaration(node.parent) && node.parent.name === node),
        );
  return mentions.filter((node) => lastNameOf(node) === name && !isWithin(node, fn));
}
