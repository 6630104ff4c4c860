import { isCallExpression } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { isInert } from './reading/constancy.ts';
import { holdOf, isRegistration } from './releases/registration.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { keep, keepLatest } from './stores/store.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { functionAround, lastNameOf, variablesIn } from './writing/syntax.ts';
import { subjectOf, whereOf } from './writing/titles.ts';

export async function wrapListener(context: FixContext): Promise<Proposal | undefined> {
  const { family, releases } = context.resource;
  if (family !== 'listener' && !isRegistration(context.resource)) return undefined;
  const teardown = await teardownOf(context);
  if (!teardown) return undefined;
  // In a store, a listener that comes and goes would leave a spent handle behind each time: a leak of its own.
  const comesAndGoes = releases.length > 0 && !teardown.acquiresOnce;
  if (comesAndGoes && !isSameEachTime(context)) return undefined;
  const hold = await holdOf(context);
  const edits = hold && (await (comesAndGoes ? keepLatest : keep)(context, teardown, hold));
  return (
    edits && {
      title: `Wrap ${subjectOf(context.resource)} in a disposable handle, released ${whereOf(teardown)}`,
      grade: comesAndGoes ? 'unsafe' : teardown.grade,
      edits,
      needsTypeCheck: teardown.needsTypeCheck,
    }
  );
}

/** Whether each run adds what the last one added, to a source that ignores repeats, so that only one is ever there. */
function isSameEachTime({ acquisition: call }: FixContext): boolean {
  const fn = functionAround(call);
  if (!fn || !isCallExpression(call) || lastNameOf(call.expression) !== 'addEventListener') return false;
  const operands = [call.expression, ...call.arguments.slice(0, 2)];
  return (
    lastNameOf(call.arguments[1] ?? call) !== undefined &&
    operands.every(isInert) &&
    operands.flatMap(variablesIn).every((name) => meansTheSameIn(fn.parent, name, call.getSourceFile()))
  );
}
