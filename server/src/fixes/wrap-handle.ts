import { isExpressionStatement, isVariableDeclaration } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { handleOf, holdHandle } from './releases/handle.ts';
import { needsJudgement } from './releases/judgement.ts';
import { isRegistration } from './releases/registration.ts';
import { firesOnce, trackUntilFired } from './stores/pending-timers.ts';
import { keep, keepLatest } from './stores/store.ts';
import type { Teardown } from './teardowns/teardown-plan.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { functionAround, isAssignment, nodeAt } from './writing/syntax.ts';
import { subjectOf, whereOf } from './writing/titles.ts';

/** For what is ended through the value that its acquisition gives: timers, observers, subscriptions, disposables. */
export async function wrapHandle(context: FixContext): Promise<Proposal | undefined> {
  const { resource } = context;
  const teardown = resource.family === 'listener' || isRegistration(resource) ? undefined : await teardownOf(context);
  const edits = teardown && (await editsFor(context, teardown));
  if (!teardown || !edits) return undefined;
  return {
    title: `Wrap ${subjectOf(resource)} in a disposable handle, released ${whereOf(teardown)}`,
    // The holder's own code may release or replace it, unknown to the store.
    grade:
      (await needsJudgement(context)) ||
      (isAssignment(handleOf(context.acquisition).parent) && resource.family === 'resource')
        ? 'unsafe'
        : teardown.grade,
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
  if (!teardown.acquiresOnce && !comesAndGoes && isPassingObject(context)) return undefined;
  if (firesOnce(resource) && !teardown.acquiresOnce && !comesAndGoes) return trackUntilFired(context, teardown);
  const hold = await holdHandle(context);
  return hold && (comesAndGoes ? keepLatest : keep)(context, teardown, hold);
}

/** An object that is returned, used on the spot or replaced is done with long before the end, and would pile up. */
function isPassingObject({ resource, acquisition }: FixContext): boolean {
  const { parent } = handleOf(acquisition);
  return resource.family === 'resource' && !isExpressionStatement(parent) && !isVariableDeclaration(parent);
}
