import {
  isCallExpression,
  isIdentifier,
  isObjectLiteralExpression,
  isPropertyAccessExpression,
  isSpreadAssignment,
} from 'typescript/ast';
import type { CallExpression, Node } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { isInert, isWritten } from './reading/constancy.ts';
import { isDeclaredBefore } from './stores/drains.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { statementAround } from './reading/site.ts';
import { insert, replace } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { indentAt, startsLine } from './writing/lines.ts';
import { braced } from './writing/phrases.ts';
import { descendantsOf, fieldNameOf, functionAround, isWithin, lastNameOf, nodeAt } from './writing/syntax.ts';
import { subjectOf } from './writing/titles.ts';

/** Ties a DOM listener to an `AbortController` that its owner's teardown already aborts. */
export async function useSignal(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition: call } = context;
  const end = nodeAt(draft.unit, resource.missedBy?.extent);
  if (!end || resource.origin || !isCallExpression(call) || lastNameOf(call.expression) !== 'addEventListener')
    return undefined;
  for (const { expression: callee } of descendantsOf(end).filter(isCallExpression)) {
    if (!isPropertyAccessExpression(callee) || callee.name.text !== 'abort') continue;
    const controller = callee.expression;
    if (!(isIdentifier(controller) || fieldNameOf(controller)) || !isLiveAt(context, controller, end)) continue;
    const type = await (await draft.checker.getTypeAtLocation(controller)).getNonNullableType();
    if ((await type.getSymbol())?.name !== 'AbortController') continue;
    const edits = await withSignal(draft, call, `signal: ${controller.getText()}.signal`);
    return (
      edits && {
        title: `Remove ${subjectOf(context.resource)} when \`${controller.getText()}\` aborts`,
        grade: 'safe',
        edits,
        needsTypeCheck: true,
      }
    );
  }
  return undefined;
}

/** A controller that is also aborted or replaced while its owner lives, as for a request, is for something else. */
function isLiveAt({ draft, resource, acquisition }: FixContext, controller: Node, end: Node): boolean {
  const owner = nodeAt(draft.unit, resource.owner.extent) ?? draft.unit.sourceFile;
  const uses = descendantsOf(owner).filter(
    (node) => node.kind === controller.kind && node.getText() === controller.getText() && !isWithin(node, end),
  );
  if (uses.some(({ parent }) => lastNameOf(parent) === 'abort')) return false;
  const [write, ...others] = uses.filter(isWritten);
  const isSetJustBefore =
    write !== undefined &&
    functionAround(write) === functionAround(acquisition) &&
    write.end <= acquisition.pos &&
    isWithin(acquisition, statementAround(write)?.parent ?? write);
  return (
    others.length === 0 &&
    meansTheSameIn(acquisition, controller, draft.unit.sourceFile) &&
    (isSetJustBefore || isDeclaredBefore(controller, acquisition))
  );
}

async function withSignal(draft: Draft, call: CallExpression, signal: string): Promise<TextEdit[] | undefined> {
  const [, callback, options] = call.arguments;
  const after = (node: Node, code: string): TextEdit[] => {
    const start = node.getStart();
    return [insert(node.end, `,${startsLine(draft.text, start) ? `\n${indentAt(draft.text, start)}` : ' '}${code}`)];
  };
  if (!options) return callback && after(callback, braced(draft.style, signal));
  if (isObjectLiteralExpression(options)) {
    if (options.properties.some((each) => isSpreadAssignment(each) || /^signal\b/.test(each.getText())))
      return undefined;
    const last = options.properties.at(-1);
    return last ? after(last, signal) : [replace(options, braced(draft.style, signal))];
  }
  const type = await draft.checker.typeToString(await draft.checker.getTypeAtLocation(options));
  if (!isInert(options) || !/^(?:true|false|boolean)$/.test(type)) return undefined;
  return [replace(options, braced(draft.style, `capture: ${options.getText()}, ${signal}`))];
}
