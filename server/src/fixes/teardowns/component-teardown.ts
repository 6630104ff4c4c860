import {
  SyntaxKind,
  isArrowFunction,
  isBlock,
  isCallExpression,
  isFunctionLikeDeclaration,
  isImportDeclaration,
  isReturnStatement,
  isSourceFile,
  isVariableDeclaration,
} from 'typescript/ast';
import type { FunctionLikeDeclaration, Node } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { insertAbove, insertBelow, standsApart, withComments } from '../writing/blocks.ts';
import { imported, specifierOf } from '../writing/imports.ts';
import { statement, thunk } from '../writing/phrases.ts';
import {
  ancestorsOf,
  descendantsOf,
  functionAround,
  hasModifier,
  isWithin,
  lastNameOf,
  variablesIn,
} from '../writing/syntax.ts';
import { effectTeardown } from './effect-teardown.ts';
import { isReleaseVoid } from '../releases/handle.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import { followsAwait, runsOnceIn } from '../reading/site.ts';
import { functionOf, runFirstIn, variableFor } from './teardown-plan.ts';
import type { Teardown } from './teardown-plan.ts';

/** The hook of each framework whose setup code runs once for an instance. */
const END_HOOKS: Readonly<Record<string, { readonly name: string; readonly from: string }>> = {
  'vue-setup': { name: 'onUnmounted', from: 'vue' },
  svelte: { name: 'onDestroy', from: 'svelte' },
};
const MOUNT_HOOKS = /^on(?:Mounted|BeforeMount|Mount)$/;

/** The teardown of a component that is a function or a script. */
export async function componentTeardown(context: FixContext, scope: Node): Promise<Teardown | undefined> {
  const { draft, resource, acquisition } = context;
  const body = isFunctionLikeDeclaration(scope) ? scope.body : draft.unit.sourceFile;
  if (!body || !(isBlock(body) || isSourceFile(body)) || hasModifier(scope, SyntaxKind.AsyncKeyword)) return undefined;
  const own = body.statements.find((each) => isWithin(acquisition, each));
  if (!own) return undefined;
  const mount = mountHookAround(acquisition, own);
  // Svelte also runs `onDestroy` on a server, where `onMount` has not run.
  const returned =
    mount && resource.owner.lifecycle === 'svelte' ? await effectTeardown(context, mount, 'svelte-mount') : undefined;
  if (returned) return returned;
  return resource.owner.lifecycle === 'react-function'
    ? unmountEffect(context, body, own)
    : endHook(context, body, own, mount);
}

function mountHookAround(acquisition: Node, own: Node): FunctionLikeDeclaration | undefined {
  const fn = ancestorsOf(acquisition)
    .filter(isFunctionLikeDeclaration)
    .findLast((each) => isWithin(each, own));
  const isMount = fn && isCallExpression(fn.parent) && MOUNT_HOOKS.test(lastNameOf(fn.parent.expression) ?? '');
  return isMount ? fn : undefined;
}

async function endHook(
  context: FixContext,
  body: Node,
  own: Node,
  mount: FunctionLikeDeclaration | undefined,
): Promise<Teardown | undefined> {
  const { draft, resource, acquisition, fresh } = context;
  const { style } = draft;
  const model =
    END_HOOKS[
      isSourceFile(body) && draft.unit.component?.format === 'vue' ? 'vue-setup' : (resource.owner.lifecycle ?? '')
    ];
  const existing = resource.owner.ends
    .flatMap((end) => functionOf(draft, end) ?? [])
    .find(
      ({ parent }) =>
        isCallExpression(parent) && parent.parent.parent === body && !/Deactivated/.test(parent.expression.getText()),
    );
  const [hook] = (model && !existing && (await imported(draft, [model.name], model.from, acquisition))) || [];
  if ((!existing && !hook) || (existing && isWithin(acquisition, existing))) return undefined;
  const scope = functionAround(own) ?? body;
  const isInSetup = functionAround(acquisition) === functionAround(own);
  const acquiresOnce = isInSetup
    ? runsOnceIn(acquisition, scope)
    : mount !== undefined && runsOnceIn(acquisition, mount);
  const call = (statements: readonly string[]): string =>
    statement(style, `${hook?.code}(${thunk(style, statements)})`);
  return {
    name: existing ? 'the cleanup' : `${model?.name}()`,
    grade: 'safe',
    needsTypeCheck: true,
    functions: existing ? [existing] : [],
    acquiresOnce,
    reaches: (expression) => meansTheSameIn(existing?.body ?? body, expression, scope),
    sharesScopeWith: (anchor) => acquiresOnce && anchor.parent === body,
    // Vue's instance is still the current one while its mount hook runs, but only up to an `await`.
    runAfter: (_, statements) =>
      hook && acquiresOnce && (isInSetup || (model?.from === 'vue' && !followsAwait(acquisition)))
        ? { code: call(statements), edits: hook.edits }
        : undefined,
    declare: async (slot) => {
      const reference = await fresh(slot.name);
      return {
        reference,
        edits: above(context, firstUserIn(body, own), variableFor(draft, reference, slot)),
      };
    },
    run: async (statements) => {
      if (existing) return runFirstIn(draft, existing, statements);
      const placed = isReturnStatement(own)
        ? above(context, own, call(statements))
        : insertBelow(draft, own, [...(standsApart(draft, own) ? [''] : []), call(statements)]);
      return [...(hook?.edits ?? []), ...placed];
    },
  };
}

/** The statement itself, or an earlier one that calls the function that it declares. */
function firstUserIn(body: Node, own: Node): Node {
  const name = own.kind === SyntaxKind.FunctionDeclaration ? variablesIn(own)[0]?.getText() : undefined;
  const statements = isBlock(body) || isSourceFile(body) ? body.statements : [];
  return statements.find((each) => each === own || variablesIn(each).some((node) => node.getText() === name)) ?? own;
}

function above({ draft }: FixContext, node: Node, code: string): TextEdit[] {
  return insertAbove(draft, node, [code], withComments(draft, node));
}

/** React runs the function again for each render, so only refs last, and an effect without dependencies ends them. */
async function unmountEffect(context: FixContext, body: Node, own: Node): Promise<Teardown | undefined> {
  const { draft, acquisition, fresh } = context;
  const { style } = draft;
  const component = functionAround(own);
  const handler = functionAround(acquisition);
  // What a render makes is not made again when strict mode runs the effects a second time.
  const isRendering =
    handler &&
    isCallExpression(handler.parent) &&
    /^use(?:Memo|State)$/.test(lastNameOf(handler.parent.expression) ?? '');
  if (!component || !isBlock(body) || handler === component || isRendering) return undefined;
  const from =
    draft.unit.sourceFile.statements
      .filter(isImportDeclaration)
      .map(specifierOf)
      .find((name) => /^(?:react|preact\/(?:hooks|compat))$/.test(name)) ?? 'react';
  const [effect] = (await imported(draft, ['useEffect'], from, acquisition)) ?? [];
  if (!effect) return undefined;
  // Hooks must run on every render, so they go in front of the first return.
  const leaves = (node: Node): boolean =>
    descendantsOf(node).some((each) => isReturnStatement(each) && functionAround(each) === component);
  const place = body.statements.find((each) => each === own || leaves(each)) ?? own;
  const declarations = descendantsOf(component).filter(isVariableDeclaration);
  const isRef = (node: Node): boolean =>
    declarations.some(
      ({ name, initializer }) =>
        name.getText() === node.getText() &&
        initializer &&
        isCallExpression(initializer) &&
        lastNameOf(initializer.expression) === 'useRef',
    );
  const existing = context.resource.owner.ends.flatMap((end) => functionOf(draft, end) ?? []).find(isUnmountCleanup);
  let importsEffect = !existing;
  return {
    name: 'an unmount effect',
    grade: 'unsafe',
    needsTypeCheck: true,
    functions: existing ? [existing] : [],
    acquiresOnce: false,
    reaches: (expression) =>
      variablesIn(expression).every((node) => isRef(node) || meansTheSameIn(undefined, node, component.parent)),
    sharesScopeWith: () => false,
    declare: async ({ name, type, value = 'undefined' }) => {
      const [ref] =
        (await imported(draft, importsEffect ? ['useRef', 'useEffect'] : ['useRef'], from, acquisition)) ?? [];
      if (!ref) return undefined;
      importsEffect = false;
      const variable = await fresh(name);
      const typed = type !== undefined && style.types === 'annotations' ? `<${type}>` : '';
      const initial = type !== undefined && style.types === 'jsdoc' ? `/** @type {${type}} */ (${value})` : value;
      const code = statement(style, `const ${variable} = ${ref.code}${typed}(${initial})`);
      return { reference: `${variable}.current`, edits: [...ref.edits, ...above(context, place, code)] };
    },
    run: async (statements) => {
      if (existing) return runFirstIn(draft, existing, statements);
      const cleanup = statement(style, `return ${thunk(style, statements, await isReleaseVoid(context))}`);
      const code = statement(style, `${effect.code}(${thunk(style, [cleanup])}, [])`);
      return [
        ...(importsEffect ? effect.edits : []),
        ...above(context, place, standsApart(draft, place) ? `${code}\n` : code),
      ];
    },
  };
}

/** The cleanup of `useEffect(..., [])`. */
function isUnmountCleanup(cleanup: Node): boolean {
  const effect = functionAround(cleanup);
  const isReturned = isArrowFunction(cleanup.parent) || cleanup.parent.parent === effect?.body;
  return (
    isReturned &&
    effect !== undefined &&
    isCallExpression(effect.parent) &&
    effect.parent.arguments[1]?.getText() === '[]'
  );
}
