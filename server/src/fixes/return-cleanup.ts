import { isArrowFunction, isExpressionStatement, isReturnStatement } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { isReleaseVoid } from './releases/handle.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { codeOf, rewrite } from './writing/draft.ts';
import { statement, thunk } from './writing/phrases.ts';
import { functionAround, nodeAt } from './writing/syntax.ts';

/** An effect leaves early, after it has acquired but without its cleanup. That return gets a cleanup of its own. */
export async function returnCleanup(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const { leak, owner } = resource;
  if (leak?.cause !== 'skipped' || owner.kind !== 'effect') return undefined;
  const effect = functionAround(acquisition);
  const [exit, release] = [nodeAt(draft.unit, leak.exit.at), nodeAt(draft.unit, leak.release.at)];
  if (!effect || !exit || !release || !isReturnStatement(exit) || exit.expression) return undefined;
  const cleanup = functionAround(release);
  if (!cleanup || functionAround(cleanup) !== effect || functionAround(exit) !== effect) return undefined;
  const isUnconditional =
    isArrowFunction(release.parent) ||
    (isExpressionStatement(release.parent) && release.parent.parent === cleanup.body);
  if (!isUnconditional || !meansTheSameIn(exit, release, effect)) return undefined;
  const { style } = draft;
  const code = thunk(style, [statement(style, codeOf(draft, release))], await isReleaseVoid(context));
  return {
    title: 'Return a cleanup here too',
    grade: 'safe',
    edits: [rewrite(draft, exit, statement(style, `return ${code}`))],
    needsTypeCheck: true,
  };
}
