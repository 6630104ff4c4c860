import type { Node } from 'typescript/ast';
import { isCallExpression, isFunctionDeclaration } from 'typescript/ast';
import type { FixContext } from '../fix-context.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import { insertAbove, standsApart, withComments } from '../writing/blocks.ts';
import { localNamer } from '../writing/names.ts';
import {
  ancestorsOf,
  classAround,
  functionAround,
  isPromiseExecutor,
  isWithin,
  variablesIn,
} from '../writing/syntax.ts';
import type { Teardown } from './teardown-plan.ts';
import { variableFor } from './teardown-plan.ts';

/** The statement of the module that holds a node, unless the node is in a class or a component, of which there may be many. */
export function moduleStatementOf({ draft, acquisition }: FixContext): Node | undefined {
  if (draft.unit.component || classAround(acquisition)) return undefined;
  return draft.unit.sourceFile.statements.find((each) => isWithin(acquisition, each));
}

/** A module never ends, but it can remember the latest of what a function adds to a source that never ends either. */
export function moduleTeardown(context: FixContext): Teardown | undefined {
  const { draft, resource } = context;
  const { sourceFile } = draft.unit;
  const own = moduleStatementOf(context);
  const isShared = resource.source ? resource.source.lifetime === 'program' : resource.kind === 'interval';
  // Each promise waits with a listener of its own.
  if (
    !own ||
    !isShared ||
    ancestorsOf(context.acquisition).some(isPromiseExecutor) ||
    !/^(?:call|module)$/.test(resource.owner.kind)
  )
    return undefined;
  return {
    name: 'the module',
    grade: 'unsafe',
    functions: [],
    acquiresOnce: false,
    reaches: (expression) => meansTheSameIn(undefined, expression, sourceFile),
    sharesScopeWith: () => false,
    declare: async (slot) => {
      const reference = await localNamer(draft, own)(slot.name);
      // A function declaration is hoisted, and may be called before the lines above it have run.
      const name = isFunctionDeclaration(own) ? own.name?.text : undefined;
      const callsAtOnce = (each: Node): boolean =>
        variablesIn(each).some((it) => it.getText() === name && !functionAround(it) && isCallExpression(it.parent));
      const place = sourceFile.statements.find((each) => each === own || callsAtOnce(each)) ?? own;
      const code = variableFor(draft, reference, slot) + (standsApart(draft, place) ? '\n' : '');
      return { reference, edits: insertAbove(draft, place, [code], withComments(draft, place)) };
    },
    run: () => Promise.resolve([]),
  };
}
