import type { Given, ListenerModel } from '../../models/model.ts';
import type { Program } from '../../program/program.ts';
import { valueOf } from './evaluate.ts';
import { propertyOf, through } from './substitution.ts';
import type { Value } from './values.ts';

/** Options are spread into options once or twice; a literal that is spread into itself would have no end. */
const MAX_SPREADS = 3;

/** A property of an object of options, also where it is spread in from another literal. */
export function optionOf(program: Program, options: Value | undefined, name: string, depth = 0): Value | undefined {
  if (options?.kind !== 'object') return undefined;
  for (const { name: written, value } of options.site.properties.toReversed()) {
    if (written === name) return propertyOf(program, options, name);
    if (value.kind !== 'spread' || depth >= MAX_SPREADS) continue;
    const found = optionOf(program, through(program, valueOf(program, value.operand), options.frames), name, depth + 1);
    if (found) return found;
  }
  return undefined;
}

function isGiven(program: Program, args: readonly Value[], given: Given): boolean {
  const { option, disabled, argument, callback, parameters = 0 } = given;
  const valuesOf = (name: string): Value[] => args.flatMap((it) => optionOf(program, it, name) ?? []);
  const fn = args[callback ?? -1];
  return (
    (option === undefined || valuesOf(option).some((it) => it.kind !== 'constant' || Boolean(it.value))) &&
    (disabled === undefined || valuesOf(disabled).some((it) => it.kind === 'constant' && it.value === false)) &&
    (argument === undefined || argument < args.length) &&
    (callback === undefined || (fn?.kind === 'function' && fn.fn.parameters.length >= parameters))
  );
}

/** Whether a model is about a call with these arguments. */
export function appliesTo(
  program: Program,
  { when, unless }: { readonly when?: Given | undefined; readonly unless?: Given | undefined },
  args: readonly Value[],
): boolean {
  return (!when || isGiven(program, args, when)) && !(unless && isGiven(program, args, unless));
}

/** Where the callback is among the arguments of a registration or a removal. */
export function callbackPosition({ callback, callbackIsLast }: ListenerModel, args: readonly Value[]): number {
  if (!callbackIsLast || args.length <= callback) return callback;
  // A removal may end with a selector and give no callback.
  return args.at(-1)?.kind === 'constant' ? args.length : args.length - 1;
}
