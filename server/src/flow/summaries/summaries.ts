import type { FunctionFacts } from '../../facts/facts.ts';
import { Program } from '../../program/program.ts';
import type { Effect } from '../effects/effects.ts';
import { expand } from './expansion.ts';
import { exportedEffects } from './exports.ts';
import { resultOfFunction, type FunctionResult } from './results.ts';

/** What a function does to its parameters, its receiver and the variables around it, and what it returns. */
export interface Summary extends FunctionResult {
  readonly effects: readonly Effect[];
  /** The part of `effects` that matters to a caller which is another object. */
  readonly aboutParameters: readonly Effect[];
}

/** What is known of a function so far. In a cycle of calls it grows with each round. */
export interface Summarised {
  effects: readonly Effect[];
  summary: Summary;
}

const EMPTY: Summary = { effects: [], aboutParameters: [], yields: undefined, keepsResult: () => false };

export function unsummarised(): Summarised {
  return { effects: [], summary: EMPTY };
}

function sizeOf({ effects, yields }: Summary): number {
  return effects.length * 2 + (yields ? 1 : 0);
}

/** One round for one function. Says whether its summary changed. */
export function summarise(program: Program, fn: FunctionFacts, known: Summarised): boolean {
  program.spendOn(fn);
  // The result is worked out from the function's own effects, so those are published first.
  known.effects = expand(program, fn);
  const result = fn.form === 'module' ? EMPTY : resultOfFunction(program, fn, known.effects);
  const exported = fn.form === 'module' ? EMPTY : exportedEffects(program, fn, known.effects, result);
  const before = sizeOf(known.summary);
  known.summary = { ...exported, yields: result.yields, keepsResult: result.keepsResult };
  return sizeOf(known.summary) !== before;
}
