import { isExpressionStatement } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { addStore } from './stores/store.ts';
import { FINAL } from './teardowns/class-teardown.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { codeOf, rewrite } from './writing/draft.ts';
import { imported } from './writing/imports.ts';
import { indentAt, indented } from './writing/lines.ts';
import { statement } from './writing/phrases.ts';
import { whereOf } from './writing/titles.ts';

const BEGINS_ONCE = /^(?:angular|vue-setup|svelte)$/;

/** Gives the owner an RxJS `Subscription` to collect in, which by itself lets go of those that complete. */
export async function collectSubscription(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  if (resource.kind !== 'subscription' || !isExpressionStatement(acquisition.parent)) return undefined;
  const symbol = await (await draft.checker.getTypeAtLocation(acquisition)).getSymbol();
  if (symbol?.name !== 'Subscription' || !symbol.declarations.some(({ path }) => path.includes('/rxjs/')))
    return undefined;
  const teardown = await teardownOf(context);
  // One that has been unsubscribed ends all that is added later, so it suits only an owner that never begins again.
  const { lifecycle, kind } = resource.owner;
  if (
    !teardown ||
    (kind === 'object' ? !FINAL.test(teardown.name) : kind === 'component' && !BEGINS_ONCE.test(lifecycle ?? ''))
  )
    return undefined;
  const [type] = (await imported(draft, ['Subscription'], 'rxjs', acquisition)) ?? [];
  const store =
    type &&
    (await addStore(teardown, { name: 'subscriptions', type: undefined, value: `new ${type.code}()` }, (it) => [
      statement(draft.style, `${it}.unsubscribe()`),
    ]));
  if (!type || !store) return undefined;
  const start = acquisition.getStart();
  const indent = indentAt(draft.text, start);
  const code = codeOf(draft, acquisition);
  const isShort = !code.includes('\n') && `${indent}${store.reference}.add(${code});`.length <= draft.style.width;
  const argument = isShort
    ? code
    : `${indented(`\n${code}`, draft.style.indent)}${draft.style.trailingComma ? ',' : ''}\n`;
  return {
    title: `Add the subscription to a \`Subscription\` that ends ${whereOf(teardown)}`,
    grade: teardown.grade,
    edits: [
      ...type.edits,
      ...store.opening,
      rewrite(draft, acquisition, `${store.reference}.add(${argument})`),
      ...store.closing,
    ],
    needsTypeCheck: true,
  };
}
