// Fixes that do for a resource what its owner does for another of its kind.
import {
  isCallExpression,
  isExpressionStatement,
  isOptionalChain,
  isPropertyAccessExpression,
  isStringLiteral,
  type CallExpression,
} from 'typescript/ast';
import type { Resource } from '../graph/resource.ts';
import type { FixContext, Proposal } from './fix-context.ts';
import { callAt } from './reading/origins.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { isRegistration } from './releases/registration.ts';
import { surround } from './writing/blocks.ts';
import { codeOf, insert, replace } from './writing/draft.ts';
import { statement } from './writing/phrases.ts';
import { fieldNameOf, lastNameOf, nodeAt } from './writing/syntax.ts';
import { subjectOf } from './writing/titles.ts';

function siblingsOf({ draft, graph, resource }: FixContext): { sibling: Resource; call: CallExpression }[] {
  return graph.resources.flatMap((sibling) => {
    const isAlike = sibling.owner.id === resource.owner.id && sibling.kind === resource.kind;
    const call =
      isAlike && sibling.verdict !== 'leaked' && sibling.verdict !== 'unknown' && nodeAt(draft.unit, sibling.at);
    return call && isCallExpression(call) ? [{ sibling, call }] : [];
  });
}

/** Calls with which the owner does `source.method(...)` without a leak: by what they do, or by a name that says so. */
async function helperCallsOf(context: FixContext, method: string): Promise<CallExpression[]> {
  const { draft, graph } = context;
  const found: CallExpression[] = [];
  for (const { sibling, call } of siblingsOf(context)) {
    const inner = sibling.verdict === 'released' && sibling.origin && (await callAt(draft, sibling.origin));
    if (inner && lastNameOf(inner.expression) === method) found.push(call);
  }
  const leaks = graph.resources.flatMap(({ verdict, at }) => (verdict === 'leaked' ? nodeAt(draft.unit, at) : []));
  const named = draft.nodes
    .filter(isCallExpression)
    .filter((call) => fieldNameOf(call.expression)?.startsWith(`${method}Until`) && !leaks.includes(call));
  return [...found, ...named];
}

/** `this.subscribeUntilDestroyed(source, callback)`. The helper may do more than listen, so this needs a review. */
export async function useOwnHelper(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition: call } = context;
  if (resource.origin || !isCallExpression(call) || !isExpressionStatement(call.parent)) return undefined;
  const { expression: callee } = call;
  if (!isPropertyAccessExpression(callee) || isOptionalChain(call) || call.arguments.length === 0) return undefined;
  for (const model of await helperCallsOf(context, callee.name.text)) {
    const isAlike = isExpressionStatement(model.parent) && model.arguments.length === call.arguments.length + 1;
    if (!isAlike || !meansTheSameIn(call, model.expression, draft.unit.sourceFile)) continue;
    const helper = model.expression.getText();
    const gap = /^\s/.test(draft.text.charAt(call.arguments.pos)) ? '' : ' ';
    return {
      title: `Add ${subjectOf(resource)} through \`${helper}\``,
      grade: 'unsafe',
      edits: [
        insert(call.getStart(), `${helper}(`),
        { start: callee.expression.end, end: call.arguments.pos, text: `,${gap}` },
      ],
      needsTypeCheck: true,
    };
  }
  return undefined;
}

/** The same callback is added beside it for another event, and that one's removal is copied. */
export async function copyRemoval(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  if (!isRegistration(resource) || !isCallExpression(acquisition)) return undefined;
  const [event] = acquisition.arguments;
  const withoutEvent = ({ expression, arguments: args }: CallExpression): string =>
    [expression, ...args.slice(1)].map((node) => node.getText()).join();
  if (!event || !isStringLiteral(event) || !acquisition.arguments.slice(1).every((node) => lastNameOf(node)))
    return undefined;
  for (const { sibling, call } of siblingsOf(context)) {
    const [removal, ...others] = sibling.releases.map(({ at }) => nodeAt(draft.unit, at));
    if (call.parent.parent !== acquisition.parent.parent || withoutEvent(call) !== withoutEvent(acquisition)) continue;
    if (!removal || others.length > 0 || !isCallExpression(removal) || !isExpressionStatement(removal.parent)) continue;
    const [removed] = removal.arguments;
    if (!removed || removed.getText() !== call.arguments[0]?.getText()) continue;
    const copy = statement(draft.style, codeOf(draft, removal, [replace(removed, event.getText())]));
    return {
      title: `Remove ${subjectOf(resource)} where ${subjectOf(sibling)} is removed`,
      grade: 'safe',
      edits: await surround(draft, removal.parent, { before: [], within: [], after: [copy] }),
      needsTypeCheck: true,
    };
  }
  return undefined;
}
