import {
  isCallExpression,
  isElementAccessExpression,
  isForOfStatement,
  isForStatement,
  isLabeledStatement,
  isLeftHandSideExpression,
  isPropertyAccessExpression,
} from 'typescript/ast';
import type { ForStatement, Node } from 'typescript/ast';
import type { HazardContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { isInert, isWritten } from './reading/constancy.ts';
import { surround } from './writing/blocks.ts';
import { insert, replace } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { camelCase, localNamer } from './writing/names.ts';
import { statement } from './writing/phrases.ts';
import { descendantsOf, lastNameOf } from './writing/syntax.ts';

/** Unsafe, because a listener that an earlier one removes is then still called for that event. */
export async function loopOverCopy({ draft, at }: HazardContext): Promise<Proposal | undefined> {
  const edits = isForStatement(at) ? await indexCopy(draft, at) : copyInPlace(at);
  return edits && { title: 'Loop over a copy', grade: 'unsafe', edits, needsTypeCheck: true };
}

function copyInPlace(loop: Node): TextEdit[] | undefined {
  if (isCallExpression(loop) && isPropertyAccessExpression(loop.expression)) {
    const { expression: list, questionDotToken } = loop.expression;
    if (!questionDotToken) return [insert(list.end, '.slice()')];
    return [insert(questionDotToken.end, 'slice().')];
  }
  if (!isForOfStatement(loop)) return undefined;
  const { expression: list } = loop;
  if (isLeftHandSideExpression(list)) return [insert(list.end, '.slice()')];
  return [insert(list.getStart(), '('), insert(list.end, ').slice()')];
}

async function indexCopy(draft: Draft, loop: ForStatement): Promise<TextEdit[] | undefined> {
  const nodes = descendantsOf(loop);
  const list = nodes.filter(isPropertyAccessExpression).find(({ name }) => name.text === 'length')?.expression;
  if (!list || !isInert(list) || isLabeledStatement(loop.parent)) return undefined;
  const uses = nodes.filter((node) => node.kind === list.kind && node.getText() === list.getText());
  const isRead = ({ parent }: Node): boolean =>
    (isElementAccessExpression(parent) || lastNameOf(parent) === 'length') && !isWritten(parent);
  if (!uses.every(isRead)) return undefined;
  const copy = await localNamer(draft, loop)(camelCase('current', lastNameOf(list) ?? 'listeners'));
  const before = [statement(draft.style, `const ${copy} = ${list.getText()}.slice()`)];
  return surround(draft, loop, { before, within: uses.map((use) => replace(use, copy)), after: [] });
}
