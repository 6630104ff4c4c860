import { isArrowFunction, type Node } from 'typescript/ast';
import { SymbolFlags } from 'typescript/async';
import type { FixContext } from '../fix-context.ts';
import type { TextEdit } from '../fix.ts';
import { namesUsedBy, runsDuringSuper } from '../reading/class-family.ts';
import { isConstant } from '../reading/constancy.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import { fieldHead, freshMemberName, insertField } from '../teardowns/class-members.ts';
import { instanceMemberAround } from '../teardowns/class-teardown.ts';
import { camelCase } from '../writing/names.ts';
import { boundFunctionOf, classAround, fieldNameOf } from '../writing/syntax.ts';
import type { Registration } from './registration.ts';
import { eventNameOf } from './registration.ts';
import { callbackName, declareCallback, nameInPlaceOf } from './stable-callback.ts';

/** Moves a callback that needs nothing but `this` into a field, where any member can name it. */
export async function callbackAsField(
  context: FixContext,
  { operands }: Registration,
): Promise<{ readonly reference: string; readonly edits: readonly TextEdit[] } | undefined> {
  const { draft, acquisition } = context;
  const cls = classAround(acquisition);
  const callback = operands.find(({ role }) => role === 'callback')?.node;
  const member = cls && instanceMemberAround(acquisition, cls);
  if (!cls || !callback || !member) return undefined;
  if (!meansTheSameIn(undefined, callback, cls) || (await runsDuringSuper(draft, cls, member))) return undefined;
  const bound = boundFunctionOf(callback);
  if (bound ? !(await bindsOwnMethod(context, callback, bound)) : !isArrowFunction(callback)) return undefined;

  const plain = callbackName(callback, eventNameOf(context, operands));
  const wanted = bound
    ? camelCase('bound', plain)
    : namesUsedBy(cls).includes(plain)
      ? camelCase(plain, 'listener')
      : plain;
  const name = await freshMemberName(draft, cls, wanted);
  const field = await declareCallback(draft, fieldHead(draft, cls, name), callback);
  if (field === undefined) return undefined;
  const reference = `this.${name}`;
  return { reference, edits: [...insertField(draft, cls, field), nameInPlaceOf(draft, callback, reference)] };
}

/** `this.method.bind(this)`, which gives the same result while the fields are being set as it does later. */
async function bindsOwnMethod({ draft }: FixContext, callback: Node, bound: Node): Promise<boolean> {
  if (fieldNameOf(bound) === undefined || !callback.getText().endsWith('.bind(this)')) return false;
  const symbol = await draft.checker.getSymbolAtLocation(bound);
  return symbol !== undefined && (symbol.flags & SymbolFlags.Method) !== 0 && isConstant(draft, bound);
}
