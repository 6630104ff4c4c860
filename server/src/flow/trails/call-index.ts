import { append } from '../../program/lists.ts';
import type { CallEffect } from '../effects/effects.ts';
import { originsOf } from '../queries.ts';
import { rootOf, type Value } from '../values/values.ts';
import { unitMemo, type Unit } from './unit.ts';

/** Among fewer calls of one name, looking at each is quicker than an index. */
const MIN_INDEXED = 16;

/** What is known to be one particular thing, so that two with different keys differ. */
export function isDefinite(unit: Unit, value: Value): boolean {
  if (value.kind === 'member') return unit.flowsInto.has(value.key) || rootOf(value).kind !== 'variable';
  if (value.kind === 'variable') return unit.flowsInto.has(value.key) && value.variable.parameter === undefined;
  return value.kind !== 'unknown' && value.kind !== 'element' && value.kind !== 'result';
}

/** Undefined where the value may be anything. */
function keysOf(unit: Unit, value: Value | undefined): string[] | undefined {
  const origins = value && originsOf(unit, value);
  return origins?.every((origin) => isDefinite(unit, origin)) ? origins.map(({ key }) => key) : undefined;
}

const ANYTHING = '';

/** For a position and a name: which of those calls have each thing there. */
const indexOf = unitMemo((unit, question: string): Map<string, number[]> => {
  const [position, name = ''] = question.split(' ');
  const index = new Map<string, number[]>();
  for (const [place, { args }] of (unit.callsByName.get(name) ?? []).entries()) {
    for (const key of keysOf(unit, args[Number(position)]) ?? [ANYTHING]) append(index, key, place);
  }
  return index;
});

/**
 * The calls of a name, less some whose argument at one of these positions is certainly not the given value. It keeps
 * a class with thousands of listeners from comparing each with every removal.
 */
export function callsWith(
  unit: Unit,
  name: string,
  wanted: readonly (readonly [number | undefined, Value | undefined])[],
): readonly CallEffect[] {
  const calls = unit.callsByName.get(name) ?? [];
  if (calls.length < MIN_INDEXED) return calls;
  const choices = wanted.flatMap(([position, value]) => {
    const keys = position === undefined ? undefined : keysOf(unit, value);
    const index = keys && indexOf(unit, `${position} ${name}`);
    return index ? [[ANYTHING, ...keys].map((key) => index.get(key) ?? [])] : [];
  });
  const sizeOf = (lists: readonly number[][]): number => lists.reduce((size, list) => size + list.length, 0);
  const [fewest] = choices.toSorted((a, b) => sizeOf(a) - sizeOf(b));
  return fewest ? [...new Set(fewest.flat())].sort((a, b) => a - b).flatMap((place) => calls[place] ?? []) : calls;
}
