import { isCallExpression, isPropertyAccessExpression } from 'typescript/ast';
import type { HazardContext, Proposal } from './fix-context.ts';
import { FINAL, instanceMemberAround } from './teardowns/class-teardown.ts';
import { isConstant, isInert } from './reading/constancy.ts';
import { ownerAround } from './teardowns/hazard-owner.ts';
import { releaseStatement } from './releases/hold.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { functionOf, runFirstIn } from './teardowns/teardown-plan.ts';
import { classAround } from './writing/syntax.ts';

/** An instance that adds itself to a collection takes itself out in its teardown. */
export async function leaveRegistry(context: HazardContext): Promise<Proposal | undefined> {
  const { draft, at } = context;
  const cls = classAround(at);
  const end = ownerAround(context)?.ends.find(({ method, inherited }) => !inherited && FINAL.test(method ?? ''));
  const teardown = end && functionOf(draft, end);
  if (!cls || !teardown?.body || !instanceMemberAround(at, cls)) return undefined;
  if (!isCallExpression(at) || !isPropertyAccessExpression(at.expression)) return undefined;
  const { expression: registry, name } = at.expression;
  const [key] = at.arguments;
  if (!key || at.arguments.at(-1)?.getText() !== 'this' || !isInert(registry)) return undefined;
  if (![registry, key].every((node) => meansTheSameIn(teardown.body, node, cls)) || !(await isConstant(draft, key)))
    return undefined;
  const list = registry.getText();
  const release =
    name.text === 'push' || name.text === 'unshift'
      ? { guard: `${list}.includes(this)`, expression: `${list}.splice(${list}.indexOf(this), 1)` }
      : { expression: `${list}.delete(${key.getText()})` };
  return {
    title: `Remove it from \`${list}\` in \`${end?.method}()\``,
    // The collection may be meant as a history.
    grade: 'unsafe',
    edits: await runFirstIn(draft, teardown, [releaseStatement(draft.style, release)]),
    needsTypeCheck: true,
  };
}
