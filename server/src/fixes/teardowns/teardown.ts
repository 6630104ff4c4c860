import {
  isAwaitExpression,
  isClassLikeDeclaration,
  isFunctionLikeDeclaration,
  isObjectLiteralExpression,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import { isReleaseGuessed } from '../releases/handle.ts';
import { prepend } from '../writing/blocks.ts';
import { ownNodesOf } from '../writing/syntax.ts';
import { classTeardown } from './class-teardown.ts';
import { closureTeardown } from './closure-teardown.ts';
import { componentTeardown } from './component-teardown.ts';
import { effectTeardown } from './effect-teardown.ts';
import { lastUserIn } from './last-user.ts';
import { optionsTeardown } from './options-teardown.ts';
import { promiseTeardown } from './promise-teardown.ts';
import { followsAwait, ownerNodeOf } from '../reading/site.ts';
import type { Teardown } from './teardown-plan.ts';

/** Finds or plans the teardown of a resource's owner. Undefined where the owner can have none. */
export async function teardownOf(context: FixContext): Promise<Teardown | undefined> {
  const owner = ownerNodeOf(context);
  const planned = owner && (await plan(context, owner));
  const teardown = planned && afterUseOfSource(context, planned);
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

const REMOVAL = /\.(?:off|remove\w*|disconnect|unsubscribe)\(/;

/** A teardown that uses a listener's source, or waits for something, may count on hearing from it meanwhile. */
function afterUseOfSource({ draft, resource }: FixContext, teardown: Teardown): Teardown {
  if (resource.family !== 'listener') return teardown;
  const source = resource.source?.name;
  const user = source?.startsWith('this.') ? lastUserIn(teardown.functions, source) : undefined;
  const waits = teardown.functions.some((fn) => ownNodesOf(fn).some(isAwaitExpression));
  if (!user || REMOVAL.test(user.statement.getText())) return waits ? { ...teardown, grade: 'unsafe' } : teardown;
  if (!user.isAlwaysPassed || waits) return { ...teardown, grade: 'unsafe' };
  return { ...teardown, run: (statements) => prepend(draft, user.statement.parent, statements, user.statement) };
}
