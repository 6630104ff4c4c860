import {
  SyntaxKind,
  isAwaitExpression,
  isBlock,
  isCallExpression,
  isClassDeclaration,
  isExpressionStatement,
  isFunctionDeclaration,
  isPropertyAccessExpression,
  isReturnStatement,
  isVariableStatement,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import { TypeFlags } from 'typescript/async';
import type { FixContext, Proposal } from './fix-context.ts';
import { holdHandle, isReleasedAsynchronously, variableOf } from './releases/handle.ts';
import { releaseStatement } from './releases/hold.ts';
import { holdRegistration, isRegistration } from './releases/registration.ts';
import { pastComments, surround } from './writing/blocks.ts';
import { codeIn } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { indentAt, indented, startsLine } from './writing/lines.ts';
import { block } from './writing/phrases.ts';
import { descendantsOf, functionAround, hasModifier, variablesIn, wrapped } from './writing/syntax.ts';
import { subjectOf, verbOf } from './writing/titles.ts';
import { isPromise, mayBe } from './writing/types.ts';

/** For what a call needs only while it runs: the rest of the function goes in a `try` whose `finally` releases it. */
export async function releaseInFinally(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const fn = functionAround(acquisition);
  if (resource.owner.kind !== 'call' || resource.releases.length > 0 || !fn?.body || !isBlock(fn.body))
    return undefined;
  const hold = await (isRegistration(resource) ? holdRegistration(context) : holdHandle(context));
  if (hold?.anchor.parent !== fn.body || !startsLine(draft.text, hold.anchor.getStart())) return undefined;
  const earlier = fn.body.statements.filter((each) => each.end <= hold.anchor.end);
  const rest = fn.body.statements.slice(earlier.length);
  if (!(await isNeededOnlyBy(context, rest, fn)) || declaresFor(rest, earlier)) return undefined;

  const isAwaited = await isReleasedAsynchronously(context);
  if (isAwaited && !hasModifier(fn, SyntaxKind.AsyncKeyword)) return undefined;
  const release = { ...hold.release, expression: `${isAwaited ? 'await ' : ''}${hold.release.expression}` };
  const start = pastComments(draft, hold.anchor.end);
  const end = draft.text.slice(0, fn.body.end - 1).trimEnd().length;
  const gap = /^\s*/.exec(draft.text.slice(start, end))?.[0] ?? '';
  const guarded = codeIn(draft, { start: start + gap.length, end });
  const code = `try ${block(draft.style, [guarded])} finally ${block(draft.style, [releaseStatement(draft.style, release)])}`;
  return {
    title: `${verbOf(resource)} ${subjectOf(resource)} in a \`finally\` block`,
    grade: 'unsafe',
    edits: [
      ...(await surround(draft, hold.anchor, { ...hold, after: [] })),
      { start: start + gap.length, end, text: indented(code, indentAt(draft.text, hold.anchor.getStart())) },
    ],
  };
}

/** Whether the resource has work to do during these statements, and none after them. */
export async function isNeededOnlyBy(context: FixContext, rest: readonly Node[], fn: Node): Promise<boolean> {
  const { draft, resource } = context;
  const own = rest.flatMap(descendantsOf).filter((node) => functionAround(node) === fn);
  const variable = variableOf(context)?.getText();
  const uses = rest.flatMap(variablesIn).filter((node) => node.getText() === variable);
  const waitsForEvents = resource.family !== 'resource' || resource.callback !== undefined;
  if (waitsForEvents ? !own.some(isAwaitExpression) : uses.length === 0) return false;
  if (uses.some((use) => functionAround(use) !== fn)) return false;
  if (!(await Promise.all(uses.map((use) => isOverAtOnce(draft, use)))).every(Boolean)) return false;
  // Work that is started but not awaited would still be running when `finally` releases what it needs.
  const results = own.filter(isReturnStatement).flatMap(({ expression }) => expression ?? []);
  const types = await Promise.all(results.map((node) => draft.checker.getTypeAtLocation(node)));
  return !(await Promise.all(types.map(isPromise))).some(Boolean);
}

/** Whether a use of the handle leaves nothing behind that could need it later: an object could be a view of it. */
async function isOverAtOnce(draft: Draft, use: Node): Promise<boolean> {
  const { parent: member } = use;
  if (!isPropertyAccessExpression(member)) return false;
  const value = isCallExpression(member.parent) && member.parent.expression === member ? member.parent : member;
  const { parent } = wrapped(value);
  if (isAwaitExpression(parent)) return true;
  const type = await draft.checker.getTypeAtLocation(value);
  if (isExpressionStatement(parent)) return !(await isPromise(type));
  return !(await mayBe(
    type,
    TypeFlags.Object | TypeFlags.Intersection | TypeFlags.Any | TypeFlags.Unknown | TypeFlags.TypeParameter,
  ));
}

/** Whether earlier statements use something that the later ones declare, and that a `try` block would hide. */
function declaresFor(later: readonly Node[], earlier: readonly Node[]): boolean {
  const declared = later.flatMap((each): Node[] => {
    if (isFunctionDeclaration(each) || isClassDeclaration(each)) return each.name ? [each.name] : [];
    return isVariableStatement(each) ? each.declarationList.declarations.flatMap(({ name }) => variablesIn(name)) : [];
  });
  const used = new Set(earlier.flatMap(variablesIn).map((node) => node.getText()));
  return declared.some((name) => used.has(name.getText()));
}
