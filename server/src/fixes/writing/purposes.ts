// Names that say what a resource is for.
import type { Node } from 'typescript/ast';
import {
  isCallExpression,
  isFunctionLikeDeclaration,
  isPropertyAccessExpression,
  isStringLiteral,
} from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import { handleNameFor } from '../releases/handle.ts';
import { camelCase } from './names.ts';
import { boundFunctionOf, lastNameOf, ownNodesOf } from './syntax.ts';

/** A name for the field or outer variable that keeps a handle: `pollInterval`, `paramsSubscription`. */
export function slotNameOf(context: FixContext): string {
  const { resource, acquisition } = context;
  const plain = handleNameFor(context);
  if (resource.kind === 'frame') return 'animationFrame';
  if (resource.origin || resource.family === 'resource' || !isCallExpression(acquisition)) return plain;
  const purpose =
    resource.family === 'timer'
      ? workOf(acquisition.arguments[0])
      : resource.label?.replace(/^subscribe$/, '') || sourceOf(acquisition);
  if (purpose === undefined) return plain;
  return plain === 'unsubscribe' ? camelCase(plain, purpose) : camelCase(purpose.replace(/^on(?=[A-Z])/, ''), plain);
}

/** The one function that a callback runs. */
function workOf(callback: Node | undefined): string | undefined {
  if (!callback) return undefined;
  if (!isFunctionLikeDeclaration(callback)) return lastNameOf(boundFunctionOf(callback) ?? callback);
  const calls = ownNodesOf(callback)
    .filter(isCallExpression)
    .filter(({ parent }) => !isCallExpression(parent));
  return calls.length === 1 && calls[0] ? lastNameOf(calls[0].expression) : undefined;
}

/** `params` in `this.route.params.pipe(...).subscribe(...)`, and `scroll` in `fromEvent(body, 'scroll')`. */
function sourceOf(node: Node): string | undefined {
  if (!isCallExpression(node)) return lastNameOf(node);
  const { expression: callee, arguments: args } = node;
  if (isPropertyAccessExpression(callee) && /^(?:pipe|subscribe)$/.test(callee.name.text))
    return sourceOf(callee.expression);
  return args.find(isStringLiteral)?.text ?? lastNameOf(callee);
}
