import {
  isArrowFunction,
  isCallExpression,
  isClassDeclaration,
  isConstructorDeclaration,
  isFunctionDeclaration,
  isIdentifier,
  isIfStatement,
  isImportDeclaration,
  isImportSpecifier,
  isNewExpression,
  isPropertyAccessExpression,
  isVariableDeclaration,
} from 'typescript/ast';
import type { CallExpression, FunctionLikeDeclaration, NewExpression, Node } from 'typescript/ast';
import { SymbolFlags } from 'typescript/async';
import type { FixContext } from '../fix-context.ts';
import type { Draft } from '../writing/draft.ts';
import { imported, respecified, specifierOf } from '../writing/imports.ts';
import type { Imported } from '../writing/imports.ts';
import { ancestorsOf, descendantsOf, lastNameOf, nodeAt } from '../writing/syntax.ts';
import type { Collector } from './collector.ts';

/** A project's habit shows in far fewer hand-overs than this, and each may cost the loading of a file. */
const MAX_USES_READ = 300;

type Invocation = CallExpression | NewExpression;

/** The project's way to make a disposable from a function: `toDisposable`, `new DisposableDelegate`. */
export async function disposableMakerOf(context: FixContext, collector: Collector): Promise<Imported | undefined> {
  for (const call of await habitsOf(context, collector)) {
    const [only, ...others] = call.arguments ?? [];
    if (!only || others.length > 0 || !isArrowFunction(only) || only.parameters.length > 0) continue;
    if (!/disposable(?:Delegate)?(?:\.create)?$/i.test(call.expression.getText())) continue;
    const maker = await reached(context, call.expression);
    if (maker) return { ...maker, code: `${isNewExpression(call) ? 'new ' : ''}${maker.code}` };
  }
  return undefined;
}

/** The project's function that does `source.method(event, callback, ...)` for `(source, event, callback, ...)`. */
export async function listenHelperOf(
  context: FixContext,
  collector: Collector,
  method: string,
  count: number,
): Promise<Imported | undefined> {
  for (const call of await habitsOf(context, collector)) {
    if (!isCallExpression(call) || call.arguments.length < 3) continue;
    const fn = await functionCalledBy(context.draft, call);
    const helper =
      fn && (await onlyListens(context.draft, fn, method, count + 1)) && (await reached(context, call.expression));
    if (helper) return helper;
  }
  return undefined;
}

/** One call of each function whose results this file or the project hands over, the most used first. */
async function habitsOf({ draft, graph }: FixContext, { symbol, callee }: Collector): Promise<Invocation[]> {
  const { project } = draft.unit;
  const declaration = symbol?.valueDeclaration;
  const declared =
    declaration && draft.unit.workspaceFileOf(declaration.path) ? await declaration.resolve(project) : undefined;
  const name = declared && descendantsOf(declared).find((node) => isIdentifier(node) && node.text === symbol?.name);
  const entries = name ? await project.languageService.getReferencedSymbolsForNode(name, name.getStart()) : [];
  const references = entries.flatMap((entry) => entry.references).slice(0, MAX_USES_READ);
  const elsewhere = (await Promise.all(references.map((each) => each.resolve(project)))).map(
    (node) => node?.parent.parent,
  );
  const here = draft.nodes.filter((node) => isCallExpression(node) && node.expression.getText() === callee);
  const calls = [
    ...[...here, ...elsewhere].flatMap((node) => (node && isCallExpression(node) ? [...node.arguments] : [])),
    ...graph.resources.flatMap(({ at, origin }) => (origin && nodeAt(draft.unit, at)) ?? []),
  ].filter((node) => isCallExpression(node) || isNewExpression(node));
  const groups = new Map<string, Invocation[]>();
  for (const call of calls) {
    const key = `${call.expression.getText()} ${call.arguments?.length === 1}`;
    groups.set(key, [...(groups.get(key) ?? []), call]);
  }
  return [...groups.values()].toSorted((a, b) => b.length - a.length).flatMap((group) => group.slice(0, 1));
}

async function functionCalledBy(draft: Draft, call: Invocation): Promise<FunctionLikeDeclaration | undefined> {
  const { checker } = draft;
  const named = await checker.getSymbolAtLocation(call.expression);
  const symbol = named && named.flags & SymbolFlags.Alias ? await checker.getAliasedSymbol(named) : named;
  const own = symbol?.declarations.filter(({ path }) => draft.unit.workspaceFileOf(path) !== undefined) ?? [];
  for (const node of await Promise.all(own.map((each) => each.resolve(draft.unit.project)))) {
    if (!node) continue;
    if (isFunctionDeclaration(node) && node.body) return node;
    if (isVariableDeclaration(node) && node.initializer && isArrowFunction(node.initializer)) return node.initializer;
    if (isClassDeclaration(node)) return node.members.filter(isConstructorDeclaration).find(({ body }) => body);
  }
  return undefined;
}

/** Whether a function passes its first parameters, untouched and always, to the registration or to one that does. */
async function onlyListens(
  draft: Draft,
  fn: FunctionLikeDeclaration,
  method: string,
  count: number,
  mayForward = true,
): Promise<boolean> {
  const wanted = fn.parameters.slice(0, count).map(({ name }) => name.getText());
  const nodes = fn.body ? descendantsOf(fn.body) : [];
  const runsAtOnce = (node: Node): boolean =>
    !ancestorsOf(node).some((at) => at.pos > fn.pos && (isArrowFunction(at) || isIfStatement(at)));
  const calls = nodes.filter((node) => isCallExpression(node) || isNewExpression(node)).filter(runsAtOnce);
  // A constructor may pass the fields in which it keeps its parameters.
  const startsWithWanted = (values: readonly Node[]): boolean =>
    wanted.length === count &&
    wanted.every((name, index) => values[index]?.getText().replace(/^this\._?/, '') === name.replace(/^_/, ''));
  for (const call of calls) {
    const { expression: callee, arguments: args = [] } = call;
    if (isPropertyAccessExpression(callee) && lastNameOf(callee) === method)
      return startsWithWanted([callee.expression, ...args]);
    const inner = mayForward && startsWithWanted(args) ? await functionCalledBy(draft, call) : undefined;
    if (inner) return onlyListens(draft, inner, method, count, false);
  }
  return false;
}

/** How the acquisition can name what `callee` names in its own file. */
async function reached({ draft, acquisition }: FixContext, callee: Node): Promise<Imported | undefined> {
  const file = callee.getSourceFile();
  const [root = '', ...members] = callee.getText().split('.');
  if (file.fileName === draft.unit.sourceFile.fileName)
    return root === 'this' ? undefined : { code: callee.getText(), edits: [] };
  for (const each of file.statements.filter(isImportDeclaration)) {
    const specifier = descendantsOf(each)
      .filter(isImportSpecifier)
      .find(({ name }) => name.text === root);
    const isNamespace = new RegExp(`\\*\\s*as\\s+${root.replaceAll('$', '\\$')}\\b`).test(each.getText());
    const [name, ...rest] = specifier
      ? [(specifier.propertyName ?? specifier.name).getText(), ...members]
      : isNamespace
        ? members
        : [];
    if (name === undefined) continue;
    const [found] =
      (await imported(draft, [name], respecified(draft, specifierOf(each), file.fileName), acquisition)) ?? [];
    return found && { ...found, code: [found.code, ...rest].join('.') };
  }
  return undefined;
}
