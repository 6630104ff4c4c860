import { SyntaxKind, isBlock, isMethodDeclaration, isReturnStatement, isSuperExpression } from 'typescript/ast';
import type { HazardContext, Proposal } from './fix-context.ts';
import { baseTypeOf } from './reading/class-family.ts';
import { isRepeatCheck, runFirstIn } from './teardowns/teardown-plan.ts';
import { append } from './writing/blocks.ts';
import { statement } from './writing/phrases.ts';
import { classAround, hasModifier, isWithin, lastNameOf, ownNodesOf } from './writing/syntax.ts';
import { isPromise } from './writing/types.ts';

/** The base goes last, as the override may still need it, unless a return would skip it there. */
export async function callBaseTeardown({ draft, at }: HazardContext): Promise<Proposal | undefined> {
  const method = [at, at.parent, at.parent.parent].find(isMethodDeclaration);
  const cls = classAround(at);
  if (!method?.body || !isBlock(method.body) || !cls) return undefined;
  const name = method.name.getText();
  const callee = name.startsWith('[') ? `super${name}` : `super.${name}`;
  const own = ownNodesOf(method);
  // A call that only some paths reach was put there on purpose.
  if (own.some((node) => isSuperExpression(node) && node.parent.getText() === callee)) return undefined;

  const inherited = await (await baseTypeOf(draft, cls))?.getProperty(name);
  const type = inherited && (await draft.checker.getTypeOfSymbol(inherited));
  const [signature] = (await type?.getCallSignatures()) ?? [];
  const args = method.parameters
    .slice(0, signature?.parameters.length)
    .map(
      (parameter) =>
        `${parameter.dotDotDotToken ? '...' : ''}${lastNameOf(parameter.name) ?? parameter.name.getText()}`,
    );
  const isAsynchronous = signature !== undefined && (await isPromise(await signature.getReturnType()));
  const isAwaited = isAsynchronous && hasModifier(method, SyntaxKind.AsyncKeyword);
  const call = statement(
    draft.style,
    `${isAwaited ? 'await ' : isAsynchronous ? 'void ' : ''}${callee}(${args.join(', ')})`,
  );
  const [first] = method.body.statements;
  const leavesEarly = own.some(
    (node) => isReturnStatement(node) && !(first && isRepeatCheck(first) && isWithin(node, first)),
  );
  return {
    title: `Call \`${callee}()\``,
    grade: leavesEarly || isAsynchronous !== isAwaited ? 'unsafe' : 'safe',
    edits: await (leavesEarly ? runFirstIn(draft, method, [call]) : append(draft, method.body, [call])),
    needsTypeCheck: true,
  };
}
