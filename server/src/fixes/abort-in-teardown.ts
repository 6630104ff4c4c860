import {
  isCallExpression,
  isObjectLiteralExpression,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isNewExpression,
  isPropertyDeclaration,
  isVariableDeclaration,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { FINAL } from './teardowns/class-teardown.ts';
import { isConstant } from './reading/constancy.ts';
import { isDeclaredBefore } from './stores/drains.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { statement } from './writing/phrases.ts';
import { fieldNameOf, isAssignment, lastNameOf } from './writing/syntax.ts';
import { whereOf } from './writing/titles.ts';

/** A listener has the signal of the owner's own `AbortController`, which the teardown does not abort. */
export async function abortInTeardown(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition: call } = context;
  const options = !resource.origin && isCallExpression(call) ? call.arguments[2] : undefined;
  if (!options || !isObjectLiteralExpression(options)) return undefined;
  const signal = options.properties
    .filter(isPropertyAssignment)
    .find(({ name }) => name.getText() === 'signal')?.initializer;
  if (!signal || !isPropertyAccessExpression(signal) || signal.name.text !== 'signal') return undefined;
  const controller = signal.expression;
  const code = controller.getText();
  // One that the owner was given is not the owner's to abort.
  const isMadeHere = draft.nodes.some(
    (node) =>
      isNewExpression(node) &&
      lastNameOf(node.expression) === 'AbortController' &&
      holderNameOf(node.parent) === lastNameOf(controller),
  );
  const teardown = isMadeHere && isDeclaredBefore(controller, call) ? await teardownOf(context) : undefined;
  if (!teardown?.reaches(controller) || !(await isConstant(draft, controller))) return undefined;
  // Other work may hang on the signal too.
  const isOnlyForListeners = draft.nodes
    .filter((node) => node.kind === signal.kind && node.getText() === signal.getText())
    .every(
      ({
        parent: {
          parent: { parent: user },
        },
      }) => user && isCallExpression(user) && lastNameOf(user.expression) === 'addEventListener',
    );
  // An aborted signal stays so, and an owner that begins again would get no listener.
  const { kind, lifecycle } = resource.owner;
  const mayBeginAgain =
    kind === 'component' ? lifecycle !== 'angular' : kind === 'object' && !FINAL.test(teardown.name);
  if (mayBeginAgain && fieldNameOf(controller) !== undefined) return undefined;
  return {
    title: `Abort \`${code}\` ${whereOf(teardown)}`,
    grade: isOnlyForListeners ? teardown.grade : 'unsafe',
    edits: await teardown.run([statement(draft.style, `${code}.abort()`)]),
    needsTypeCheck: true,
  };
}

function holderNameOf(node: Node): string | undefined {
  if (isAssignment(node)) return lastNameOf(node.left);
  return isPropertyDeclaration(node) || isVariableDeclaration(node) ? node.name.getText() : undefined;
}
