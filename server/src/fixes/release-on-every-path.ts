import {
  NodeFlags,
  SyntaxKind,
  isBlock,
  isCallExpression,
  isClassDeclaration,
  isFunctionDeclaration,
  isIdentifier,
  isLiteralExpression,
  isBooleanLiteral,
  isReturnStatement,
  isThrowStatement,
  isVariableStatement,
} from 'typescript/ast';
import type { Node, VariableStatement } from 'typescript/ast';
import type { FixContext, HazardContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { isInert } from './reading/constancy.ts';
import { isReleasedAsynchronously, releaseOf, variableOf } from './releases/handle.ts';
import { releaseStatement } from './releases/hold.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { statementAround } from './reading/site.ts';
import { pastComments, removal, surround, withComments } from './writing/blocks.ts';
import { codeIn, codeOf } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { indentAt, indented, startsLine } from './writing/lines.ts';
import { block, statement } from './writing/phrases.ts';
import {
  ancestorsOf,
  descendantsOf,
  functionAround,
  hasModifier,
  isWithin,
  lastNameOf,
  nodeAt,
  variablesIn,
} from './writing/syntax.ts';
import { isPromise, typeText } from './writing/types.ts';

/** Moves a release that some path skips into a `finally`. It runs where it ran before, and on the other paths too. */
export async function moveToFinally(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  if (resource.leak?.cause !== 'skipped') return undefined;
  // Releases in earlier branches give way to the last one.
  const release =
    resource.releases
      .flatMap(({ at }) => nodeAt(draft.unit, at) ?? [])
      .filter((node) => functionAround(node) === functionAround(acquisition))
      .toSorted((a, b) => a.pos - b.pos)
      .at(-1) ?? nodeAt(draft.unit, resource.leak.release.at);
  return release && guarded(draft, acquisition, release, variableOf(context)?.getText());
}

/** The same for a count or lock that is taken and given back. */
export async function balanceInFinally({ draft, hazard, at }: HazardContext): Promise<Proposal | undefined> {
  const release = nodeAt(draft.unit, hazard.steps[1]?.at);
  return release && guarded(draft, at, release, undefined);
}

/** Where the other paths hand the resource on, only the one that leaves early releases it. */
export async function releaseBeforeExit(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const place = resource.leak?.cause === 'skipped' ? nodeAt(draft.unit, resource.leak.exit.at) : undefined;
  const exit = place && [place, place.parent].find((node) => isReturnStatement(node) || isThrowStatement(node));
  const variable = variableOf(context);
  const fn = functionAround(acquisition);
  if (!exit || !variable || !fn || functionAround(exit) !== fn || !meansTheSameIn(exit, variable, fn)) return undefined;
  // An effect that returns goes on, and so must what it has started.
  if (resource.owner.kind === 'effect' && isReturnStatement(exit)) return undefined;
  const code = variable.getText();
  const release = variablesIn(exit).some((node) => node.getText() === code)
    ? undefined
    : await releaseOf(context, { code, typed: variable });
  if (!release) return undefined;
  const isAwaited = (await isReleasedAsynchronously(context)) && hasModifier(fn, SyntaxKind.AsyncKeyword);
  const before = [
    releaseStatement(draft.style, { ...release, expression: `${isAwaited ? 'await ' : ''}${release.expression}` }),
  ];
  return {
    title: `Release \`${code}\` before the \`${isReturnStatement(exit) ? 'return' : 'throw'}\``,
    grade: 'unsafe',
    edits: await surround(draft, exit, { before, within: [], after: [] }),
    needsTypeCheck: true,
  };
}

async function guarded(
  draft: Draft,
  acquisition: Node,
  release: Node,
  variable: string | undefined,
): Promise<Proposal | undefined> {
  const start = statementAround(acquisition);
  const list = start?.parent;
  const last = [release, ...ancestorsOf(release)].find(({ parent }) => parent === list);
  if (!start || !list || !isBlock(list) || !last || last.pos < start.end || !startsLine(draft.text, last.getStart()))
    return undefined;
  const between = list.statements.filter(({ pos, end }) => pos >= start.end && end <= last.pos);
  const [first] = between;
  const fn = functionAround(start);
  const exits = between
    .flatMap(descendantsOf)
    .filter(isReturnStatement)
    .filter((node) => functionAround(node) === fn);
  if (!first || !onlyReleases(last, release) || !(await leaveNothingRunning(draft, exits, variable))) return undefined;
  const outside = new Set(
    list.statements
      .filter((each) => !between.includes(each))
      .flatMap(variablesIn)
      .map((node) => node.getText()),
  );
  const hoisted = await Promise.all(between.map((each) => hoist(draft, each, outside)));
  if (!hoisted.every((each) => each !== undefined)) return undefined;

  const repeats = between
    .flatMap(descendantsOf)
    .filter((node) => node.kind === last.kind && node.getText() === last.getText());
  if (!repeats.every(comesJustBeforeExit)) return undefined;
  const edits = [...hoisted.flatMap((each) => each.edits), ...repeats.map((node) => removal(draft, node))];
  const range = { start: withComments(draft, first), end: pastComments(draft, last.pos) };
  const cleanup = { start: withComments(draft, last), end: pastComments(draft, last.end) };
  // A comment that stands apart from both stays between them.
  const loose = codeIn(draft, { start: range.end, end: cleanup.start }).trim();
  const body = codeIn(
    draft,
    range,
    edits.map((edit) => ({ ...edit, start: Math.max(edit.start, range.start) })),
  ).trim();
  const code = [
    ...hoisted.flatMap((each) => each.declarations),
    `try ${block(draft.style, [body, ...(loose ? loose.split(/\s*\n\s*/) : [])])} finally ${block(draft.style, [codeIn(draft, cleanup)])}`,
  ].join('\n');
  return {
    title: 'Move the release into a `finally` block',
    grade: exits.length === 0 && repeats.length === 0 ? 'safe' : 'unsafe',
    edits: [{ start: range.start, end: cleanup.end, text: indented(code, indentAt(draft.text, start.getStart())) }],
    needsTypeCheck: true,
  };
}

/** Whether a statement is the release, perhaps in a loop or under a condition, and has no other work. */
function onlyReleases(last: Node, release: Node): boolean {
  return descendantsOf(last).every(
    (node) =>
      !isReturnStatement(node) &&
      !isVariableStatement(node) &&
      (!isBlock(node) || (node.statements.length === 1 && (isWithin(release, node) || isVisitorOf(release, node)))),
  );
}

/** `stream.getTracks().forEach((track) => { ... })` is one release. */
function isVisitorOf(release: Node, { parent: visitor }: Node): boolean {
  const { parent: call } = visitor;
  return isCallExpression(call) && lastNameOf(call.expression) === 'forEach' && isWithin(release, call);
}

/** A result that has the handle, or that is still pending, would outlive the `finally`. */
async function leaveNothingRunning(
  draft: Draft,
  exits: readonly Node[],
  variable: string | undefined,
): Promise<boolean> {
  for (const result of exits.filter(isReturnStatement).flatMap(({ expression }) => expression ?? [])) {
    if (!variablesIn(result).some((node) => node.getText() === variable)) continue;
    const type = await draft.checker.getTypeAtLocation(result);
    if (type.isObjectType() || (await isPromise(type))) return false;
  }
  return true;
}

/** Whether the `finally` can take the place of this copy of the release. */
function comesJustBeforeExit(release: Node): boolean {
  const next = isBlock(release.parent) ? release.parent.statements.find(({ pos }) => pos >= release.end) : undefined;
  return (
    next !== undefined &&
    (isThrowStatement(next) || (isReturnStatement(next) && (!next.expression || isInert(next.expression))))
  );
}

interface Hoisted {
  readonly declarations: readonly string[];
  readonly edits: readonly TextEdit[];
}

/** Declares in front of the `try` what a statement in it declares for code outside. */
async function hoist(draft: Draft, node: Node, outside: ReadonlySet<string>): Promise<Hoisted | undefined> {
  const stays = { declarations: [], edits: [] };
  if (isFunctionDeclaration(node) || isClassDeclaration(node))
    return outside.has(node.name?.text ?? '') ? undefined : stays;
  if (!isVariableStatement(node)) return stays;
  const { declarations, flags } = node.declarationList;
  if (flags & NodeFlags.Using) return undefined;
  const names = declarations.flatMap(({ name }) => variablesIn(name));
  return names.some((name) => outside.has(name.getText())) ? hoistVariable(draft, node) : stays;
}

async function hoistVariable(draft: Draft, node: VariableStatement): Promise<Hoisted | undefined> {
  const { style } = draft;
  const [only, ...others] = node.declarationList.declarations;
  if (!only || others.length > 0 || !isIdentifier(only.name)) return undefined;
  const { name, initializer, type } = only;
  if (!initializer || isLiteralExpression(initializer) || isBooleanLiteral(initializer)) {
    return { declarations: [codeOf(draft, node)], edits: [removal(draft, node)] };
  }
  const written =
    style.types === 'annotations'
      ? (type?.getText() ?? (await typeText(draft, await draft.checker.getTypeAtLocation(name), node)))
      : undefined;
  return {
    declarations: [statement(style, `let ${name.text}${written === undefined ? '' : `: ${written}`}`)],
    edits: [{ start: node.getStart(), end: initializer.pos, text: `${name.text} =` }],
  };
}
