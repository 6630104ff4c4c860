import { isCallExpression, isFunctionLikeDeclaration } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { reschedules, startersOf } from './reading/loops.ts';
import { runsOnceForOwner, runsOnceIn } from './reading/site.ts';
import { needsJudgement } from './releases/judgement.ts';
import { firesOnce } from './stores/pending-timers.ts';
import { keepHandle } from './stores/slot.ts';
import { wantsStore } from './stores/store.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { functionAround, nodeAt } from './writing/syntax.ts';
import { subjectOf, verbOf, whereOf } from './writing/titles.ts';

/** One variable for one handle: what is acquired once, or a timer that starts itself again as it fires. */
export async function keepInSlot(context: FixContext): Promise<Proposal | undefined> {
  const { resource } = context;
  const teardown = resource.releases.length === 0 ? await teardownOf(context) : undefined;
  if (!teardown) return undefined;
  const loops = teardown.acquiresOnce ? undefined : loopsOf(context);
  if (teardown.acquiresOnce ? await wantsStore(context, teardown) : !loops) return undefined;
  const edits = await keepHandle(context, teardown, { releasesEarlier: loops === 'several' });
  return (
    edits && {
      title: `Keep ${subjectOf(resource)}, and ${verbOf(resource).toLowerCase()} it ${whereOf(teardown)}`,
      grade: (loops ?? 'one') !== 'one' || (await needsJudgement(context)) ? 'unsafe' : teardown.grade,
      edits,
      needsTypeCheck: true,
    }
  );
}

/** How many loops of this timer may be under way. Undefined where it is no loop, or each has its own arguments. */
function loopsOf(context: FixContext): 'one' | 'several' | 'unknown' | undefined {
  const { draft, resource, acquisition } = context;
  const fn = functionAround(acquisition);
  if (!fn || !firesOnce(resource) || !runsOnceIn(acquisition, fn) || !reschedules(context, fn)) return undefined;
  const takesTime =
    resource.kind === 'frame' && !isFunctionLikeDeclaration(nodeAt(draft.unit, resource.callback?.at) ?? fn);
  if (fn.parameters.length > (takesTime ? 1 : 0)) return undefined;
  const [starter, ...others] = startersOf(draft, fn);
  if (others.length > 0) return 'several';
  if (!starter) return 'unknown';
  const isStartedOnce = isCallExpression(starter.parent) && runsOnceForOwner({ ...context, acquisition: starter });
  return isStartedOnce ? 'one' : 'several';
}
