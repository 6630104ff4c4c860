import {
  getTokenAtPosition,
  isJsxElement,
  isJsxFragment,
  isJsxOpeningElement,
  isJsxOpeningFragment,
  isJsxText,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { Finding } from '../rules/finding.ts';
import type { Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { NEXT_LINE_DIRECTIVE, insertAbove, withComments } from './writing/blocks.ts';
import { insert } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { indentAt, lineAbove, lineStartAt } from './writing/lines.ts';
import { ancestorsOf, nodeCovering } from './writing/syntax.ts';

export function suppress(draft: Draft, finding: Finding): Proposal[] {
  const { rule } = finding;
  // These two are about a comment, which is mended or deleted, not silenced by another.
  if (rule === 'unused-suppression' || rule === 'invalid-tag') return [];
  return [
    {
      title: `Suppress ${rule} for this line`,
      grade: 'suppress',
      edits: [commentAt(draft, finding.at.start, `tenure-ignore ${rule}: reason`)],
    },
    {
      title: `Suppress ${rule} for this file`,
      grade: 'suppress',
      edits: atTop(draft, `// tenure-ignore-file ${rule}: reason`),
    },
  ];
}

/** Above the first statement and its own comments, which is in the script of a component, and below a `#!` line. */
function atTop(draft: Draft, comment: string): TextEdit[] {
  const [first] = draft.unit.sourceFile.statements;
  return first ? insertAbove(draft, first, [comment], withComments(draft, first)) : [];
}

/** On a line of its own above the finding, or right in front of it where such a line would change something. */
function commentAt(draft: Draft, offset: number, comment: string): TextEdit {
  const { text } = draft.unit;
  const indent = indentAt(text, offset);
  const start = lineStartAt(text, offset) + indent.length;
  const place = NEXT_LINE_DIRECTIVE.test(lineAbove(text, start)) ? 'inside-token' : placeAt(draft, start);
  if (place === 'code') return insert(start, `// ${comment}\n${indent}`);
  if (place === 'jsx-children') return insert(start, `{/* ${comment} */}\n${indent}`);
  return insert(offset, `/* ${comment} */ `);
}

function placeAt(draft: Draft, offset: number): 'code' | 'jsx-children' | 'inside-token' {
  const node = nodeCovering(draft.unit.sourceFile, { start: offset, end: offset + 1 });
  // Splitting JSX text would drop the space between its lines.
  if (isJsxText(node)) return draft.text.slice(node.pos, offset).trim() === '' ? 'jsx-children' : 'inside-token';
  const starting = [node, ...ancestorsOf(node)].filter((at) => at.getStart() === offset);
  const opening = (at: Node): boolean => isJsxOpeningElement(at) || isJsxOpeningFragment(at);
  if (starting.some((at) => !opening(at) && at.parent && (isJsxElement(at.parent) || isJsxFragment(at.parent))))
    return 'jsx-children';
  // Punctuation has no node, so the scanner says whether a token starts here, and not a comment's or literal's rest.
  const token = getTokenAtPosition(draft.unit.sourceFile, offset);
  const isCommentStart = token.getStart() > offset && draft.text.startsWith('/*', offset);
  return token.getStart() === offset || isCommentStart ? 'code' : 'inside-token';
}
