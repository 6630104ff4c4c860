import type { FixContext, Proposal } from './fix-context.ts';
import { needsJudgement } from './releases/judgement.ts';
import { holdOf } from './releases/registration.ts';
import { releaseDirectly } from './stores/store.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { subjectOf, verbOf, whereOf } from './writing/titles.ts';

/** Names the callback or the handle, and releases it in a teardown that can see those names. */
export async function releaseInReach(context: FixContext): Promise<Proposal | undefined> {
  const { resource } = context;
  const teardown = await teardownOf(context);
  const hold = teardown?.acquiresOnce ? await holdOf(context) : undefined;
  const edits = teardown && hold && (await releaseDirectly(context, teardown, hold));
  if (!teardown || !edits) return undefined;
  return {
    title: `${verbOf(resource)} ${subjectOf(resource)} ${whereOf(teardown)}`,
    grade: (await needsJudgement(context)) ? 'unsafe' : teardown.grade,
    edits,
    needsTypeCheck: teardown.needsTypeCheck,
  };
}
