import { isArrowFunction, isCallExpression, isExpressionStatement } from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { basesOf, memberNameOf } from './reading/class-family.ts';
import { FINAL, instanceMemberAround } from './teardowns/class-teardown.ts';
import { followsAwait } from './reading/site.ts';
import { insert } from './writing/draft.ts';
import { indentAt, startsLine } from './writing/lines.ts';
import { classAround, descendantsOf, lastNameOf } from './writing/syntax.ts';

const DISCONNECTS_RECEIVER = /^(?:clearData|disconnectAll|disconnectReceiver)$/;

/** `signal.connect(slot, this)`, where the teardown already disconnects all that `this` receives. */
export async function nameReceiver({ draft, resource, acquisition: call }: FixContext): Promise<Proposal | undefined> {
  const { remedy, origin, releases, owner, missedBy } = resource;
  if (remedy?.by !== 'removal' || remedy.name !== 'disconnect' || origin || releases.length > 0) return undefined;
  const cls = classAround(call);
  if (!isCallExpression(call) || cls?.end !== owner.extent.end || !instanceMemberAround(call, cls)) return undefined;
  const [slot, ...others] = call.arguments;
  // Any other function would get another `this`.
  if (!slot || others.length > 0 || !isArrowFunction(slot) || !FINAL.test(missedBy?.method ?? '')) return undefined;
  const teardowns = [cls, ...(await basesOf(draft, cls))]
    .flatMap(({ members }) => [...members])
    .filter((member) => memberNameOf(member) === missedBy?.method);
  if (owner.lifecycle !== 'lumino-widget' && !teardowns.flatMap(descendantsOf).some(disconnectsThis)) return undefined;
  const start = slot.getStart();
  const gap = startsLine(draft.text, start) ? `\n${indentAt(draft.text, start)}` : ' ';
  return {
    title: 'Connect with `this` as the receiver',
    grade: followsAwait(call) ? 'unsafe' : 'safe',
    edits: [insert(slot.end, `,${gap}this`)],
    needsTypeCheck: true,
  };
}

function disconnectsThis(node: Node): boolean {
  if (!isCallExpression(node) || !isExpressionStatement(node.parent)) return false;
  return DISCONNECTS_RECEIVER.test(lastNameOf(node.expression) ?? '') && node.arguments[0]?.getText() === 'this';
}
