import type { Node } from 'typescript/ast';
import { SymbolFlags, TypeFlags } from 'typescript/async';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { surround } from '../writing/blocks.ts';
import type { Draft } from '../writing/draft.ts';
import { indentAt } from '../writing/lines.ts';
import { camelCase } from '../writing/names.ts';
import { block, braced, statement } from '../writing/phrases.ts';
import { isAny, mayBe } from '../writing/types.ts';
import { drainsOf } from './drains.ts';
import { disposableOf, disposerOf, releaseStatement } from '../releases/hold.ts';
import type { Hold } from '../releases/hold.ts';
import type { Slot, Teardown } from '../teardowns/teardown-plan.ts';

/** A collection that the owner's teardown empties, and the edits that add it where it is new. */
export interface Store {
  readonly reference: string;
  readonly edits: readonly TextEdit[];
}

/** Has the owner release a hold at its end: directly where the teardown can see it, otherwise from a store. */
export async function keep(context: FixContext, teardown: Teardown, hold: Hold): Promise<TextEdit[] | undefined> {
  const { draft } = context;
  const { style } = draft;
  const beside = teardown.runAfter?.(hold.anchor, [releaseStatement(style, hold.release)]);
  if (beside) return [...beside.edits, ...(await surround(draft, hold.anchor, { ...hold, after: [beside.code] }))];
  if (isInReach(teardown, hold)) {
    const rewritten = await surround(draft, hold.anchor, { ...hold, after: [] });
    return [...rewritten, ...(await teardown.run([releaseStatement(style, hold.release)]))];
  }
  // A store would outweigh the code of a promise.
  if (context.resource.owner.kind === 'promise' && teardown.acquiresOnce) return keepLatest(context, teardown, hold);
  const store = await disposablesOf(context, teardown);
  if (!store) return undefined;
  const taken = `${indentAt(draft.text, hold.anchor.getStart())}${store.reference}.push();`.length;
  const push = statement(style, `${store.reference}.push(${disposableOf(style, hold, taken)})`);
  return [...store.edits, ...(await surround(draft, hold.anchor, { ...hold, after: [push] }))];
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
  const slot = await teardown.declareUnset?.(disposerName(context), '(() => void) | undefined');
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

function disposerName({ resource: { family, kind, label = '' } }: FixContext): string {
  if (family === 'listener') return camelCase('remove', label, 'listener');
  return camelCase(family === 'timer' ? 'cancel' : 'release', kind);
}

function isInReach(teardown: Teardown, hold: Hold): boolean {
  return teardown.sharesScopeWith(hold.anchor) && hold.repeats.every((node) => teardown.reaches(node));
}

async function disposablesOf(context: FixContext, teardown: Teardown): Promise<Store | undefined> {
  const { draft } = context;
  const { style } = draft;
  for (const { collection, body } of drainsOf(context, teardown)) {
    if (/^\{?\s*\w+\.dispose\(\);?\s*\}?$/.test(body) && (await takesAnyDisposable(draft, collection))) {
      return { reference: collection.getText(), edits: [] };
    }
  }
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
  return declared && { ...declared, edits: [...declared.edits, ...(await teardown.run(drain(declared.reference)))] };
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
