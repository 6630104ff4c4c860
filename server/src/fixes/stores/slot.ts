import { isCallExpression, isExpressionStatement } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { isConstant } from '../reading/constancy.ts';
import { anchorOf } from '../reading/site.ts';
import { handleOf, receiverOf, releaseOf, variableOf } from '../releases/handle.ts';
import { releaseStatement } from '../releases/hold.ts';
import { isRegistration } from '../releases/registration.ts';
import type { Teardown } from '../teardowns/teardown-plan.ts';
import { surround } from '../writing/blocks.ts';
import { insert } from '../writing/draft.ts';
import { statement } from '../writing/phrases.ts';
import { slotNameOf } from '../writing/purposes.ts';
import { isAny, typeText } from '../writing/types.ts';
import { idTypeOf } from './pending-timers.ts';

/** These take an id that is not set. */
const LENIENT = /^clear(?:Timeout|Interval)$/;

/** Keeps a dropped handle in a field or variable of its own, which is right where only one is live at a time. */
export async function keepHandle(
  context: FixContext,
  teardown: Teardown,
  { releasesEarlier = false } = {},
): Promise<TextEdit[] | undefined> {
  const { draft, resource, acquisition } = context;
  const { style } = draft;
  const handle = handleOf(acquisition);
  const variable = variableOf(context);
  const anchor = anchorOf(draft, handle);
  const receiver = receiverOf(context);
  if (isRegistration(resource) || !anchor || !(variable ?? isExpressionStatement(handle.parent))) return undefined;
  if (receiver && !(teardown.reaches(receiver) && (await isConstant(draft, receiver)))) return undefined;
  const type = await typeOfHandle(context);
  if (type === undefined && style.types !== 'none') return undefined;
  const slot = await teardown.declare({
    name: slotNameOf(context),
    type: type && `${type.includes('=>') ? `(${type})` : type} | undefined`,
  });
  const plain = slot && (await releaseOf(context, { code: slot.reference, typed: handle, mayBeUnset: true }));
  if (!slot || !plain) return undefined;
  const needsGuard = resource.remedy?.by === 'function' && !LENIENT.test(resource.remedy.name);
  const release = releaseStatement(style, needsGuard ? { ...plain, guard: `${slot.reference} !== undefined` } : plain);
  return [
    ...slot.edits,
    ...(await surround(draft, anchor, {
      before: releasesEarlier ? [release] : [],
      within: variable ? [] : [insert(handle.getStart(), `${slot.reference} = `)],
      after: variable ? [statement(style, `${slot.reference} = ${variable.getText()}`)] : [],
    })),
    ...(await teardown.run([release])),
  ];
}

async function typeOfHandle(context: FixContext): Promise<string | undefined> {
  const { draft, resource, acquisition } = context;
  const type = await draft.checker.getTypeAtLocation(handleOf(acquisition));
  if (isAny(type)) return undefined;
  return resource.family === 'timer' && isCallExpression(acquisition)
    ? idTypeOf(context, acquisition)
    : typeText(draft, await type.getNonNullableType(), acquisition);
}
