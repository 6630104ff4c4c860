import { isBlock, isCallExpression, isPropertyAccessExpression, isReturnStatement } from 'typescript/ast';
import type { FunctionLikeDeclaration, Node } from 'typescript/ast';
import { ancestorsOf, classAround, descendantsOf, fieldNameOf, functionAround } from '../writing/syntax.ts';
import { memberNameOf } from '../reading/class-family.ts';
import { isWritten } from '../reading/constancy.ts';
import { isRepeatCheck } from './teardown-plan.ts';

/** The last statement of a teardown that still needs an object. */
export interface LastUser {
  readonly statement: Node;
  /** Whether every run of the teardown gets past it with the object still in its holder. */
  readonly isAlwaysPassed: boolean;
}

export function lastUserIn(teardowns: readonly FunctionLikeDeclaration[], holder: string): LastUser | undefined {
  const [fn, ...others] = teardowns;
  if (!fn?.body || !isBlock(fn.body)) return undefined;
  const mentions = (node: Node): Node[] => reachedFrom(node).filter((each) => each.getText() === holder);
  const statement = fn.body.statements.findLast((each) =>
    mentions(each).some(({ parent }) => isPropertyAccessExpression(parent) || isCallExpression(parent)),
  );
  if (!statement) return undefined;
  const passed = fn.body.statements.filter(({ end }) => end <= statement.end);
  const leaves = passed
    .flatMap(descendantsOf)
    .some((node) => isReturnStatement(node) && functionAround(node) === fn && !isInRepeatCheck(node));
  return { statement, isAlwaysPassed: others.length === 0 && !leaves && !passed.flatMap(mentions).some(isWritten) };
}

function isInRepeatCheck(node: Node): boolean {
  return ancestorsOf(node).some(isRepeatCheck);
}

/** The nodes of a statement, and of the class's own methods that it calls. */
function reachedFrom(root: Node): Node[] {
  const members = classAround(root)?.members ?? [];
  const bodies = new Set([root]);
  for (const body of bodies) {
    const called = new Set(
      descendantsOf(body)
        .filter(isCallExpression)
        .flatMap(({ expression }) => fieldNameOf(expression) ?? []),
    );
    for (const member of members) if (called.has(memberNameOf(member) ?? '')) bodies.add(member);
  }
  return [...bodies].flatMap(descendantsOf);
}
