import { isCallExpression } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { ownerNodeOf } from './reading/site.ts';
import { callbackAsField } from './releases/callback-field.ts';
import { releaseStatement } from './releases/hold.ts';
import { isRepeatable, registrationOf, repeated, seemsLasting } from './releases/registration.ts';
import { wantsStore } from './stores/store.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { classAround, lastNameOf } from './writing/syntax.ts';
import { subjectOf, whereOf } from './writing/titles.ts';

/**
 * Repeats a registration's operands in a removal. That needs no handle, so nothing piles up however often the listener
 * comes and goes. One removal must be enough: it is added once, or its source ignores repeats, or the owner removes it
 * at other times too, such as at the end of a drag.
 */
export async function removeInTeardown(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const registration = await registrationOf(context);
  const teardown = registration && (await teardownOf(context));
  if (!registration || !teardown) return undefined;
  const ignoresRepeats = isCallExpression(acquisition) && lastNameOf(acquisition.expression) === 'addEventListener';
  if (resource.releases.length === 0 && !teardown.acquiresOnce && !ignoresRepeats) return undefined;
  const needed = registration.operands.filter((operand) => operand.isNeeded);
  if (!needed.every(({ node }) => teardown.reaches(node))) return undefined;
  const lasting = await Promise.all(needed.map((operand) => isRepeatable(draft, operand)));
  if (!needed.every((operand, index) => lasting[index] || seemsLasting(draft, operand))) return undefined;
  const [source = '', ...rest] = needed.map((operand) => repeated(draft, operand));
  return {
    title: `Remove ${subjectOf(resource)} ${whereOf(teardown)}`,
    grade: lasting.every(Boolean) ? teardown.grade : 'unsafe',
    needsTypeCheck: true,
    edits: await teardown.run([releaseStatement(draft.style, registration.removal(source, rest))]),
  };
}

/** The same for a callback that is written in place, and is added once. It becomes a field. */
export async function removeAsField(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const registration = await registrationOf(context);
  const teardown = registration && (await teardownOf(context));
  if (!registration || !teardown?.acquiresOnce || (await wantsStore(context, teardown))) return undefined;
  if (ownerNodeOf(context) !== classAround(acquisition)) return undefined;
  const needed = registration.operands.filter((operand) => operand.isNeeded);
  for (const operand of needed.filter(({ role }) => role !== 'callback')) {
    if (!teardown.reaches(operand.node) || !(await isRepeatable(draft, operand))) return undefined;
  }
  const field = await callbackAsField(context, registration);
  if (!field) return undefined;
  const [source = '', ...rest] = needed.map((it) => (it.role === 'callback' ? field.reference : repeated(draft, it)));
  return {
    title: `Keep ${subjectOf(resource)} in a field, and remove it ${whereOf(teardown)}`,
    grade: teardown.grade,
    needsTypeCheck: true,
    edits: [
      ...field.edits,
      ...(await teardown.run([releaseStatement(draft.style, registration.removal(source, rest))])),
    ],
  };
}
