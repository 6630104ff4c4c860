import { isCallExpression, isIdentifier, isPropertyAccessExpression, stringToToken } from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { Resource } from '../graph/resource.ts';
import type { FixContext, Proposal } from './fix-context.ts';
import { handleOf, receiverOf, releaseOf, variableOf } from './releases/handle.ts';
import { releaseStatement } from './releases/hold.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { camelCase, namer } from './writing/names.ts';
import { arrow, block, statement } from './writing/phrases.ts';
import { descendantsOf, fieldNameOf, functionAround, variablesIn, wrapped } from './writing/syntax.ts';
import { verbOf, whereOf } from './writing/titles.ts';

const ADDERS = new Set(['push', 'unshift', 'add', 'set']);
const COLLECTIONS = new Set(['Array', 'Set', 'Map']);

/** Releases every element of the array, set or map that already holds a handle. */
export async function releaseCollection(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const { style } = draft;
  const collection = collectionOf(context);
  const teardown = collection && (await teardownOf(context));
  const receiver = receiverOf(context);
  if (!collection || !teardown?.reaches(collection) || (receiver && !teardown.reaches(receiver))) return undefined;
  const type = await draft.checker.getTypeAtLocation(collection);
  const kind = (await type.getSymbol())?.name ?? '';
  if (!COLLECTIONS.has(kind)) return undefined;
  // The name is a parameter of the visitor, so it can hide only what the release itself uses.
  const taken = receiver ? variablesIn(receiver).map((node) => node.getText()) : [];
  const element = await namer((name) => taken.includes(name) || stringToToken(name) !== undefined)(
    elementName(resource),
  );
  const release = await releaseOf(context, { code: element, typed: handleOf(acquisition) });
  if (!release) return undefined;

  const code = collection.getText();
  const body = release.guard === undefined ? release.expression : block(style, [releaseStatement(style, release)]);
  const visit = `forEach(${arrow(style, element, body)})`;
  const isUsedAtEnd = teardown.functions.some((fn) => fn.getText().includes(code));
  const emptying = kind === 'Array' ? [`${code}.splice(0).${visit}`] : [`${code}.${visit}`, `${code}.clear()`];
  const statements = isUsedAtEnd ? [`${code}.${visit}`] : emptying;
  const isOnlyFilledHere = draft.nodes.filter((node) => addsTo(node)?.getText() === code).length === 1;
  return {
    title: `${verbOf(resource)} everything in \`${code}\` ${whereOf(teardown)}`,
    // What is added elsewhere may be borrowed, and the rest of the teardown may still use the elements.
    grade: isOnlyFilledHere && !isUsedAtEnd ? teardown.grade : 'unsafe',
    edits: await teardown.run(statements.map((each) => statement(style, each))),
    needsTypeCheck: true,
  };
}

function collectionOf(context: FixContext): Node | undefined {
  const variable = variableOf(context);
  const scope = variable && (functionAround(variable) ?? variable.getSourceFile());
  const uses = scope
    ? descendantsOf(scope).filter((node) => isIdentifier(node) && node.text === variable.getText())
    : [handleOf(context.acquisition)];
  return uses
    .map(wrapped)
    .flatMap((use) =>
      isCallExpression(use.parent) && use.parent.arguments.at(-1) === use ? (addsTo(use.parent) ?? []) : [],
    )
    .find((node) => isIdentifier(node) || fieldNameOf(node) !== undefined);
}

function addsTo(node: Node): Node | undefined {
  if (!isCallExpression(node) || !isPropertyAccessExpression(node.expression)) return undefined;
  return ADDERS.has(node.expression.name.text) ? node.expression.expression : undefined;
}

function elementName({ remedy, family, label = '', kind }: Resource): string {
  if (remedy?.by === 'call') return 'unsubscribe';
  return camelCase(family === 'resource' && /^[A-Z]\w*$/.test(label) ? label : kind);
}
