import {
  SyntaxKind,
  isAwaitExpression,
  isCallExpression,
  isNewExpression,
  isPropertyAccessExpression,
  isPropertyDeclaration,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { isInert, isWritten } from './reading/constancy.ts';
import { isDeclaredBefore } from './stores/drains.ts';
import { isReleasedAsynchronously, receiverOf, releaseOf } from './releases/handle.ts';
import type { Holder } from './releases/handle.ts';
import { releaseStatement } from './releases/hold.ts';
import { anchorOf } from './reading/site.ts';
import { surround } from './writing/blocks.ts';
import { codeOf, replace } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { camelCase, localNamer } from './writing/names.ts';
import { statement } from './writing/phrases.ts';
import { descendantsOf, fieldNameOf, functionAround, isAssignment, lastNameOf } from './writing/syntax.ts';
import { verbOf } from './writing/titles.ts';

/** Releases what a field, variable or map entry holds before it gets its next value. */
export async function releaseBeforeAssigning(context: FixContext, at: Node): Promise<Proposal | undefined> {
  const { draft, resource } = context;
  const assignment = assignmentOf(draft, at) ?? assignmentOf(draft, at.parent);
  const anchor = assignment && anchorOf(draft, assignment.node);
  const receiver = receiverOf(context);
  if (!assignment || !anchor || (receiver && !isInert(receiver))) return undefined;
  const { holder, value } = assignment;
  const release = await releaseOf(context, holder);
  if (!release) return undefined;

  // A value that is awaited, or made from the old one, is ready first.
  const comesFirst = descendantsOf(value).some(
    (node) =>
      functionAround(node) === functionAround(value) && (isAwaitExpression(node) || node.getText() === holder.code),
  );
  const next = comesFirst
    ? await localNamer(draft, at)(camelCase('next', lastNameOf(holder.typed) ?? resource.kind))
    : undefined;
  const before = [
    ...(next ? [statement(draft.style, `const ${next} = ${codeOf(draft, value)}`)] : []),
    releaseStatement(draft.style, release),
  ];
  // Others may still use an object, and the callback of a timeout may be counted on.
  const isPlain = (resource.family !== 'resource' && resource.family !== 'timer') || resource.kind === 'interval';
  return {
    title: `${verbOf(resource)} \`${holder.code}\` before it is assigned`,
    grade: isPlain && !(await isReleasedAsynchronously(context)) ? 'safe' : 'unsafe',
    edits: await surround(draft, anchor, { before, within: next ? [replace(value, next)] : [], after: [] }),
    needsTypeCheck: true,
  };
}

function assignmentOf(
  draft: Draft,
  node: Node,
): { readonly node: Node; readonly holder: Holder; readonly value: Node } | undefined {
  if (isAssignment(node)) {
    const { left, right, operatorToken } = node;
    if (operatorToken.kind !== SyntaxKind.EqualsToken || !isInert(left)) return undefined;
    return {
      node,
      value: right,
      holder: { code: left.getText(), typed: left, mayBeUnset: !alwaysHoldsObject(draft, left) },
    };
  }
  if (!isCallExpression(node) || !isPropertyAccessExpression(node.expression)) return undefined;
  const { expression: map, name } = node.expression;
  const [key, value] = node.arguments;
  if (name.text !== 'set' || !key || !value || !isInert(map) || !isInert(key)) return undefined;
  return { node, value, holder: { code: `${map.getText()}.get(${key.getText()})`, typed: value, mayBeUnset: true } };
}

/** Whether a field is set from the start, and only ever to a new object. Without `strict` its type does not tell. */
function alwaysHoldsObject({ nodes }: Draft, field: Node): boolean {
  const name = fieldNameOf(field);
  const values = nodes.flatMap((node): Node[] => {
    if (isPropertyDeclaration(node)) return node.name.getText() === name && node.initializer ? [node.initializer] : [];
    if (!isPropertyAccessExpression(node) || node.name.text !== name || !isWritten(node)) return [];
    return [isAssignment(node.parent) ? node.parent.right : node];
  });
  return name !== undefined && values.every(isNewExpression) && isDeclaredBefore(field, field);
}
