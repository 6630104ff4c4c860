import {
  SyntaxKind,
  isArrowFunction,
  isBlock,
  isCallExpression,
  isIfStatement,
  isReturnStatement,
} from 'typescript/ast';
import type { FunctionLikeDeclaration, Node } from 'typescript/ast';
import { BUILT_IN_MODELS } from '../../models/built-in.ts';
import { isAmong } from '../../program/catalog.ts';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import { runsOnceIn } from '../reading/site.ts';
import { isReleaseVoid } from '../releases/handle.ts';
import { append } from '../writing/blocks.ts';
import { insert } from '../writing/draft.ts';
import { statement, thunk } from '../writing/phrases.ts';
import { hasModifier, lastNameOf, ownNodesOf } from '../writing/syntax.ts';
import { declareIn } from './closure-teardown.ts';
import type { Teardown } from './teardown-plan.ts';

/** The statement that gives an effect a cleanup, and the edits that it needs. */
type CleanupWriter = (cleanup: string) => { readonly code: string; readonly edits: readonly TextEdit[] };

/** A cleanup for an effect that has none: returned, or given to the effect's parameter. */
export async function effectTeardown(
  context: FixContext,
  effect: FunctionLikeDeclaration,
  scopeId: string,
): Promise<Teardown | undefined> {
  const { draft, resource, acquisition } = context;
  const { body, parent } = effect;
  const called = isCallExpression(parent) ? lastNameOf(parent.expression) : undefined;
  const scopes = BUILT_IN_MODELS.flatMap((model) => model.scopes ?? []).filter(({ id }) => id === scopeId);
  const scope = scopes.find(({ api }) => isAmong(called, [api.name].flat())) ?? scopes[0];
  // What a later run releases is meant to outlast this one.
  if (
    !body ||
    !scope ||
    (!scope.returnsCleanup && resource.releases.length > 0) ||
    hasModifier(effect, SyntaxKind.AsyncKeyword)
  )
    return undefined;
  const returns = ownNodesOf(effect).filter(isReturnStatement);
  if (returns.some(({ expression, end }) => (scope.returnsCleanup && expression) || end > acquisition.pos))
    return undefined;
  const write = scope.returnsCleanup ? returning(context) : await registering(context, effect, scope.cleanupParameter);
  if (!write) return undefined;

  const acquiresOnce = runsOnceIn(acquisition, effect);
  // React's types reject a cleanup that has a result.
  const mayReturn = !scope.returnsCleanup || (await isReleaseVoid(context));
  const cleanupOf = (statements: readonly string[]): ReturnType<CleanupWriter> =>
    write(thunk(draft.style, statements, mayReturn));
  return {
    name: 'a cleanup',
    // A timeout that is cancelled whenever the effect runs again may never fire.
    grade:
      (resource.family === 'timer' && resource.kind !== 'interval') || resource.releases.length > 0 ? 'unsafe' : 'safe',
    needsTypeCheck: true,
    functions: [],
    acquiresOnce,
    reaches: (expression) => isBlock(body) && acquiresOnce && meansTheSameIn(body, expression, effect),
    sharesScopeWith: (anchor) => acquiresOnce && anchor.parent === body,
    runAfter: (anchor, statements) => (acquiresOnce && isLastIn(anchor, effect) ? cleanupOf(statements) : undefined),
    declare: (slot) => declareIn(context, body, slot),
    run: async (statements) => {
      const { code, edits } = cleanupOf(statements);
      return isBlock(body) ? [...edits, ...(await append(draft, body, [code]))] : [];
    },
  };
}

/** Whether nothing of a function runs after a statement. */
function isLastIn(node: Node, fn: Node): boolean {
  const { parent } = node;
  if (parent === fn) return true;
  return (isIfStatement(parent) || (isBlock(parent) && parent.statements.at(-1) === node)) && isLastIn(parent, fn);
}

function returning({ draft }: FixContext): CleanupWriter {
  return (cleanup) => ({ code: statement(draft.style, `return ${cleanup}`), edits: [] });
}

async function registering(
  { draft, fresh }: FixContext,
  effect: FunctionLikeDeclaration,
  position: number | undefined,
): Promise<CleanupWriter | undefined> {
  const { parameters } = effect;
  if (position === undefined || parameters.some(({ dotDotDotToken }) => dotDotDotToken)) return undefined;
  const added = await Promise.all(
    [...['_value', '_previous'].slice(0, position), 'onCleanup'].slice(parameters.length).map(fresh),
  );
  const name = parameters[position]?.name.getText() ?? added.at(-1);
  const last = parameters.at(-1);
  const isBare = last !== undefined && isArrowFunction(effect) && last.end === effect.equalsGreaterThanToken.pos;
  const list = `${last ? ', ' : ''}${added.join(', ')}${isBare ? ')' : ''}`;
  const edits =
    added.length === 0
      ? []
      : [...(isBare ? [insert(last.getStart(), '(')] : []), insert(last?.end ?? parameters.pos, list)];
  return (cleanup) => ({ code: statement(draft.style, `${name}(${cleanup})`), edits });
}
