import {
  SyntaxKind,
  getLeadingCommentRanges,
  getTrailingCommentRanges,
  isArrowFunction,
  isBinaryExpression,
  isBlock,
  isCallExpression,
  isCaseOrDefaultClause,
  isExpressionStatement,
  isIdentifierText,
  isLeftHandSideExpression,
  isParenthesizedExpression,
  isReturnStatement,
  isSourceFile,
  isStringLiteral,
} from 'typescript/ast';
import type { ArrowFunction, Block, Node } from 'typescript/ast';
import { TypeFlags } from 'typescript/async';
import type { TextEdit } from '../fix.ts';
import { codeIn, codeOf, insert, rewrite } from './draft.ts';
import type { Draft } from './draft.ts';
import { indentAt, indented, lineAbove, lineEndAt, lineStartAt, startsLine } from './lines.ts';
import { block, statement } from './phrases.ts';
import { isPromiseExecutor, lastNameOf, rangeOf } from './syntax.ts';
import type { Range } from './syntax.ts';

/** Statements to put around a statement, and edits within it. */
export interface Surrounding {
  readonly before: readonly string[];
  readonly within: readonly TextEdit[];
  readonly after: readonly string[];
}

/** A comment that speaks of the very next line, so that nothing may come between the two. */
export const NEXT_LINE_DIRECTIVE = /^\s*\{?\/[/*].*(?:-next-line|-ignore|ts-expect-error)\b/;

/** Gives a statement, or an arrow function's expression body, neighbours. Adds braces where it has none. */
export async function surround(draft: Draft, anchor: Node, surrounding: Surrounding): Promise<TextEdit[]> {
  const { within } = surrounding;
  // Nothing runs after a return.
  const [before, after] = isReturnStatement(anchor)
    ? [[...surrounding.before, ...surrounding.after], []]
    : [surrounding.before, surrounding.after];
  const { text, style } = draft;
  const { parent } = anchor;
  if (before.length + after.length === 0) return [...within];
  if (isArrowFunction(parent)) return [await bodyAsBlock(draft, parent, surrounding)];
  const all = [...before, codeOf(draft, anchor, within), ...after];
  if (isBinaryExpression(parent)) {
    // `live && add()` is an `if` in short.
    const test = codeOf(draft, parent.left);
    const negated = isLeftHandSideExpression(parent.left) ? `!${test}` : `!(${test})`;
    const condition = parent.operatorToken.kind === SyntaxKind.BarBarToken ? negated : test;
    const own = codeOf(draft, anchor, within);
    const code = `if (${condition}) ${block(style, [...before, ...(isIdentifierText(own) ? [] : [statement(style, own)]), ...after])}`;
    return [rewrite(draft, parent.parent, code)];
  }
  if (isSourceFile(parent))
    return [...insertAbove(draft, anchor, before), ...within, ...insertBelow(draft, anchor, after)];
  if (isCaseOrDefaultClause(parent)) {
    // A declaration straight under `case` would be in scope for the other cases too.
    return [{ ...rangeOf(anchor), text: indented(block(style, all), indentAt(text, anchor.getStart())) }];
  }
  if (!isBlock(parent)) return [braceBody(draft, anchor, all)];
  if (!startsLine(text, anchor.getStart()) && isCrowded(draft, parent)) {
    return [openedUp(draft, parent, (each) => (each === anchor ? all : [codeOf(draft, each)]))];
  }
  return [...insertAbove(draft, anchor, before), ...within, ...insertBelow(draft, anchor, after)];
}

/** Puts statements in front of a statement that they have nothing to do with, and so in front of its comments. */
export async function precede(
  draft: Draft,
  node: Node,
  statements: readonly string[],
  within: readonly TextEdit[] = [],
): Promise<TextEdit[]> {
  const isOnItsOwn = isBlock(node.parent) && startsLine(draft.text, node.getStart());
  return isOnItsOwn
    ? [...insertAbove(draft, node, statements, withComments(draft, node)), ...within]
    : surround(draft, node, { before: statements, within, after: [] });
}

export function insertAbove(
  draft: Draft,
  node: Node,
  statements: readonly string[],
  from = node.getStart(),
): TextEdit[] {
  if (statements.length === 0) return [];
  const { text } = draft;
  let start = from;
  if (startsLine(text, start) && NEXT_LINE_DIRECTIVE.test(lineAbove(text, start))) {
    const above = lineStartAt(text, lineStartAt(text, start) - 1);
    start = above + indentAt(text, above).length;
  }
  return [insert(start, indented(`${statements.join('\n')}\n`, indentAt(text, start)))];
}

export function insertBelow(draft: Draft, node: Node, statements: readonly string[]): TextEdit[] {
  if (statements.length === 0) return [];
  const code = indented(`\n${statements.join('\n')}`, indentAt(draft.text, node.getStart()));
  // Without semicolons, the `;` that guards a line such as `;[a, b] = c` is parsed as the end of the line before.
  const guard = /\s*\n\s*;$/.exec(draft.text.slice(node.pos, node.end));
  return [insert(pastComments(draft, node.end - (guard?.[0].length ?? 0)), code)];
}

/** The end of the comments that follow an offset on its line. */
export function pastComments(draft: Draft, offset: number): number {
  return getTrailingCommentRanges(draft.text, offset)?.at(-1)?.end ?? offset;
}

/** Puts statements first in a function's body, or straight after one of its statements. */
export async function prepend(
  draft: Draft,
  body: Node,
  statements: readonly string[],
  after?: Node,
): Promise<TextEdit[]> {
  if (!isBlock(body)) return surround(draft, body, { before: statements, within: [], after: [] });
  const lead = after ?? body.statements.findLast((_, index, all) => all.slice(0, index + 1).every(isDirective));
  if (lead) return surround(draft, lead, { before: [], within: [], after: statements });
  if (isCrowded(draft, body)) return [openedUp(draft, body, (each) => [codeOf(draft, each)], statements)];
  const first = body.statements[0];
  const indent = first
    ? indentAt(draft.text, first.getStart())
    : indentAt(draft.text, body.end - 1) + draft.style.indent;
  return [insert(pastComments(draft, body.getStart() + 1), indented(`\n${statements.join('\n')}`, indent))];
}

/** Puts statements last in a block. */
export async function append(draft: Draft, body: Block, statements: readonly string[]): Promise<TextEdit[]> {
  return prepend(draft, body, statements, body.statements.at(-1));
}

/** Where a statement starts, with the comments on the lines straight above it. */
export function withComments(draft: Draft, node: Node): number {
  const { text } = draft;
  let start = node.getStart();
  for (const { pos, end } of (getLeadingCommentRanges(text, node.pos) ?? []).toReversed()) {
    if (/\n\s*\n/.test(text.slice(end, start)) || !startsLine(text, pos)) break;
    start = pos;
  }
  return start;
}

/** Whether there is an empty line above a statement and its comments. */
export function standsApart(draft: Draft, node: Node): boolean {
  return /\n\s*\n/.test(draft.text.slice(node.pos, withComments(draft, node)));
}

/** Removes a statement, with its line where nothing else is on it. */
export function removal(draft: Draft, node: Node, { start, end }: Range = rangeOf(node)): TextEdit {
  const { text } = draft;
  if (!startsLine(text, start) || lineEndAt(text, end) !== end) return { start, end, text: '' };
  return { start: lineEndAt(text, lineStartAt(text, start) - 1), end, text: '' };
}

function isDirective(node: Node): boolean {
  return isExpressionStatement(node) && isStringLiteral(node.expression);
}

/** Whether a block's first statement, or its closing brace, shares a line with its opening brace. */
function isCrowded(draft: Draft, node: Block): boolean {
  return !startsLine(draft.text, node.statements[0]?.getStart() ?? node.end - 1);
}

/** Rewrites a crowded block with one statement a line. */
function openedUp(
  draft: Draft,
  node: Block,
  linesOf: (statement: Node) => readonly string[],
  first: readonly string[] = [],
): TextEdit {
  const lines = [
    ...first,
    ...node.statements.flatMap((each) => [
      ...commentsIn(draft, { start: each.pos, end: each.getStart() }),
      ...linesOf(each),
    ]),
    ...commentsIn(draft, { start: node.statements.at(-1)?.end ?? node.getStart() + 1, end: node.end - 1 }),
  ];
  return { ...rangeOf(node), text: indented(block(draft.style, lines), indentAt(draft.text, node.getStart())) };
}

function commentsIn(draft: Draft, gap: Range): string[] {
  const comments = draft.text.slice(gap.start, gap.end).trim();
  return comments ? comments.split(/\s*\n\s*/) : [];
}

/** Replaces the unbraced body of an `if`, loop or arrow function with a block. */
function braceBody(draft: Draft, body: Node, statements: readonly string[]): TextEdit {
  const lines = [...commentsIn(draft, { start: body.pos, end: body.getStart() }), ...statements];
  const code = indented(block(draft.style, lines), indentAt(draft.text, body.pos));
  return { start: body.pos, end: body.end, text: ` ${code}` };
}

const IGNORES_RESULT =
  /^(?:forEach|set(?:Timeout|Interval|Immediate)|request(?:AnimationFrame|IdleCallback)|addEventListener)$/;

/** A body whose value may be used is still returned, so what would follow it goes before it. */
async function bodyAsBlock(draft: Draft, fn: ArrowFunction, { before, within, after }: Surrounding): Promise<TextEdit> {
  const { body } = fn;
  const code = codeIn(draft, rangeOf(body), within);
  const type = await draft.checker.getTypeAtLocation(body);
  const isVisitor = isCallExpression(fn.parent) && IGNORES_RESULT.test(lastNameOf(fn.parent.expression) ?? '');
  const isIgnored = (type.flags & TypeFlags.VoidLike) !== 0 || isVisitor || isPromiseExecutor(fn);
  if (!isIgnored || isParenthesizedExpression(body)) {
    return braceBody(draft, body, [...before, ...after, statement(draft.style, `return ${code}`)]);
  }
  // Where the whole body has moved into a variable, only that variable's name is left.
  const left = isIdentifierText(code) ? [] : [statement(draft.style, code)];
  return braceBody(draft, body, [...before, ...left, ...after]);
}
