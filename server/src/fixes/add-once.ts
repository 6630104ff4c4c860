import {
  isCallExpression,
  isExpressionStatement,
  isFunctionLikeDeclaration,
  isIdentifier,
  isPropertyAccessExpression,
  isThisExpression,
  isVariableDeclaration,
} from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { isConstant, isInert } from './reading/constancy.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { moduleStatementOf } from './teardowns/module-teardown.ts';
import { insertAbove, pastComments, removal, standsApart, withComments } from './writing/blocks.ts';
import { codeIn } from './writing/draft.ts';
import { descendantsOf, functionAround, variablesIn } from './writing/syntax.ts';
import { subjectOf } from './writing/titles.ts';

/** Moves a listener that needs nothing of its function out to the module. It then listens before the first call, too. */
export async function addOnce(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const { sourceFile } = draft.unit;
  const { parent: line } = acquisition;
  const own = moduleStatementOf(context);
  const fn = functionAround(acquisition);
  if (!own || !fn || functionAround(fn) || !isExpressionStatement(line) || line.parent !== fn.body) return undefined;
  if (resource.owner.kind !== 'call' || resource.source?.lifetime !== 'program' || !isCallExpression(acquisition))
    return undefined;
  if (descendantsOf(line).some(isThisExpression) || !meansTheSameIn(own.parent, line, sourceFile)) return undefined;
  // What the registration itself reads must be there, and be the same, when the module is loaded.
  const operands = [acquisition.expression, ...acquisition.arguments].filter(
    (node) => !isFunctionLikeDeclaration(node),
  );
  for (const name of operands.flatMap(variablesIn)) {
    const declaration = await (
      await draft.checker.getSymbolAtLocation(name)
    )?.valueDeclaration?.resolve(draft.unit.project);
    const isLate =
      declaration?.getSourceFile() === sourceFile && isVariableDeclaration(declaration) && declaration.pos > own.pos;
    if (isLate || !(await isConstant(draft, name))) return undefined;
  }
  // A property of the source, as in `app.config.subscribe`, may be set only later.
  const { expression: callee } = acquisition;
  if (!operands.every(isInert) || !isPropertyAccessExpression(callee) || !isIdentifier(callee.expression))
    return undefined;
  const range = { start: withComments(draft, line), end: pastComments(draft, line.end) };
  const taken = standsApart(draft, line)
    ? { start: pastComments(draft, line.pos), end: range.end, text: '' }
    : removal(draft, line, range);
  return {
    title: `Add ${subjectOf(resource)} once, outside \`${resource.owner.name}\``,
    grade: 'unsafe',
    edits: [...insertAbove(draft, own, [`${codeIn(draft, range)}\n`], withComments(draft, own)), taken],
    needsTypeCheck: true,
  };
}
