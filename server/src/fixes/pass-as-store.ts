import { isArrowFunction, isCallExpression } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { insert } from './writing/draft.ts';
import { indentAt, startsLine } from './writing/lines.ts';
import { classAround, lastNameOf } from './writing/syntax.ts';

/** `onDidChange(listener, this.disposables)` has the store in the place of the listener's `this`. */
export async function passAsStore({ draft, resource, acquisition: call }: FixContext): Promise<Proposal | undefined> {
  if (resource.origin || !isCallExpression(call) || call.arguments.length !== 2) return undefined;
  const [listener, store] = call.arguments;
  // Only an arrow function is sure not to use its `this`.
  if (!listener || !store || !isArrowFunction(listener)) return undefined;
  const [signature] = await (await draft.checker.getTypeAtLocation(call.expression)).getCallSignatures();
  const names = (await signature?.getParameters())?.map(({ name }) => name).slice(1);
  const isEvent = names
    ? names.join() === 'thisArgs,disposables'
    : /^on(?:Did|Will)[A-Z]/.test(lastNameOf(call.expression) ?? '');
  if (!isEvent || !(await (await draft.checker.getTypeAtLocation(store)).getProperty('push'))) return undefined;
  const start = store.getStart();
  const gap = startsLine(draft.text, start) ? `\n${indentAt(draft.text, start)}` : ' ';
  return {
    title: `Pass \`${store.getText()}\` as the third argument`,
    grade: 'safe',
    edits: [insert(start, `${classAround(call) ? 'this' : 'undefined'},${gap}`)],
    needsTypeCheck: true,
  };
}
