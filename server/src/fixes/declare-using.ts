import { NodeFlags, ScriptTarget, SyntaxKind, isBlock, isVariableStatement } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { variableOf } from './releases/handle.ts';
import { statementAround } from './reading/site.ts';
import { isNeededOnlyBy } from './release-in-finally.ts';
import type { Draft } from './writing/draft.ts';
import { functionAround, hasModifier } from './writing/syntax.ts';

/** `using` for what a block needs only while it runs. */
export async function declareUsing(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const variable = variableOf(context);
  const declaration = variable && statementAround(variable);
  const fn = functionAround(acquisition);
  if (resource.owner.kind !== 'call' || resource.releases.length > 0 || !(await allowsUsing(draft))) return undefined;
  if (!variable || !fn || !declaration || !isVariableStatement(declaration) || !isBlock(declaration.parent))
    return undefined;
  if (declaration.declarationList.declarations.length > 1) return undefined;
  const rest = declaration.parent.statements.filter(({ pos }) => pos >= declaration.end);
  if (!(await isNeededOnlyBy(context, rest, fn))) return undefined;
  const members = await (await (await draft.checker.getTypeAtLocation(variable)).getNonNullableType()).getProperties();
  const has = (symbol: string): boolean => members.some(({ name }) => name.startsWith(`__@${symbol}@`));
  const isAwaited = has('asyncDispose') && hasModifier(fn, SyntaxKind.AsyncKeyword);
  if (!isAwaited && !has('dispose')) return undefined;
  const keyword = isAwaited ? 'await using' : 'using';
  return {
    title: `Declare \`${variable.getText()}\` with \`${keyword}\``,
    grade: 'unsafe',
    edits: [{ start: declaration.getStart(), end: variable.pos, text: keyword }],
    needsTypeCheck: true,
  };
}

/** The project's `lib` must promise `Symbol.dispose`, and the compiler must be there to lower the syntax. */
async function allowsUsing({ unit, style, nodes }: Draft): Promise<boolean> {
  if (nodes.some((node) => isVariableStatement(node) && node.declarationList.flags & NodeFlags.Using)) return true;
  const { lib, target } = await unit.writtenOptions();
  const isNewest = target === ScriptTarget.ESNext;
  const hasSymbols = lib ? lib.some((name) => /esnext(?:\.disposable|\.full)?(?:\.d\.ts)?$/i.test(name)) : isNewest;
  return hasSymbols && !unit.component && style.types === 'annotations';
}
