import { isCallExpression } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { holdHandle, isReleasedAsynchronously } from './releases/handle.ts';
import { firesOnce, trackUntilFired } from './stores/pending-timers.ts';
import { keep } from './stores/store.ts';
import type { Teardown } from './teardowns/teardown-plan.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { ancestorsOf, descendantsOf, isPromiseExecutor, lastNameOf } from './writing/syntax.ts';

const RELEASING = /^(?:revoke|release|close|destroy|terminate|remove)/;

/** For what is ended through the value that its acquisition gives: timers, observers, subscriptions, disposables. */
export async function wrapHandle(context: FixContext): Promise<Proposal | undefined> {
  const { family, kind } = context.resource;
  const teardown = family === 'listener' ? undefined : await teardownOf(context);
  const edits = teardown && (await editsFor(context, teardown));
  if (!teardown || !edits) return undefined;
  const title = `Wrap ${family === 'timer' ? 'timer' : kind} in a disposable handle`;
  return {
    title,
    grade: (await needsJudgement(context)) ? 'unsafe' : teardown.grade,
    edits,
    needsTypeCheck: teardown.needsTypeCheck,
  };
}

async function editsFor(context: FixContext, teardown: Teardown): Promise<TextEdit[] | undefined> {
  if (firesOnce(context.resource) && !teardown.acquiresOnce) return trackUntilFired(context, teardown);
  // What comes and goes would leave a spent handle in the store each time.
  if (context.resource.releases.length > 0 && !teardown.acquiresOnce) return undefined;
  const hold = await holdHandle(context);
  return hold && keep(context, teardown, hold);
}

async function needsJudgement(context: FixContext): Promise<boolean> {
  const { resource, acquisition } = context;
  if (resource.family === 'timer') {
    // A promise that waits for a cancelled timer never settles, and what its callback would release stays.
    const calls = descendantsOf(acquisition).filter(isCallExpression);
    const releasesLater =
      firesOnce(resource) && calls.some((call) => RELEASING.test(lastNameOf(call.expression) ?? ''));
    return releasesLater || ancestorsOf(acquisition).some(isPromiseExecutor);
  }
  // Not everything may be released twice, and the teardown cannot wait for a release that returns a promise.
  return resource.releases.length > 0 || isReleasedAsynchronously(context);
}
