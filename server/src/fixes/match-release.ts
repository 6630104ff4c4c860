import {
  isArrowFunction,
  isBlock,
  isCallExpression,
  isClassLikeDeclaration,
  isExpressionStatement,
  isFunctionExpression,
  isOptionalChain,
  isParameterPropertyDeclaration,
  isPropertyAccessExpression,
  isVariableDeclaration,
} from 'typescript/ast';
import type { CallExpression, Node } from 'typescript/ast';
import { SymbolFlags, TypeFlags } from 'typescript/async';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { namesUsedBy, runsDuringSuper } from './reading/class-family.ts';
import { fieldHead, freshMemberName, insertField } from './teardowns/class-members.ts';
import { instanceMemberAround } from './teardowns/class-teardown.ts';
import { isConstant, isInert } from './reading/constancy.ts';
import { eventNameOf, holdRegistration, isRepeatable, registrationOf, repeated } from './releases/registration.ts';
import type { Operand, Registration } from './releases/registration.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { callbackName, declareCallback, nameInPlaceOf } from './releases/stable-callback.ts';
import { keep } from './stores/store.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { removal, surround } from './writing/blocks.ts';
import { codeOf, insert, replace, rewrite } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { camelCase, isGlobal, localNamer } from './writing/names.ts';
import {
  ancestorsOf,
  boundFunctionOf,
  descendantsOf,
  fieldNameOf,
  functionAround,
  isAssignment,
  isWithin,
  lastNameOf,
  unwrapped,
} from './writing/syntax.ts';
import { mayBe } from './writing/types.ts';

const TITLE = 'Make the removal match';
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
  const edits =
    (await repeatOperands(context, registration, release)) ??
    (await shareConstants(context, release)) ??
    (await shareField(context, registration, release)) ??
    (await replaceWithHandle(context, release));
  return edits && { title: TITLE, grade: intendsSameListener(context, release) ? 'safe' : 'unsafe', edits };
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
    title: `Call ${release.getText()}`,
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
  return { title: TITLE, grade: 'safe', edits };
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
  return rewriteCall(draft, release, expression, rest);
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
  const { draft, acquisition } = context;
  const cls = ancestorsOf(acquisition).find(isClassLikeDeclaration);
  const callback = registration.operands.find(({ role }) => role === 'callback')?.node;
  const member = cls && instanceMemberAround(acquisition, cls);
  if (!cls || !callback || !member || !instanceMemberAround(release, cls)) return undefined;
  if (!meansTheSameIn(undefined, callback, cls) || (await runsDuringSuper(draft, cls, member))) return undefined;
  const bound = boundFunctionOf(callback);
  if (bound ? !(await bindsOwnMethod(context, callback, bound)) : !isArrowFunction(callback)) return undefined;

  const plain = callbackName(callback, eventNameOf(context, registration.operands));
  const wanted = bound
    ? camelCase('bound', plain)
    : namesUsedBy(cls).includes(plain)
      ? camelCase(plain, 'listener')
      : plain;
  const name = await freshMemberName(draft, cls, wanted);
  const field = await declareCallback(draft, fieldHead(draft, cls, name), callback);
  const matched = await repeatOperands(context, registration, release, `this.${name}`);
  if (field === undefined || !matched) return undefined;
  return [...insertField(draft, cls, field), nameInPlaceOf(draft, callback, `this.${name}`), ...matched];
}

/** `this.method.bind(this)`, which gives the same result while the fields are being set as it does later. */
async function bindsOwnMethod({ draft }: FixContext, callback: Node, bound: Node): Promise<boolean> {
  if (fieldNameOf(bound) === undefined || !callback.getText().endsWith('.bind(this)')) return false;
  const symbol = await draft.checker.getSymbolAtLocation(bound);
  return symbol !== undefined && (symbol.flags & SymbolFlags.Method) !== 0 && isConstant(draft, bound);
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
  const edits = hold && (await keep(context, teardown, hold));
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
