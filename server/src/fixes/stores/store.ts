import type { Node } from 'typescript/ast';
import { SymbolFlags, TypeFlags } from 'typescript/async';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { surround } from '../writing/blocks.ts';
import type { Draft } from '../writing/draft.ts';
import { indentAt } from '../writing/lines.ts';
import { camelCase } from '../writing/names.ts';
import { block, braced, statement } from '../writing/phrases.ts';
import { slotNameOf } from '../writing/purposes.ts';
import { isAny, mayBe } from '../writing/types.ts';
import { drainsOf } from './drains.ts';
import { disposableOf, disposerOf, releaseStatement } from '../releases/hold.ts';
import type { Hold } from '../releases/hold.ts';
import type { Slot, Teardown } from '../teardowns/teardown-plan.ts';

/** A collection that the owner's teardown empties, and the edits that add it where it is new. */
export interface Store {
  readonly reference: string;
  /** Its declaration, which goes in front of any other insertion at the same place. */
  readonly opening: readonly TextEdit[];
  /** Its emptying, which goes behind. */
  readonly closing: readonly TextEdit[];
}

/** Releases a hold in the teardown itself, where that can see it. */
export async function releaseDirectly(
  { draft }: FixContext,
  teardown: Teardown,
  hold: Hold,
): Promise<TextEdit[] | undefined> {
  const statements = [releaseStatement(draft.style, hold.release)];
  const beside = teardown.runAfter?.(hold.anchor, statements);
  if (beside) return [...beside.edits, ...(await surround(draft, hold.anchor, { ...hold, after: [beside.code] }))];
  if (!isInReach(teardown, hold)) return undefined;
  return [...(await surround(draft, hold.anchor, { ...hold, after: [] })), ...(await teardown.run(statements))];
}

/** Has the owner release a hold at its end, from a store of disposables. */
export async function keep(context: FixContext, teardown: Teardown, hold: Hold): Promise<TextEdit[] | undefined> {
  const { draft } = context;
  const { style } = draft;
  // A store would outweigh the code of a promise.
  if (context.resource.owner.kind === 'promise' && teardown.acquiresOnce) return keepLatest(context, teardown, hold);
  const store = await disposablesOf(context, teardown);
  if (!store) return undefined;
  const taken = `${indentAt(draft.text, hold.anchor.getStart())}${store.reference}.push();`.length;
  const push = statement(style, `${store.reference}.push(${disposableOf(style, hold, taken)})`);
  return [...store.opening, ...(await surround(draft, hold.anchor, { ...hold, after: [push] })), ...store.closing];
}

/** Keeps a hold's release in a variable or field, which is right where only one such resource is live at a time. */
export async function keepLatest(
  context: FixContext,
  teardown: Teardown,
  hold: Hold,
  { releasesEarlier = false } = {},
): Promise<TextEdit[] | undefined> {
  const { draft } = context;
  const { style } = draft;
  const slot = await teardown.declare({ name: disposerName(context), type: '(() => void) | undefined' });
  if (!slot) return undefined;
  const taken = `${indentAt(draft.text, hold.anchor.getStart())}${slot.reference} = ;`.length;
  const release = statement(style, `${slot.reference}?.()`);
  const after = [statement(style, `${slot.reference} = ${disposerOf(style, hold.release, taken)}`)];
  return [
    ...slot.edits,
    ...(await surround(draft, hold.anchor, {
      ...hold,
      before: releasesEarlier ? [release, ...hold.before] : hold.before,
      after,
    })),
    ...(await teardown.run([release])),
  ];
}

function disposerName(context: FixContext): string {
  const { family, label = '', holders } = context.resource;
  if (family === 'listener') return camelCase('remove', label.split(':').at(-1) ?? '', 'listener');
  return camelCase(
    family === 'timer' ? 'cancel' : 'release',
    holders[0]?.text.split('.').at(-1) ?? slotNameOf(context),
  );
}

function isInReach(teardown: Teardown, hold: Hold): boolean {
  return teardown.sharesScopeWith(hold.anchor) && hold.repeats.every((node) => teardown.reaches(node));
}

/** The array of disposables that the teardown already empties. */
async function existingStoreOf(context: FixContext, teardown: Teardown): Promise<Store | undefined> {
  for (const { collection, body } of drainsOf(context, teardown)) {
    if (/^\{?\s*\w+\.dispose\(\);?\s*\}?$/.test(body) && (await takesAnyDisposable(context.draft, collection))) {
      return { reference: collection.getText(), opening: [], closing: [] };
    }
  }
  return undefined;
}

/** With more leaks than this in one owner, one store reads better than a field for each. */
const MAX_FIELDS = 2;

/** Whether the owner has a store, or so many leaks of this family that it should get one. */
export async function wantsStore(context: FixContext, teardown: Teardown): Promise<boolean> {
  const { graph, resource } = context;
  const alike = graph.resources.filter(
    ({ owner, verdict, family }) =>
      owner.id === resource.owner.id && verdict === 'leaked' && family === resource.family,
  );
  // A subscription is itself a store, at the cost of no more code.
  const limit = resource.kind === 'subscription' && resource.remedy?.by === 'method' ? 1 : MAX_FIELDS;
  return alike.length > limit || (await existingStoreOf(context, teardown)) !== undefined;
}

async function disposablesOf(context: FixContext, teardown: Teardown): Promise<Store | undefined> {
  const { style } = context.draft;
  const existing = await existingStoreOf(context, teardown);
  if (existing) return existing;
  const slot = { name: 'disposables', type: `${braced(style, 'dispose(): void')}[]`, value: '[]' };
  // `splice` empties the store first, so that a second or re-entrant teardown disposes nothing twice.
  return addStore(teardown, slot, (store) => [
    `for (const disposable of ${store}.splice(0)) ${block(style, [statement(style, 'disposable.dispose()')])}`,
  ]);
}

export async function addStore(
  teardown: Teardown,
  slot: Slot,
  drain: (reference: string) => readonly string[],
): Promise<Store | undefined> {
  const declared = await teardown.declare(slot);
  return (
    declared && {
      reference: declared.reference,
      opening: declared.edits,
      closing: await teardown.run(drain(declared.reference)),
    }
  );
}

/** Whether a collection is an array whose elements need nothing but `dispose`. */
async function takesAnyDisposable(draft: Draft, collection: Node): Promise<boolean> {
  const type = await draft.checker.getTypeAtLocation(collection);
  if ((await mayBe(type, TypeFlags.Null | TypeFlags.Undefined)) || !(await type.getProperty('push'))) return false;
  const element = await type.getNumberIndexType();
  if (!element || draft.style.types === 'none' || isAny(element)) return element !== undefined;
  const required = (await element.getProperties()).filter((member) => !(member.flags & SymbolFlags.Optional));
  return required.every((member) => member.name === 'dispose');
}
