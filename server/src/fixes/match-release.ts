import {
  isArrowFunction,
  isBlock,
  isCallExpression,
  isExpressionStatement,
  isFunctionExpression,
  isOptionalChain,
  isParameterPropertyDeclaration,
  isPropertyAccessExpression,
  isVariableDeclaration,
} from 'typescript/ast';
import type { CallExpression, Node } from 'typescript/ast';
import { TypeFlags } from 'typescript/async';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { callbackAsField } from './releases/callback-field.ts';
import { instanceMemberAround } from './teardowns/class-teardown.ts';
import { isInert } from './reading/constancy.ts';
import { holdRegistration, isRepeatable, registrationOf, repeated } from './releases/registration.ts';
import type { Operand, Registration } from './releases/registration.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { keep, releaseDirectly } from './stores/store.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { removal, surround } from './writing/blocks.ts';
import { codeOf, insert, replace, rewrite } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { isGlobal, localNamer } from './writing/names.ts';
import {
  boundFunctionOf,
  classAround,
  descendantsOf,
  fieldNameOf,
  functionAround,
  isAssignment,
  isWithin,
  lastNameOf,
  unwrapped,
} from './writing/syntax.ts';
import { subjectOf } from './writing/titles.ts';
import { mayBe } from './writing/types.ts';

const CANCELLER = /^(?:clear(?:Timeout|Interval|Immediate)|cancel(?:AnimationFrame|IdleCallback))$/;
const REMOVER = /^(?:off|remove(?:Event)?Listener)$/;

/** Rewrites a release that cannot end the resource into one that does. */
export async function matchRelease(context: FixContext, at: Node): Promise<Proposal | undefined> {
  const release = isExpressionStatement(at) ? at.expression : at;
  if (!isCallExpression(release)) return callDisposer(context, release);
  const { remedy } = context.resource;
  if (!isReleaseItself(context, release)) return undefined;
  if (remedy?.by === 'function') return renameCanceller(context, release, remedy.name);
  const registration = await registrationOf(context);
  if (!registration) return undefined;
  // A removal in front of the registration is for an earlier run's listener, which this run's variables do not name.
  const isForEarlier =
    release.end <= context.acquisition.pos && functionAround(release) === functionAround(context.acquisition);
  const edits =
    (isForEarlier ? undefined : await repeatOperands(context, registration, release)) ??
    (await shareConstants(context, release)) ??
    (await shareField(context, registration, release)) ??
    (await replaceWithHandle(context, release));
  const [name, subject] = [lastNameOf(release.expression), subjectOf(context.resource)];
  const title = name?.match(/^(?:on|once|add)/)
    ? `Remove ${subject} instead of adding it again`
    : `Make \`${name}\` match ${subject}`;
  return edits && { title, grade: intendsSameListener(context, release) ? 'safe' : 'unsafe', edits };
}

/** A finding may be at a call of a function that holds the faulty release. That call has other work, and must stay. */
function isReleaseItself({ resource: { remedy }, acquisition }: FixContext, release: CallExpression): boolean {
  const name = lastNameOf(release.expression) ?? '';
  if (remedy?.by === 'function') return CANCELLER.test(name);
  if (remedy?.by !== 'removal' || !isCallExpression(acquisition) || release.arguments.length === 0) return false;
  return name === remedy.name || name === lastNameOf(acquisition.expression) || REMOVER.test(name);
}

/** `this.unsubscribe;` */
async function callDisposer({ draft }: FixContext, release: Node): Promise<Proposal | undefined> {
  if (!isExpressionStatement(release.parent) || lastNameOf(release) === undefined) return undefined;
  const isNullable = await mayBe(await draft.checker.getTypeAtLocation(release), TypeFlags.Null | TypeFlags.Undefined);
  return {
    title: `Call \`${release.getText()}\``,
    grade: 'safe',
    edits: [insert(release.end, isNullable ? '?.()' : '()')],
  };
}

/** `clearTimeout` on a frame. The right function may be stricter about an id that is not set. */
async function renameCanceller(
  { draft }: FixContext,
  release: CallExpression,
  name: string,
): Promise<Proposal | undefined> {
  const {
    expression: callee,
    arguments: [id],
  } = release;
  const named = isPropertyAccessExpression(callee) ? callee.name : callee;
  if (!id || named.getText() === name || !(await isGlobal(draft, name, release))) return undefined;
  const edits = [replace(named, name)];
  if (
    draft.style.types !== 'none' &&
    (await mayBe(await draft.checker.getTypeAtLocation(id), TypeFlags.Null | TypeFlags.Undefined))
  ) {
    if (!isExpressionStatement(release.parent) || !isBlock(release.parent.parent) || !isInert(id)) return undefined;
    edits.unshift(insert(release.getStart(), `if (${id.getText()}) `));
  }
  return { title: `Replace \`${named.getText()}\` with \`${name}\``, grade: 'safe', edits };
}

/** Where the source or event differs, it takes judgement to say which of the two calls has the mistake. */
function intendsSameListener({ acquisition }: FixContext, release: CallExpression): boolean {
  if (!isCallExpression(acquisition)) return false;
  const [added, removed] = [sourceOf(acquisition), sourceOf(release)];
  const isSameSource = added && removed ? standsFor(removed, added) : added === removed;
  return isSameSource && acquisition.arguments[0]?.getText() === release.arguments[0]?.getText();
}

function sourceOf({ expression: callee }: CallExpression): Node | undefined {
  return isPropertyAccessExpression(callee) ? callee.expression : undefined;
}

/** Whether the release spells a value as the registration does, or by the field in which the class keeps it. */
function standsFor(written: Node, original: Node): boolean {
  const [field, code] = [unwrapped(written).getText(), unwrapped(original).getText()];
  if (field === code) return true;
  const fn = functionAround(original);
  if (!fn || fieldNameOf(unwrapped(written)) === undefined) return false;
  return descendantsOf(fn).some((node) => {
    if (isParameterPropertyDeclaration(node, fn)) return node.name.getText() === code && field === `this.${code}`;
    if (isVariableDeclaration(node)) return node.name.getText() === code && node.initializer?.getText() === field;
    return isAssignment(node) && node.left.getText() === field && node.right.getText() === code;
  });
}

/** Every operand can be written again at the release. `callback` stands in for the one that cannot. */
async function repeatOperands(
  { draft }: FixContext,
  registration: Registration,
  release: CallExpression,
  callback?: string,
): Promise<TextEdit[] | undefined> {
  const codes: string[] = [];
  for (const operand of registration.operands.filter(({ isNeeded }) => isNeeded)) {
    const code = operand.role === 'callback' && callback ? callback : await operandAt(draft, operand, release);
    if (code === undefined) return undefined;
    codes.push(code);
  }
  const [source = '', ...rest] = codes;
  const { expression } = registration.removal(source, rest);
  return rewriteCall(draft, release, expression, registration.operands[0]?.role === 'source' ? rest : codes);
}

async function operandAt(draft: Draft, operand: Operand, release: CallExpression): Promise<string | undefined> {
  const { node, role } = operand;
  const isInScope = meansTheSameIn(release, node, draft.unit.sourceFile);
  // What the release already has right is the author's own choice, constant or not.
  const candidates = role === 'source' ? [sourceOf(release)] : release.arguments;
  const written =
    isInert(node) && !isFresh(operand) ? candidates.find((each) => each && standsFor(each, node)) : undefined;
  if (written && (isInScope || role !== 'callback' || fieldNameOf(written) !== undefined))
    return codeOf(draft, written);
  return isInScope && (await isRepeatable(draft, operand)) ? repeated(draft, operand) : undefined;
}

function isFresh({ node }: Operand): boolean {
  return isArrowFunction(node) || isFunctionExpression(node) || boundFunctionOf(node) !== undefined;
}

/** Both calls are in one function, so the release can use constants that are declared beside the registration. */
async function shareConstants(context: FixContext, release: CallExpression): Promise<TextEdit[] | undefined> {
  const { draft } = context;
  const hold = await holdRegistration({ ...context, fresh: localNamer(draft, context.acquisition) });
  if (!hold || !isBlock(hold.anchor.parent) || !isWithin(release, hold.anchor.parent) || release.pos < hold.anchor.end)
    return undefined;
  if (!hold.repeats.every((node) => meansTheSameIn(release, node, draft.unit.sourceFile))) return undefined;
  return [
    ...(await surround(draft, hold.anchor, { ...hold, after: [] })),
    rewrite(draft, release, hold.release.expression),
  ];
}

/** The calls are in two members of a class, and the callback needs nothing but `this`: it becomes a field. */
async function shareField(
  context: FixContext,
  registration: Registration,
  release: CallExpression,
): Promise<TextEdit[] | undefined> {
  const cls = classAround(context.acquisition);
  const field = cls && instanceMemberAround(release, cls) && (await callbackAsField(context, registration));
  const matched = field && (await repeatOperands(context, registration, release, field.reference));
  return field && matched && [...field.edits, ...matched];
}

/** The callback needs variables that the teardown cannot see, so a handle takes the place of the removal. */
async function replaceWithHandle(context: FixContext, release: CallExpression): Promise<TextEdit[] | undefined> {
  const teardown = await teardownOf(context);
  const { parent: statement } = release;
  const isInTeardown = teardown?.functions.some(
    ({ body }) => isExpressionStatement(statement) && statement.parent === body,
  );
  if (!teardown || !isInTeardown) return undefined;
  const hold = await holdRegistration(context);
  const edits = hold && ((await releaseDirectly(context, teardown, hold)) ?? (await keep(context, teardown, hold)));
  return edits && [...edits, removal(context.draft, statement)];
}

/** Changes only the arguments that differ where it can, which keeps the layout and comments of the call. */
function rewriteCall(draft: Draft, release: CallExpression, call: string, args: readonly string[]): TextEdit[] {
  const plain = call.slice(0, -`(${args.join(', ')})`.length);
  // The source may be unset by the time of the release, though it was set at the registration.
  const callee = isOptionalChain(release.expression) ? plain.replace(/(?<!\?)\.(?=\w+$)/, '?.') : plain;
  if (release.arguments.length !== args.length || callee.endsWith('?.')) {
    return [rewrite(draft, release, `${callee}(${args.join(', ')})`)];
  }
  const wanted = [callee, ...args];
  return [release.expression, ...release.arguments].flatMap((node, index) => {
    const code = wanted[index];
    return code === undefined || code === node.getText() ? [] : [rewrite(draft, node, code)];
  });
}
