import { isArrowFunction, isBlock, isCallExpression, isNewExpression } from 'typescript/ast';
import type { FunctionLikeDeclaration, NewExpression } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { precede } from '../writing/blocks.ts';
import { insert } from '../writing/draft.ts';
import type { Draft } from '../writing/draft.ts';
import { indentAt, indented } from '../writing/lines.ts';
import { block } from '../writing/phrases.ts';
import { lastNameOf } from '../writing/syntax.ts';
import { typeText } from '../writing/types.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import { anchorOf, runsOnceIn } from '../reading/site.ts';
import { runFirstIn, variableFor } from './teardown-plan.ts';
import type { Teardown } from './teardown-plan.ts';

/** A `finally` on the promise, which runs however it settles. */
export async function promiseTeardown(
  context: FixContext,
  executor: FunctionLikeDeclaration,
): Promise<Teardown | undefined> {
  const { draft, acquisition, fresh } = context;
  const { style } = draft;
  const promise = executor.parent;
  if (!isNewExpression(promise)) return undefined;
  const call = lastNameOf(promise.parent) === 'finally' ? promise.parent.parent : undefined;
  const existing = call && isCallExpression(call) ? call.arguments.find(isArrowFunction) : undefined;
  const typed = existing ? [] : await typeArgumentOf(draft, promise);
  if (!typed) return undefined;
  const anchor = anchorOf(draft, promise);
  return {
    name: 'finally()',
    // The promise settles a little later, and a listener may be meant to go on after it.
    grade: 'unsafe',
    needsTypeCheck: true,
    functions: existing ? [existing] : [],
    acquiresOnce: runsOnceIn(acquisition, executor),
    reaches: (expression) => meansTheSameIn(promise, expression, draft.unit.sourceFile),
    sharesScopeWith: () => false,
    declare: async (slot) => {
      if (!anchor || !isBlock(anchor.parent)) return undefined;
      const reference = await fresh(slot.name);
      return { reference, edits: await precede(draft, anchor, [variableFor(draft, reference, slot)]) };
    },
    run: async (statements) => {
      if (existing) return runFirstIn(draft, existing, statements);
      const code = `.finally(() => ${block(style, statements)})`;
      return [...typed, insert(promise.end, indented(code, indentAt(draft.text, promise.getStart())))];
    },
  };
}

/** In front of `.finally` a promise no longer gets its type from where it goes. */
async function typeArgumentOf(draft: Draft, promise: NewExpression): Promise<TextEdit[] | undefined> {
  if (promise.typeArguments || draft.style.types !== 'annotations') return [];
  const result = await draft.checker.getAwaitedType(await draft.checker.getTypeAtLocation(promise));
  const text = result && (await typeText(draft, result, promise));
  if (text === undefined) return undefined;
  return text === 'unknown' ? [] : [insert(promise.expression.end, `<${text}>`)];
}
