import { isClassLikeDeclaration, isFunctionLikeDeclaration, isObjectLiteralExpression } from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import { isReleaseGuessed } from '../releases/handle.ts';
import { classTeardown } from './class-teardown.ts';
import { closureTeardown } from './closure-teardown.ts';
import { componentTeardown } from './component-teardown.ts';
import { effectTeardown } from './effect-teardown.ts';
import { optionsTeardown } from './options-teardown.ts';
import { promiseTeardown } from './promise-teardown.ts';
import { followsAwait, ownerNodeOf } from '../reading/site.ts';
import type { Teardown } from './teardown-plan.ts';

/** Finds or plans the teardown of a resource's owner. Undefined where the owner can have none. */
export async function teardownOf(context: FixContext): Promise<Teardown | undefined> {
  const owner = ownerNodeOf(context);
  const teardown = owner && (await plan(context, owner));
  // After an `await` the teardown may have run already, and only the author can say what should happen then.
  return teardown && (followsAwait(context.acquisition) || (await isReleaseGuessed(context)))
    ? { ...teardown, grade: 'unsafe' }
    : teardown;
}

async function plan(context: FixContext, node: Node): Promise<Teardown | undefined> {
  const { kind, ends, lifecycle } = context.resource.owner;
  if (kind === 'module' || kind === 'call') return undefined;
  if (isClassLikeDeclaration(node)) return classTeardown(context, node);
  if (kind === 'component' && isObjectLiteralExpression(node)) return optionsTeardown(context, node);
  if (kind === 'component') return componentTeardown(context, node);
  if (kind === 'promise') return isFunctionLikeDeclaration(node) ? promiseTeardown(context, node) : undefined;
  if (kind === 'effect' && ends.length === 0 && lifecycle !== undefined && isFunctionLikeDeclaration(node)) {
    return effectTeardown(context, node, lifecycle);
  }
  return closureTeardown(context, node);
}
