import {
  NodeFlags,
  SyntaxKind,
  isBinaryExpression,
  isBlock,
  isCallExpression,
  isConstructorDeclaration,
  isExpressionStatement,
  isIdentifier,
  isIdentifierText,
  isObjectLiteralExpression,
  isOptionalChain,
  isParenthesizedExpression,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isShorthandPropertyAssignment,
  isSignatureDeclaration,
  isSpreadElement,
  isStringLiteralLikeNode,
  isSuperExpression,
  isThisExpression,
  isVariableStatement,
} from 'typescript/ast';
import type { CallExpression, Node, PropertyAccessExpression } from 'typescript/ast';
import { TypeFlags } from 'typescript/async';
import type { Resource } from '../../graph/resource.ts';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { isConstant, isInert, isWritten } from '../reading/constancy.ts';
import { anchorOf } from '../reading/site.ts';
import { codeOf, replace, type Draft } from '../writing/draft.ts';
import { camelCase, isGlobal } from '../writing/names.ts';
import { braced, statement } from '../writing/phrases.ts';
import { ancestorsOf, lastNameOf, unwrapped, variablesIn } from '../writing/syntax.ts';
import { hasMember, mayBe } from '../writing/types.ts';
import { holdHandle } from './handle.ts';
import type { Hold } from './hold.ts';
import { callbackName, declareCallback, nameInPlaceOf } from './stable-callback.ts';

/** A value that a registration evaluates. */
export interface Operand {
  readonly node: Node;
  readonly role: 'source' | 'event' | 'callback' | 'options' | 'value';
  /** Whether the removal needs the same value. */
  readonly isNeeded: boolean;
  /** Written in the removal in place of the operand: the part of an options literal that a removal compares. */
  readonly reduced?: { readonly code: string; readonly from: Node };
}

/** A registration taken apart. */
export interface Registration {
  /** In the order of evaluation, the source first. */
  readonly operands: readonly Operand[];
  /** Whether `?.` may skip it. */
  readonly isOptional: boolean;
  /** Whether earlier calls of a chain run between the source and the other operands. */
  readonly isChained: boolean;
  /** The removal, given the code for each needed operand. */
  readonly removal: (source: string, rest: readonly string[]) => Hold['release'];
}

/** Whether a resource has no handle, and is ended by a call or assignment on its source. */
export function isRegistration({ remedy }: Resource): boolean {
  return remedy?.by === 'removal' || remedy?.by === 'slot';
}

/**
 * Makes a registration removable: whatever the removal needs and could not evaluate again moves into a constant.
 * `inner` are further edits inside a callback that is written in place.
 */
export async function holdRegistration(
  context: FixContext,
  inner: readonly TextEdit[] = [],
): Promise<Hold | undefined> {
  const { draft, acquisition, fresh } = context;
  const registration = await registrationOf(context);
  const anchor = anchorOf(draft, acquisition);
  if (!registration || !anchor) return undefined;
  const { operands, isOptional, isChained } = registration;

  const mustMove = await Promise.all(
    operands.map(async (operand) => operand.isNeeded && !(await isRepeatable(draft, operand))),
  );
  // An operand with an effect keeps its turn by moving along with the later ones.
  const moved = operands.filter(
    (operand, index) => mustMove[index] || (index < mustMove.lastIndexOf(true) && !isInert(operand.node)),
  );
  if ((isOptional || isChained) && moved.some(({ role, node }) => role !== 'source' && !isInert(node)))
    return undefined;

  const before: string[] = [];
  const within: TextEdit[] = [];
  const names = new Map<Operand, string>();
  for (const operand of moved) {
    const { node, role } = operand;
    const alias = role === 'source' ? aliasBefore(anchor, node) : undefined;
    if (alias !== undefined) {
      names.set(operand, alias);
      within.push(replace(node, alias));
      continue;
    }
    const name = await fresh(nameFor(operand, eventNameOf(context, operands)));
    const value = isParenthesizedExpression(node) ? node.expression : node;
    const declared =
      role === 'callback'
        ? await declareCallback(draft, `const ${name}`, node, inner)
        : statement(draft.style, `const ${name} = ${codeOf(draft, value)}`);
    if (declared === undefined) return undefined;
    before.push(declared);
    names.set(operand, name);
    // In `a?.b.on()` the `?.` skips the call too, and must go on doing so.
    const endsChain = role === 'source' && isOptionalChain(node) && draft.text[node.end] === '.';
    within.push(role === 'callback' ? nameInPlaceOf(draft, node, name) : replace(node, endsChain ? `${name}?` : name));
  }
  const needed = operands.filter((operand) => operand.isNeeded);
  const [source = '', ...rest] = needed.map((operand) => names.get(operand) ?? repeated(draft, operand));
  const repeats = needed.filter((operand) => !names.has(operand)).map(({ node }) => node);
  return { anchor, before, within, release: registration.removal(source, rest), repeats };
}

const ONLY_REGISTERS = /^(?:on|once|add(?:Event)?Listener|connect|push|add|_?register)$/;

/** A constant with the same source, where only declarations and registrations on that constant come in between. */
function aliasBefore(anchor: Node, source: Node): string | undefined {
  if (!isBlock(anchor.parent) || !isPropertyAccessExpression(source) || isOptionalChain(source) || !isInert(source))
    return undefined;
  const between: Node[] = [];
  for (const each of anchor.parent.statements.filter(({ end }) => end <= anchor.pos).toReversed()) {
    if (!isVariableStatement(each)) {
      between.push(each);
      continue;
    }
    const { declarations, flags } = each.declarationList;
    const alias = declarations.find(({ initializer }) => initializer?.getText() === source.getText())?.name.getText();
    if (alias !== undefined && flags & NodeFlags.Const && isIdentifierText(alias)) {
      const onlyUses = (node: Node): boolean =>
        isExpressionStatement(node) &&
        isCallExpression(node.expression) &&
        ONLY_REGISTERS.test(lastNameOf(node.expression.expression) ?? '') &&
        variablesIn(node).some((it) => it.getText() === alias);
      return between.every(onlyUses) ? alias : undefined;
    }
    if (!declarations.every(({ initializer }) => !initializer || isInert(initializer))) return undefined;
  }
  return undefined;
}

/** Whether the removal can simply write an operand again. */
export async function isRepeatable(draft: Draft, { node, role, reduced }: Operand): Promise<boolean> {
  // A statement that starts with a parenthesis would continue the one before it in a file without semicolons.
  if (role === 'source' && node.getText().startsWith('(')) return false;
  return isConstant(draft, reduced?.from ?? node);
}

export function repeated(draft: Draft, operand: Operand): string {
  return operand.reduced?.code ?? codeOf(draft, operand.node);
}

export async function registrationOf(context: FixContext): Promise<Registration | undefined> {
  const { acquisition, resource } = context;
  const { remedy } = resource;
  // The remedy speaks of the call inside the helper, whose operands are out of reach here.
  if (resource.origin) return undefined;
  if (remedy?.by === 'slot') return slotOf(context, remedy.name);
  if (remedy?.by !== 'removal' || !isCallExpression(acquisition)) return undefined;
  const callee = acquisition.expression;
  if (acquisition.arguments.some(isSpreadElement)) return undefined;
  const rest = await argumentsOf(context, acquisition, remedy.args);
  if (isIdentifier(callee))
    return (await isGlobal(context.draft, callee.text, callee))
      ? globalRegistration(context, remedy.name, rest)
      : undefined;
  if (!isPropertyAccessExpression(callee)) return undefined;

  const source = await chainRootOf(context.draft, callee);
  if (isSuperExpression(source)) return undefined;
  const type = await context.draft.checker.getTypeAtLocation(source);
  if (!(await hasMember(context.draft, type, remedy.name))) return undefined;
  const twin = callee.name.text === 'addListener' && remedy.name === 'off' ? 'removeListener' : undefined;
  const remover = twin && (await hasMember(context.draft, type, twin)) ? twin : remedy.name;
  const isOptional = isOptionalChain(acquisition);
  const call = acquisition.questionDotToken ? '?.(' : '(';
  const dot = isOptionalChain(callee) ? '?.' : '.';
  return {
    operands: [{ node: source, role: 'source', isNeeded: true }, ...rest],
    isOptional,
    isChained: source !== callee.expression,
    removal: (target, args) => ({ expression: `${target}${dot}${remover}${call}${args.join(', ')})` }),
  };
}

/** A bare `addEventListener(...)`, whose source is the global object. */
async function globalRegistration(
  { draft, acquisition }: FixContext,
  remover: string,
  operands: readonly Operand[],
): Promise<Registration | undefined> {
  if (!(await isGlobal(draft, remover, acquisition))) return undefined;
  return {
    operands,
    isOptional: false,
    isChained: false,
    removal: (first, rest) => ({ expression: `${remover}(${[first, ...rest].join(', ')})` }),
  };
}

async function argumentsOf(context: FixContext, call: CallExpression, needed: readonly number[]): Promise<Operand[]> {
  const span = context.resource.callback?.at;
  const callback = call.arguments.findIndex((node) => span && node.pos <= span.start && span.end <= node.end);
  return Promise.all(
    call.arguments.map(async (node, index): Promise<Operand> => {
      const isNeeded = needed.includes(index);
      if (index === callback) return { node, role: 'callback', isNeeded };
      if (index < callback) return { node, role: isObjectLiteralExpression(node) ? 'options' : 'event', isNeeded };
      const isOptions = isNeeded && index === 2 && lastNameOf(call.expression) === 'addEventListener';
      return isOptions ? optionsOf(context.draft, node) : { node, role: 'value', isNeeded };
    }),
  );
}

/** A removal compares only `capture`, and its type rejects options that have only other properties. */
async function optionsOf(draft: Draft, node: Node): Promise<Operand> {
  const literal = unwrapped(node);
  if (isObjectLiteralExpression(literal)) {
    const capture = literal.properties.find((property) => /^['"]?capture\b/.test(property.getText()));
    const isPlain = literal.properties.every(
      (each) => isPropertyAssignment(each) || isShorthandPropertyAssignment(each),
    );
    if (isPlain && !capture) return { node, role: 'options', isNeeded: false };
    if (isPlain && capture && isPropertyAssignment(capture)) {
      const reduced = { code: braced(draft.style, codeOf(draft, capture)), from: capture.initializer };
      return { node, role: 'options', isNeeded: true, reduced };
    }
  }
  const type = await (await draft.checker.getTypeAtLocation(node)).getNonNullableType();
  const isNeeded = !type.isObjectType() || (await type.getProperty('capture')) !== undefined;
  return { node, role: 'options', isNeeded };
}

/** `emitter` in `emitter.on(a, f).on(b, g)`, where each call returns its receiver. */
async function chainRootOf(draft: Draft, callee: PropertyAccessExpression): Promise<Node> {
  const link = callee.expression;
  if (!isCallExpression(link) || !isPropertyAccessExpression(link.expression)) return link;
  const returned = await draft.checker.getSymbolAtLocation(link.expression);
  const declaration = await returned?.declarations[0]?.resolve(draft.unit.project);
  const returnsThis =
    declaration && isSignatureDeclaration(declaration) && declaration.type?.kind === SyntaxKind.ThisType;
  return returnsThis || link.expression.name.text === callee.name.text ? chainRootOf(draft, link.expression) : link;
}

/** `source.onevent = callback`. The slot is emptied only while it is still ours. */
async function slotOf({ draft, acquisition }: FixContext, slot: string): Promise<Registration | undefined> {
  if (!isBinaryExpression(acquisition) || acquisition.operatorToken.kind !== SyntaxKind.EqualsToken) return undefined;
  const { left, right } = acquisition;
  if (!isPropertyAccessExpression(left)) return undefined;
  const type = await draft.checker.getTypeAtLocation(left);
  const empty = !(await mayBe(type, TypeFlags.Null)) && (await mayBe(type, TypeFlags.Undefined)) ? 'undefined' : 'null';
  return {
    operands: [
      { node: left.expression, role: 'source', isNeeded: true },
      { node: right, role: 'callback', isNeeded: true },
    ],
    isOptional: false,
    isChained: false,
    removal: (source, [callback]) => ({
      guard: `${source}.${slot} === ${callback}`,
      expression: `${source}.${slot} = ${empty}`,
    }),
  };
}

export function eventNameOf({ resource }: FixContext, operands: readonly Operand[]): string | undefined {
  if (resource.remedy?.by === 'slot') return resource.remedy.name;
  // A signal is its own event.
  const event = (operands.find(({ role }) => role === 'event') ?? operands.find(({ role }) => role === 'source'))?.node;
  if (event && isStringLiteralLikeNode(event)) return event.text;
  return event && isPropertyAccessExpression(event) ? event.name.text : undefined;
}

function nameFor({ node, role }: Operand, event: string | undefined): string {
  if (role === 'options') return 'options';
  const bare = unwrapped(node);
  if (isIdentifier(bare)) return camelCase('current', bare.text);
  if (role === 'callback') return callbackName(node, event);
  // A constant with a global's name would be taken for that global.
  if (/^[_#]?(?:document|window)$/.test(lastNameOf(bare) ?? '')) return camelCase('current', lastNameOf(bare) ?? '');
  const made = isCallExpression(bare) && lastNameOf(bare.expression) === 'matchMedia' ? 'mediaQuery' : undefined;
  return camelCase(made ?? lastNameOf(bare) ?? { source: 'target', event: 'eventName', value: 'value' }[role]);
}

/** Makes any resource releasable by the statements after it. */
export function holdOf(context: FixContext): Promise<Hold | undefined> {
  return isRegistration(context.resource) ? holdRegistration(context) : holdHandle(context);
}

/** A path from `this` that the file never assigns. It is most likely the same at the end, but that is not sure. */
export function seemsLasting({ nodes }: Draft, { node }: Operand): boolean {
  const isPath = (at: Node): boolean =>
    isThisExpression(at) || (isPropertyAccessExpression(at) && isPath(at.expression));
  const code = `${node.getText()}.`;
  const isSetLater = (each: Node): boolean =>
    isPropertyAccessExpression(each) &&
    isWritten(each) &&
    code.startsWith(`${each.getText()}.`) &&
    !ancestorsOf(each).some(isConstructorDeclaration);
  return isPath(node) && !nodes.some(isSetLater);
}
