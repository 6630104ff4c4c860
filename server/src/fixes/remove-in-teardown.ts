import { isCallExpression } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { releaseStatement } from './releases/hold.ts';
import { isRepeatable, registrationOf, repeated } from './releases/registration.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { lastNameOf } from './writing/syntax.ts';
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
  for (const operand of needed) {
    if (!teardown.reaches(operand.node) || !(await isRepeatable(draft, operand))) return undefined;
  }
  const [source = '', ...rest] = needed.map((operand) => repeated(draft, operand));
  return {
    title: `Remove ${subjectOf(resource)} ${whereOf(teardown)}`,
    grade: teardown.grade,
    needsTypeCheck: true,
    edits: await teardown.run([releaseStatement(draft.style, registration.removal(source, rest))]),
  };
}
