import { isBlock, isExpressionStatement } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { statementAround } from './reading/site.ts';
import { handleOf, releaseOf, variableOf } from './releases/handle.ts';
import { releaseStatement } from './releases/hold.ts';
import { insertBelow } from './writing/blocks.ts';
import { functionAround, nodeAt, variablesIn } from './writing/syntax.ts';

/** An object URL that is made for a download is needed only until its link has been clicked. */
export async function revokeAfterClick(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const link = resource.holders.find(({ text }) => text.endsWith('.href'));
  const store = link && nodeAt(draft.unit, link.at);
  const line = store && statementAround(store);
  if (resource.kind !== 'object URL' || resource.owner.kind !== 'call' || !link || !line || !isBlock(line.parent))
    return undefined;
  const click = `${link.text.replace(/href$/, 'click')}()`;
  const later = line.parent.statements.filter(({ pos }) => pos >= line.end);
  const clicked = later.find((each) => isExpressionStatement(each) && each.expression.getText() === click);
  const release = await releaseOf(context, {
    code: variableOf(context)?.getText() ?? link.text,
    typed: handleOf(acquisition),
  });
  const isInSight = !variableOf(context) || functionAround(line) === functionAround(acquisition);
  if (!clicked || !release || !isInSight) return undefined;
  // The link's own removal belongs with its click.
  const element = link.text.replace(/\.href$/, '');
  const last =
    later.findLast((each) => variablesIn(each).some((it) => it.getText() === element) && isExpressionStatement(each)) ??
    clicked;
  return {
    title: `Revoke the object URL after \`${click}\``,
    // Some browsers start a download only after the click has returned.
    grade: 'unsafe',
    edits: insertBelow(draft, last, [releaseStatement(draft.style, release)]),
    needsTypeCheck: true,
  };
}
