import { isCallExpression } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { holdHandle, isReleasedAsynchronously } from './releases/handle.ts';
import { firesOnce, trackUntilFired } from './stores/pending-timers.ts';
import { keep, keepLatest } from './stores/store.ts';
import type { Teardown } from './teardowns/teardown-plan.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { ancestorsOf, descendantsOf, functionAround, isPromiseExecutor, lastNameOf, nodeAt } from './writing/syntax.ts';
import { subjectOf, whereOf } from './writing/titles.ts';

const RELEASING = /^(?:revoke|release|close|destroy|terminate|remove)/;

/** For what is ended through the value that its acquisition gives: timers, observers, subscriptions, disposables. */
export async function wrapHandle(context: FixContext): Promise<Proposal | undefined> {
  const { resource } = context;
  const teardown = resource.family === 'listener' ? undefined : await teardownOf(context);
  const edits = teardown && (await editsFor(context, teardown));
  if (!teardown || !edits) return undefined;
  const title = `Wrap ${subjectOf(resource)} in a disposable handle, released ${whereOf(teardown)}`;
  return {
    title,
    grade: (await needsJudgement(context)) ? 'unsafe' : teardown.grade,
    edits,
    needsTypeCheck: teardown.needsTypeCheck,
  };
}

/** The statement before releases the last one, as in a debounce, so that only one is ever there. */
function isReleasedFirst({ draft, resource, acquisition }: FixContext): boolean {
  const fn = functionAround(acquisition);
  return resource.releases.some(({ at }) => {
    const release = nodeAt(draft.unit, at);
    return release !== undefined && release.end <= acquisition.pos && functionAround(release) === fn;
  });
}

async function editsFor(context: FixContext, teardown: Teardown): Promise<TextEdit[] | undefined> {
  const { resource } = context;
  // What comes and goes would leave a spent handle in a store each time.
  const comesAndGoes = resource.releases.length > 0 && !teardown.acquiresOnce;
  if (comesAndGoes && !isReleasedFirst(context)) return undefined;
  if (firesOnce(resource) && !teardown.acquiresOnce && !comesAndGoes) return trackUntilFired(context, teardown);
  const hold = await holdHandle(context);
  return hold && (comesAndGoes ? keepLatest : keep)(context, teardown, hold);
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
