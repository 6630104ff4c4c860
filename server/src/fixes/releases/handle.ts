import {
  NodeFlags,
  isArrowFunction,
  isAwaitExpression,
  isCallExpression,
  isExpressionStatement,
  isIdentifier,
  isImportDeclaration,
  isNewExpression,
  isOptionalChain,
  isPropertyAccessExpression,
  isVariableDeclaration,
  isVoidExpression,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import { TypeFlags } from 'typescript/async';
import type { Type } from 'typescript/async';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { codeOf, replace } from '../writing/draft.ts';
import { specifierOf } from '../writing/imports.ts';
import { camelCase, isGlobal } from '../writing/names.ts';
import { arrow, statement } from '../writing/phrases.ts';
import { lastNameOf, wrapped } from '../writing/syntax.ts';
import { hasMember, isAny, isPromise, mayBe } from '../writing/types.ts';
import { isConstant, isWritten } from '../reading/constancy.ts';
import type { Hold, Release } from './hold.ts';
import { callAt } from '../reading/origins.ts';
import { anchorOf } from '../reading/site.ts';

const NULLISH = TypeFlags.Null | TypeFlags.Undefined;

/** The expression whose value is the handle. */
export function handleOf(acquisition: Node): Node {
  const node = wrapped(acquisition);
  return isAwaitExpression(node.parent) ? wrapped(node.parent) : node;
}

/** The variable that is declared with a handle and never holds anything else. */
export function variableOf({ draft, acquisition }: FixContext): Node | undefined {
  const { parent } = handleOf(acquisition);
  if (!isVariableDeclaration(parent) || !isIdentifier(parent.name)) return undefined;
  const { text } = parent.name;
  const { flags } = parent.parent;
  const isReassigned = (): boolean =>
    draft.nodes.some((node) => isIdentifier(node) && node.text === text && isWritten(node));
  return flags & NodeFlags.Const || (flags & NodeFlags.Let && !isReassigned()) ? parent.name : undefined;
}

/** A hold on a handle, and the variable that has it. */
export interface HandleHold extends Hold {
  readonly variable: string;
}

/** Gives a handle a variable, unless it has one. `editsFor` makes further edits inside the acquisition. */
export async function holdHandle(
  context: FixContext,
  editsFor: (variable: string) => Promise<readonly TextEdit[] | undefined> = () => Promise.resolve([]),
): Promise<HandleHold | undefined> {
  const { draft, acquisition, fresh } = context;
  const handle = handleOf(acquisition);
  const anchor = anchorOf(draft, handle);
  if (!anchor) return undefined;
  const existing = variableOf(context);
  const variable = existing?.getText() ?? (await fresh(handleNameFor(context)));
  const receiver = receiverOf(context);
  const kept =
    receiver && !(await isConstant(draft, receiver))
      ? await fresh(camelCase(lastNameOf(receiver) ?? 'scheduler'))
      : undefined;
  const release = await releaseOf(context, { code: variable, typed: existing ?? handle }, kept);
  const inner = await editsFor(variable);
  if (!release || !inner || (receiver && kept && isOptionalChain(receiver))) return undefined;
  const before = receiver && kept ? [statement(draft.style, `const ${kept} = ${codeOf(draft, receiver)}`)] : [];
  const edits = receiver && kept ? [replace(receiver, kept), ...inner] : inner;
  const isDisposable = release.expression === `${variable}.dispose()`;
  const repeats = [existing, kept ? undefined : receiver].filter((node) => node !== undefined);
  const held = { anchor, release, variable, repeats, ...(isDisposable && { disposable: variable }) };

  if (existing) return { ...held, before, within: edits };
  const whole = isVoidExpression(handle.parent) ? handle.parent : handle;
  if (isExpressionStatement(whole.parent)) {
    const head = { start: whole.getStart(), end: handle.getStart(), text: `const ${variable} = ` };
    return { ...held, before, within: [head, ...edits] };
  }
  const declared = statement(draft.style, `const ${variable} = ${codeOf(draft, handle, edits)}`);
  return {
    ...held,
    before: [...before, declared],
    within: [replace(isArrowFunction(whole.parent) ? whole : handle, variable)],
  };
}

export function handleNameFor({ resource, acquisition }: FixContext): string {
  if (resource.remedy?.by === 'call') return 'unsubscribe';
  const maker = isNewExpression(acquisition) || isCallExpression(acquisition) ? lastNameOf(acquisition.expression) : '';
  const made = /^(?:create|make|open)?([A-Z]\w*)$/.exec(maker ?? '')?.[1];
  if (made && resource.kind === 'disposable') return camelCase(made);
  return resource.family === 'listener' ? 'subscription' : camelCase(resource.kind);
}

/** `window` in `window.setInterval(...)`: the id means something only to that object. */
export function receiverOf({ resource, acquisition }: FixContext): Node | undefined {
  if (resource.remedy?.by !== 'function' || resource.origin || !isCallExpression(acquisition)) return undefined;
  return isPropertyAccessExpression(acquisition.expression) ? acquisition.expression.expression : undefined;
}

/** Code that gives a handle. */
export interface Holder {
  readonly code: string;
  /** A node that has its type. */
  readonly typed: Node;
  /** For a field that may not be set yet, though its type does not say so. */
  readonly mayBeUnset?: boolean;
}

/** The release of a handle. `receiverCode` stands in for the object that started a timer. */
export async function releaseOf(
  context: FixContext,
  { code: holder, typed, mayBeUnset = false }: Holder,
  receiverCode?: string,
): Promise<Release | undefined> {
  const { draft, resource } = context;
  const { remedy } = resource;
  const declared = await draft.checker.getTypeAtLocation(typed);
  const isNullable = await mayBe(declared, NULLISH);
  const type = await declared.getNonNullableType();
  if (type.flags & (TypeFlags.Void | TypeFlags.Never | TypeFlags.Unknown)) return undefined;
  const maybe = isNullable || mayBeUnset;
  if (await isPromise(type)) {
    const promised = await (await draft.checker.getAwaitedType(type))?.getCallSignatures();
    if (remedy?.by !== 'call' || !promised?.length) return undefined;
    return { expression: `void ${holder}${maybe ? '?.' : '.'}then(${arrow(draft.style, 'stop', 'stop()')})` };
  }

  switch (remedy?.by) {
    case 'method': {
      const symbol = /^\[?(Symbol\.\w+)\]?$/.exec(remedy.name)?.[1];
      if (symbol) return { expression: `${holder}${maybe ? '?.' : ''}[${symbol}]()` };
      if (!isAny(type) && (await hasMember(draft, type, 'getTracks'))) {
        // A media stream is stopped track by track.
        const stop = arrow(draft.style, 'track', 'track.stop()');
        return { expression: `${holder}${maybe ? '?.' : '.'}getTracks().forEach(${stop})` };
      }
      if (!(await hasMember(draft, type, remedy.name))) return undefined;
      return { expression: `${holder}${maybe ? '?.' : '.'}${remedy.name}()` };
    }
    case 'call':
      if (!isAny(type) && (await type.getCallSignatures()).length === 0) return undefined;
      return { expression: `${holder}${maybe ? '?.' : ''}()` };
    case 'function': {
      const callee = await cancellerOf(context, remedy.name, receiverCode);
      if (callee === undefined || (await type.getCallSignatures()).length > 0) return undefined;
      return { expression: `${callee}(${holder})`, ...(isNullable && { guard: holder }) };
    }
    default:
      return undefined;
  }
}

async function cancellerOf(context: FixContext, name: string, receiverCode?: string): Promise<string | undefined> {
  const { draft, acquisition } = context;
  if (!(await isStartedGlobally(context))) return undefined;
  const receiver = receiverOf(context);
  if (!receiver || name.includes('.')) return (await isGlobal(draft, name, acquisition)) ? name : undefined;
  if (!(await hasMember(draft, await draft.checker.getTypeAtLocation(receiver), name))) return undefined;
  return `${receiverCode ?? codeOf(draft, receiver)}${isOptionalChain(acquisition) ? '?.' : '.'}${name}`;
}

/** A helper may start its timer on another window, which is out of reach where the helper is called. */
async function isStartedGlobally({ draft, resource: { origin } }: FixContext): Promise<boolean> {
  if (!origin) return true;
  const call = await callAt(draft, origin);
  return call !== undefined && /^(?:(?:window|globalThis|self)\.)?\w+$/.test(call.expression.getText());
}

/** Whether the release returns a promise, which a synchronous teardown cannot wait for. */
export async function isReleasedAsynchronously(context: FixContext): Promise<boolean> {
  const { remedy } = context.resource;
  if (remedy?.by !== 'method') return false;
  if (remedy.name.includes('asyncDispose')) return true;
  const result = await resultOfRelease(context);
  return result !== undefined && isPromise(result);
}

/** Whether the release is known to have no result. An emitter's `off`, for one, returns the emitter. */
export async function isReleaseVoid(context: FixContext): Promise<boolean> {
  const { remedy } = context.resource;
  if (remedy?.by === 'function' || remedy?.by === 'removal')
    return remedy.by === 'function' || remedy.name === 'removeEventListener';
  return (((await resultOfRelease(context))?.flags ?? 0) & TypeFlags.Void) !== 0;
}

async function resultOfRelease({ draft, resource: { remedy }, acquisition }: FixContext): Promise<Type | undefined> {
  const type = await (await draft.checker.getTypeAtLocation(handleOf(acquisition))).getNonNullableType();
  const release = remedy?.by === 'method' ? await draft.checker.getTypeOfPropertyOfType(type, remedy.name) : type;
  const [signature] = (await release?.getCallSignatures()) ?? [];
  return signature?.getReturnType();
}

/** Without types, `subscribe` may give a subscription or a function. Only a `pipe` or an import of RxJS says which. */
export async function isReleaseGuessed({ draft, resource: { remedy }, acquisition }: FixContext): Promise<boolean> {
  if (remedy?.by !== 'method' || remedy.name !== 'unsubscribe' || /\.pipe\(/.test(acquisition.getText())) return false;
  const imports = draft.unit.sourceFile.statements.filter(isImportDeclaration).map(specifierOf);
  if (imports.some((name) => /^(?:rxjs|@angular)\b/.test(name))) return false;
  return isAny(await draft.checker.getTypeAtLocation(handleOf(acquisition)));
}
