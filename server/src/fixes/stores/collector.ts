import {
  isCallExpression,
  isConstructorDeclaration,
  isFunctionLikeDeclaration,
  isIdentifier,
  isParameterDeclaration,
  isPropertyAccessExpression,
  isPropertyDeclaration,
  isThisExpression,
  isVariableDeclaration,
} from 'typescript/ast';
import type { CallExpression, Node } from 'typescript/ast';
import type { Symbol as CompilerSymbol, Type } from 'typescript/async';
import type { Resource } from '../../graph/resource.ts';
import type { FixContext } from '../fix-context.ts';
import { baseTypeOf } from '../reading/class-family.ts';
import { isInert, isWritten } from '../reading/constancy.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import { handleOf } from '../releases/handle.ts';
import { FINAL, instanceMemberAround } from '../teardowns/class-teardown.ts';
import {
  ancestorsOf,
  classAround,
  descendantsOf,
  fieldNameOf,
  functionAround,
  isWithin,
  nodeAt,
} from '../writing/syntax.ts';
import { isDeclaredBefore } from './drains.ts';

/** A call with which an owner takes things over, to release them at its end: `this._register`, `store.add`. */
export interface Collector {
  readonly callee: string;
  readonly symbol: CompilerSymbol | undefined;
  /** What it takes. */
  readonly takes: Type | undefined;
  /** Whether it gives its argument back. */
  readonly returnsArgument: boolean;
  /** How it releases what it takes: a method's name, or `()` for a call. */
  readonly releasesBy: string;
}

/** Methods that base classes offer for this, for an heir that has not used one yet. Their types must agree. */
const INHERITED = ['_register', 'register', 'addDisposable', '_addDisposable', 'registerDisposer', 'own'];
const ADDERS = /^(?:add|push|use|defer)$/;

export function releaseNameOf({ remedy }: Resource): string | undefined {
  if (remedy?.by === 'call') return '()';
  return remedy?.by === 'removal' || remedy?.by === 'slot' ? undefined : remedy?.name;
}

/** The owner's collectors that the acquisition can use, the most used first. */
export async function collectorsOf(context: FixContext): Promise<Collector[]> {
  const { draft, graph, resource } = context;
  const uses = graph.resources
    .filter(({ owner, verdict }) => owner.id === resource.owner.id && verdict !== 'leaked' && verdict !== 'unknown')
    .flatMap((sibling) => {
      const releasesBy = releaseNameOf(sibling);
      const made = nodeAt(draft.unit, sibling.at);
      const places = [made && handleOf(made).parent, ...sibling.handOvers.map(({ at }) => nodeAt(draft.unit, at))];
      const call = places
        .filter((node) => node !== undefined)
        .filter(isCallExpression)
        .find((node) => collects(context, node));
      return call && releasesBy !== undefined ? [{ callee: call.expression, releasesBy }] : [];
    });
  const key = ({ callee, releasesBy }: (typeof uses)[number]): string => `${callee.getText()} ${releasesBy}`;
  const times = (use: (typeof uses)[number]): number => uses.filter((each) => key(each) === key(use)).length;
  const distinct = [...new Map(uses.map((use) => [key(use), use])).values()].toSorted((a, b) => times(b) - times(a));
  const used = await Promise.all(
    distinct.map(async ({ callee, releasesBy }) =>
      described(context, callee.getText(), await draft.checker.getSymbolAtLocation(callee), releasesBy),
    ),
  );
  return [...used, ...(await declaredCollectors(context))];
}

/** Whether a call adds to something that lasts exactly as long as the resource should. */
function collects(context: FixContext, { expression: callee, arguments: args }: CallExpression): boolean {
  const { draft, resource, acquisition } = context;
  if (!isPropertyAccessExpression(callee) || !isInert(callee) || args.length === 0) return false;
  if (!meansTheSameIn(acquisition, callee, draft.unit.sourceFile)) return false;
  const store = callee.expression;
  if (isThisExpression(store)) return args.length === 1 && endsForGood(resource) && !/^_?set/.test(callee.name.text);
  return ADDERS.test(callee.name.text) && isLastingStore(context, store);
}

function endsForGood({ missedBy }: Resource): boolean {
  return missedBy?.method === undefined || FINAL.test(missedBy.method);
}

/** A store that is emptied or replaced while its owner lives would end the resource too soon. */
function isLastingStore({ draft, resource, acquisition }: FixContext, store: Node): boolean {
  const owner = nodeAt(draft.unit, resource.owner.extent) ?? draft.unit.sourceFile;
  const ends = (
    endsForGood(resource)
      ? resource.owner.ends.filter(({ method }) => FINAL.test(method ?? 'dispose'))
      : [resource.missedBy]
  ).flatMap((end) => nodeAt(draft.unit, end?.extent) ?? []);
  const uses = descendantsOf(owner).filter((node) => node.kind === store.kind && node.getText() === store.getText());
  const isOnlyAddedTo = uses.every((use) => {
    const fn = functionAround(use);
    if (ends.some((end) => isWithin(use, end))) return true;
    if (isWritten(use)) return fn !== undefined && isConstructorDeclaration(fn);
    return !isPropertyAccessExpression(use.parent) || ADDERS.test(use.parent.name.text);
  });
  const isDeclaredHere =
    uses.some((use) => isWritten(use) || isVariableDeclaration(use.parent)) ||
    descendantsOf(owner).some((node) => isPropertyDeclaration(node) && node.name.getText() === fieldNameOf(store));
  const isEmptiedInTime = endsForGood(resource) || uses.some((use) => ends.some((end) => isWithin(use, end)));
  return isOnlyAddedTo && isEmptiedInTime && (!isDeclaredHere || isDeclaredBefore(store, acquisition));
}

/** Collectors that the owner has by its type, and stores that it releases but has put no resource of its own in. */
async function declaredCollectors(context: FixContext): Promise<Collector[]> {
  const { draft, resource, acquisition } = context;
  const found: Collector[] = [];
  const cls = classAround(acquisition);
  if (cls && cls.end === resource.owner.extent.end && instanceMemberAround(acquisition, cls) && endsForGood(resource)) {
    const base = await baseTypeOf(draft, cls);
    for (const name of INHERITED) {
      const symbol = await base?.getProperty(name);
      const collector = symbol && (await described(context, `this.${name}`, symbol, 'dispose'));
      const takes = await collector?.takes?.getProperties();
      if (collector && takes?.length === 1 && takes[0]?.name === 'dispose') found.push(collector);
    }
  }
  const end = nodeAt(draft.unit, resource.missedBy?.extent);
  for (const { expression: callee } of end ? descendantsOf(end).filter(isCallExpression) : []) {
    if (!isPropertyAccessExpression(callee) || !/^(?:dispose|unsubscribe)$/.test(callee.name.text)) continue;
    const { expression: store, name } = callee;
    if (!(isIdentifier(store) || fieldNameOf(store)) || !meansTheSameIn(acquisition, store, draft.unit.sourceFile))
      continue;
    const type = await draft.checker.getTypeAtLocation(store);
    if (!/^(?:Subscription|\w*Disposable(?:Stack|Store|Set|Collection|s)?)$/.test((await type.getSymbol())?.name ?? ''))
      continue;
    if (!isLastingStore(context, store) || !isDeclaredBefore(store, acquisition)) continue;
    for (const [adder, releasesBy] of [
      ['use', 'Symbol.dispose'],
      ['defer', '()'],
      ['add', name.text],
    ] as const) {
      const symbol = await type.getProperty(adder);
      if (symbol) found.push(await described(context, `${store.getText()}.${adder}`, symbol, releasesBy));
    }
  }
  return [...found, ...(await extensionStores(context))];
}

/** `context.subscriptions`, wherever an extension's context is in reach. */
async function extensionStores(context: FixContext): Promise<Collector[]> {
  const { resource, acquisition } = context;
  // What an object with a teardown acquires must end with that object.
  if (resource.owner.ends.length > 0 && resource.owner.lifecycle !== 'vscode-extension') return [];
  const parameter = ancestorsOf(acquisition)
    .filter(isFunctionLikeDeclaration)
    .flatMap(({ parameters }) => [...parameters])
    .filter(isParameterDeclaration)
    .find(({ name, type }) => isIdentifier(name) && /\bExtensionContext$/.test(type?.getText() ?? ''));
  return parameter
    ? [await described(context, `${parameter.name.getText()}.subscriptions.push`, undefined, 'dispose')]
    : [];
}

async function described(
  { draft }: FixContext,
  callee: string,
  symbol: CompilerSymbol | undefined,
  releasesBy: string,
): Promise<Collector> {
  const { checker } = draft;
  const [signature] = (await (symbol && (await checker.getTypeOfSymbol(symbol)))?.getCallSignatures()) ?? [];
  const parameter = signature?.parameters.length ? await checker.getParameterType(signature, 0) : undefined;
  const returnsArgument =
    parameter?.isTypeParameter() === true && (await signature?.getReturnType())?.id === parameter.id;
  const takes = parameter && ((await checker.getBaseConstraintOfType(parameter)) ?? parameter);
  return { callee, symbol, takes, returnsArgument, releasesBy };
}
