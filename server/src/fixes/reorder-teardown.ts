import { isBlock, isReturnStatement } from 'typescript/ast';
import type { HazardContext, Proposal } from './fix-context.ts';
import { statementAround } from './reading/site.ts';
import { insertAbove, pastComments, removal, withComments } from './writing/blocks.ts';
import { codeIn } from './writing/draft.ts';
import { descendantsOf, nodeAt } from './writing/syntax.ts';

/** Moves the release of a dependent in front of the release of what its teardown uses. */
export function reorderTeardown({ draft, hazard, at }: HazardContext): Proposal | undefined {
  const place = nodeAt(draft.unit, hazard.steps[0]?.at);
  const [first, second] = [statementAround(at), place && statementAround(place)];
  if (hazard.kind !== 'released-too-early' || !first || !second) return undefined;
  if (first.parent !== second.parent || !isBlock(first.parent)) return undefined;
  const passed = first.parent.statements.filter(({ pos, end }) => pos >= first.pos && end <= second.end);
  if (passed.flatMap(descendantsOf).some(isReturnStatement)) return undefined;
  const moved = { start: withComments(draft, second), end: pastComments(draft, second.end) };
  return {
    title: `Release \`${hazard.dependent}\` first`,
    grade: 'unsafe',
    edits: [
      ...insertAbove(draft, first, [codeIn(draft, moved)], withComments(draft, first)),
      removal(draft, second, moved),
    ],
    needsTypeCheck: true,
  };
}
