// Fixes for what is added again and again while the earlier ones stay.
import { contains, type Span } from '../facts/span.ts';
import { nounOf } from '../rules/story.ts';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { anchorOf, runsOnceIn } from './reading/site.ts';
import { releaseStatement } from './releases/hold.ts';
import { holdOf, isRepeatable, registrationOf, repeated } from './releases/registration.ts';
import { keepHandle } from './stores/slot.ts';
import { keepLatest } from './stores/store.ts';
import { moduleTeardown } from './teardowns/module-teardown.ts';
import type { Teardown } from './teardowns/teardown-plan.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { surround } from './writing/blocks.ts';
import { functionAround, rangeOf } from './writing/syntax.ts';
import { subjectOf, verbOf, whereOf } from './writing/titles.ts';

/** Takes a listener that is the same function each time off before it is added, which changes nothing the first time. */
export async function removeBeforeAdding(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const registration = resource.callback?.stable ? await registrationOf(context) : undefined;
  const anchor = anchorOf(draft, acquisition);
  if (!registration || !anchor) return undefined;
  const needed = registration.operands.filter(({ isNeeded }) => isNeeded);
  const isInSameFunction = (at: Span | undefined): boolean =>
    at !== undefined && contains({ ...resource.at, ...rangeOf(functionAround(acquisition) ?? acquisition) }, at);
  if (isInSameFunction(resource.callback?.definition)) return undefined;
  for (const operand of needed) if (!(await isRepeatable(draft, operand))) return undefined;
  const [source = '', ...rest] = needed.map((operand) => repeated(draft, operand));
  const before = [releaseStatement(draft.style, registration.removal(source, rest))];
  return {
    title: `Remove ${subjectOf(resource)} before it is added again`,
    // The callback then runs once for each event, where it ran several times.
    grade: 'unsafe',
    needsTypeCheck: true,
    edits: await surround(draft, anchor, { before, within: [], after: [] }),
  };
}

/** Keeps a way to release the latest one, and uses it before the next is added and at the owner's end. */
export async function replaceEarlier(context: FixContext): Promise<Proposal | undefined> {
  const { resource } = context;
  const teardown = await teardownOf(context);
  const edits = teardown && (await keepingOnlyLatest(context, teardown));
  if (!teardown || !edits) return undefined;
  const title = `${verbOf(resource)} the earlier ${nounOf(resource)} here, and the last ${whereOf(teardown)}`;
  return { title, grade: 'unsafe', needsTypeCheck: true, edits };
}

/** The same where no owner ends. It is wrong if each call's listener is meant to stay beside the others. */
export async function replaceEarlierInModule(context: FixContext): Promise<Proposal | undefined> {
  const { resource } = context;
  const teardown = moduleTeardown(context);
  const edits = teardown && (await keepingOnlyLatest(context, teardown));
  const title = `${verbOf(resource)} the earlier ${nounOf(resource)} before the next is added`;
  return edits && { title, grade: 'unsafe', needsTypeCheck: true, edits };
}

async function keepingOnlyLatest(context: FixContext, teardown: Teardown): Promise<TextEdit[] | undefined> {
  const fn = functionAround(context.acquisition);
  // Each round of a loop adds one that is meant to stay beside the others.
  if (!fn || !runsOnceIn(context.acquisition, fn)) return undefined;
  const direct = await keepHandle(context, teardown, { releasesEarlier: true });
  const hold = direct ? undefined : await holdOf(context);
  return direct ?? (hold && keepLatest(context, teardown, hold, { releasesEarlier: true }));
}
