import {
  isArrowFunction,
  isCallExpression,
  isFunctionExpression,
  isParameterDeclaration,
  isSpreadElement,
} from 'typescript/ast';
import type { CallExpression, Node } from 'typescript/ast';
import type { Resource } from '../../graph/resource.ts';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { isConstant } from '../reading/constancy.ts';
import { holdHandle, receiverOf, releaseOf } from '../releases/handle.ts';
import type { Teardown } from '../teardowns/teardown-plan.ts';
import { prepend, surround } from '../writing/blocks.ts';
import { codeOf, rewrite } from '../writing/draft.ts';
import { camelCase } from '../writing/names.ts';
import { arrow, block, statement } from '../writing/phrases.ts';
import { boundFunctionOf, fieldNameOf, unwrapped } from '../writing/syntax.ts';
import { isAny, typeText } from '../writing/types.ts';
import { drainsOf } from './drains.ts';
import { addStore, type Store } from './store.ts';

export function firesOnce({ family, kind, remedy }: Resource): boolean {
  return family === 'timer' && kind !== 'interval' && remedy?.by === 'function';
}

/**
 * Keeps a one-shot timer in a set that it leaves as it fires. In the store of disposables, a timer that is started
 * again and again (a frame loop: sixty times a second) would pile up until the teardown: a leak of its own.
 */
export async function trackUntilFired(context: FixContext, teardown: Teardown): Promise<TextEdit[] | undefined> {
  const { draft, resource, acquisition } = context;
  const { style } = draft;
  if (resource.origin || !isCallExpression(acquisition)) return undefined;
  const receiver = receiverOf(context);
  if (receiver && !(teardown.reaches(receiver) && (await isConstant(draft, receiver)))) return undefined;
  const store = await pendingOf(context, teardown, acquisition);
  if (!store) return undefined;
  const hold = await holdHandle(context, (variable) =>
    runFirstInCallback(context, acquisition, statement(style, `${store.reference}.delete(${variable})`)),
  );
  if (!hold) return undefined;
  const add = statement(style, `${store.reference}.add(${hold.variable})`);
  return [...store.opening, ...(await surround(draft, hold.anchor, { ...hold, after: [add] })), ...store.closing];
}

async function pendingOf(context: FixContext, teardown: Teardown, call: CallExpression): Promise<Store | undefined> {
  const { draft, resource } = context;
  const { style } = draft;
  const release = await releaseOf(context, { code: 'id', typed: call });
  if (!release || release.guard !== undefined) return undefined;

  for (const { collection, body } of drainsOf(context, teardown)) {
    const isSet = await (await draft.checker.getTypeAtLocation(collection)).getProperty('delete');
    if (isSet && body === release.expression) return { reference: collection.getText(), opening: [], closing: [] };
  }
  const element = await idTypeOf(context, call);
  if (element === undefined && style.types !== 'none') return undefined;
  const slot = {
    name: camelCase('pending', `${resource.kind}s`),
    type: style.types === 'jsdoc' ? `Set<${element}>` : undefined,
    value: style.types === 'annotations' ? `new Set<${element}>()` : 'new Set()',
  };
  return addStore(teardown, slot, (set) => [
    statement(style, `${set}.forEach(${arrow(style, 'id', release.expression)})`),
    statement(style, `${set}.clear()`),
  ]);
}

/** The type of a global timeout's id differs between platforms, so it is spelt by its function where that is exact. */
export async function idTypeOf({ draft }: FixContext, call: CallExpression): Promise<string | undefined> {
  const id = await draft.checker.getTypeAtLocation(call);
  const last = (await (await draft.checker.getTypeAtLocation(call.expression)).getCallSignatures()).at(-1);
  const isPortable =
    /^(?:(?!window\.)[\w$]+\.)?set(?:Timeout|Interval|Immediate)$/.test(call.expression.getText()) &&
    (await last?.getReturnType())?.id === id.id;
  return isPortable ? `ReturnType<typeof ${call.expression.getText()}>` : typeText(draft, id, call);
}

async function runFirstInCallback(
  context: FixContext,
  call: CallExpression,
  first: string,
): Promise<TextEdit[] | undefined> {
  const { draft } = context;
  const [argument] = call.arguments;
  if (!argument || call.arguments.some(isSpreadElement)) return undefined;
  const callback = unwrapped(argument);
  if (isArrowFunction(callback)) return prepend(draft, callback.body, [first]);
  if (isFunctionExpression(callback)) {
    return first.startsWith('this.') ? undefined : prepend(draft, callback.body, [first]);
  }
  const forwarded = await forwardingCall(context, call, callback);
  if (!forwarded) return undefined;
  const body = block(draft.style, [first, statement(draft.style, forwarded.call)]);
  return [
    rewrite(draft, argument, forwarded.parameter ? arrow(draft.style, forwarded.parameter, body) : `() => ${body}`),
  ];
}

/** The call that a new arrow function makes in place of a callback that was passed by name. */
async function forwardingCall(
  { draft, resource, fresh }: FixContext,
  timer: CallExpression,
  callback: Node,
): Promise<{ readonly parameter?: string; readonly call: string } | undefined> {
  const bound = boundFunctionOf(callback);
  const bindsThis =
    isCallExpression(callback) && callback.arguments.length === 1 && callback.arguments[0]?.getText() === 'this';
  if (bound && !(bindsThis && fieldNameOf(bound) !== undefined)) return undefined;
  const fn = bound ?? callback;
  // Further arguments of a timeout are passed on to its callback.
  const ownArguments = resource.kind === 'immediate' ? 1 : 2;
  if (timer.arguments.length > ownArguments || !(await isConstant(draft, fn))) return undefined;
  const type = await draft.checker.getTypeAtLocation(fn);
  const [signature] = await type.getCallSignatures();
  if (!signature && !isAny(type)) return undefined;
  const bare = { call: `${codeOf(draft, fn)}()` };
  if (signature?.parameters.length === 0) return bare;
  if (resource.kind === 'timeout' || resource.kind === 'immediate') {
    const first = await (await signature?.getParameters())?.[0]?.valueDeclaration?.resolve(draft.unit.project);
    const isRequired =
      first && isParameterDeclaration(first) && !(first.questionToken ?? first.initializer ?? first.dotDotDotToken);
    return isRequired && draft.style.types !== 'none' ? undefined : bare;
  }
  const parameter = await fresh(resource.kind === 'frame' ? 'time' : 'deadline');
  return { parameter, call: `${codeOf(draft, fn)}(${parameter})` };
}
