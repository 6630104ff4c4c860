import { isBlock, isFunctionDeclaration, isFunctionLikeDeclaration, isReturnStatement } from 'typescript/ast';
import type { FunctionLikeDeclaration, Node } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import { prepend } from '../writing/blocks.ts';
import { localNamer } from '../writing/names.ts';
import { ancestorsOf, functionAround, isWithin, variablesIn } from '../writing/syntax.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import { runsOnceIn } from '../reading/site.ts';
import { functionOf, runFirstIn, variableFor } from './teardown-plan.ts';
import type { Slot, Teardown } from './teardown-plan.ts';

/** The teardown of a function that hands out a disposer or cleanup, or of an object literal that it makes. */
export function closureTeardown(context: FixContext, owner: Node): Teardown | undefined {
  const { draft, resource, acquisition } = context;
  const scope = isFunctionLikeDeclaration(owner) ? owner : functionAround(owner);
  const body = scope?.body;
  if (!scope || !body || !isWithin(acquisition, body) || !runsOnceIn(scope === owner ? body : owner, scope))
    return undefined;

  // A function with several returns has one disposer for each, and any of them may be the one that runs.
  const { method } = resource.missedBy ?? resource.owner.ends[0] ?? {};
  const ends = resource.owner.ends.filter((end) => end.method === method).map((end) => functionOf(draft, end));
  if (!ends.every((fn) => fn !== undefined)) return undefined;
  const acquiresOnce = runsOnceIn(acquisition, scope);
  const functions = [...new Set(ends)].filter((fn) => !(acquiresOnce && isReturnedBefore(fn, acquisition, scope)));
  if (functions.length === 0 || functions.some((fn) => !isWithin(fn, body) || isWithin(acquisition, fn)))
    return undefined;

  return {
    name: method ? `${method}()` : resource.owner.kind === 'effect' ? 'the cleanup' : 'the disposer',
    grade: 'safe',
    functions,
    acquiresOnce,
    reaches: (expression) => functions.every((fn) => meansTheSameIn(fn.body, expression, scope)),
    // A function declaration is hoisted, so it could run before the variables are set.
    sharesScopeWith: (anchor) =>
      acquiresOnce &&
      isBlock(anchor.parent) &&
      functions.every((fn) => fn.pos >= anchor.end && isWithin(fn, anchor.parent) && !isCalledBefore(fn, anchor)),
    declare: (slot) => declareIn(context, body, slot),
    run: async (statements) => (await Promise.all(functions.map((fn) => runFirstIn(draft, fn, statements)))).flat(),
  };
}

/** Makes a slot the first variable of a function. */
export async function declareIn({ draft }: FixContext, body: Node, slot: Slot): ReturnType<Teardown['declare']> {
  if (!isBlock(body)) return undefined;
  const reference = await localNamer(draft, body)(slot.name);
  return {
    reference,
    edits: await prepend(draft, body, [variableFor(draft, reference, slot)]),
  };
}

/** Whether a disposer belongs to a return that leaves the function before the acquisition. */
function isReturnedBefore(fn: Node, acquisition: Node, scope: Node): boolean {
  return (
    fn.end <= acquisition.pos && ancestorsOf(fn).some((at) => isReturnStatement(at) && functionAround(at) === scope)
  );
}

function isCalledBefore(fn: FunctionLikeDeclaration, anchor: Node): boolean {
  if (!isFunctionDeclaration(fn)) return false;
  return variablesIn(anchor.parent).some((node) => node.pos < anchor.end && node.getText() === fn.name?.text);
}
