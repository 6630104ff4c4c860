import { isCallExpression } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import { firesOnce } from '../stores/pending-timers.ts';
import { ancestorsOf, descendantsOf, isPromiseExecutor, lastNameOf } from '../writing/syntax.ts';
import { isReleasedAsynchronously } from './handle.ts';
import { isRegistration } from './registration.ts';

const RELEASING = /^(?:revoke|release|close|destroy|terminate|remove)/;

/** Whether releasing a resource at its owner's end could do harm that only its author can rule out. */
export async function needsJudgement(context: FixContext): Promise<boolean> {
  const { resource, acquisition } = context;
  if (resource.family === 'listener' || isRegistration(resource)) return false;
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
