import type { Span } from '../../facts/span.ts';
import type { Value } from '../values/values.ts';

/**
 * When something happens, as a formula over the tests of its function. Every effect carries one, so the questions that
 * a control-flow graph answers (can B follow A, does every path pass a release) are questions of satisfiability.
 */
export type Condition = boolean | Atom | Negation | Junction;

export interface Atom {
  readonly kind: 'atom';
  /** Atoms with one key are true together. */
  readonly key: string;
  /** `loop`: the loop runs. `failure`: something throws or rejects. `opaque`: it stands for a larger condition. */
  readonly role: 'truthy' | 'test' | 'loop' | 'failure' | 'opaque';
  /** What it tests. */
  readonly subjects: readonly Value[];
  readonly at: Span;
  /** How many `await`s came before it. */
  readonly awaits: number;
  readonly size: 1;
}

interface Negation {
  readonly kind: 'not';
  readonly of: Condition;
  readonly size: number;
}

interface Junction {
  readonly kind: 'and' | 'or';
  readonly left: Condition;
  readonly right: Condition;
  readonly size: number;
}

/** Enough for any function that a person can follow. Past it, the answer is the one that reports nothing. */
const MAX_STEPS = 20_000;

export function sizeOf(condition: Condition): number {
  return typeof condition === 'boolean' ? 0 : condition.size;
}

export function atom(role: Atom['role'], at: Span, subjects: readonly Value[] = [], awaits = 0, key?: string): Atom {
  return { kind: 'atom', key: key ?? `${role}${at.start}-${at.end}`, role, subjects, at, awaits, size: 1 };
}

export function not(of: Condition): Condition {
  if (typeof of === 'boolean') return !of;
  return of.kind === 'not' ? of.of : { kind: 'not', of, size: of.size };
}

function join(kind: Junction['kind'], left: Condition, right: Condition): Condition {
  const neutral = kind === 'and';
  if (typeof left === 'boolean') return left === neutral ? right : left;
  if (typeof right === 'boolean') return right === neutral ? left : right;
  if (left === right) return left;
  if (not(left) === right || not(right) === left) return !neutral;
  return { kind, left, right, size: left.size + right.size };
}

export function and(left: Condition, right: Condition): Condition {
  return join('and', left, right);
}

export function or(left: Condition, right: Condition): Condition {
  return join('or', left, right);
}

export function anyOf(conditions: readonly Condition[]): Condition {
  return conditions.reduce(or, false);
}

/** Replaces each atom. `positive` is false under an odd number of negations. */
export function mapAtoms(
  condition: Condition,
  replace: (atom: Atom, positive: boolean) => Condition,
  positive = true,
): Condition {
  if (typeof condition === 'boolean') return condition;
  if (condition.kind === 'atom') return replace(condition, positive);
  if (condition.kind === 'not') {
    const of = mapAtoms(condition.of, replace, !positive);
    return of === condition.of ? condition : not(of);
  }
  const left = mapAtoms(condition.left, replace, positive);
  if (left === (condition.kind === 'or')) return left;
  const right = mapAtoms(condition.right, replace, positive);
  return left === condition.left && right === condition.right ? condition : join(condition.kind, left, right);
}

export function atomsOf(condition: Condition, found: Atom[] = []): Atom[] {
  if (typeof condition === 'boolean') return found;
  if (condition.kind === 'atom') found.push(condition);
  else if (condition.kind === 'not') atomsOf(condition.of, found);
  else atomsOf(condition.right, atomsOf(condition.left, found));
  return found;
}

/** The condition with the chosen tests taken to go its way. */
export function granting(condition: Condition, isGranted: (atom: Atom) => boolean): Condition {
  return mapAtoms(condition, (it, positive) => (isGranted(it) ? positive : it));
}

function solve(condition: Condition, budget: { steps: number }): boolean | undefined {
  if (typeof condition === 'boolean') return condition;
  if ((budget.steps -= condition.size) < 0) return undefined;
  let first: Condition = condition;
  while (typeof first !== 'boolean' && first.kind !== 'atom') first = first.kind === 'not' ? first.of : first.left;
  const key = typeof first === 'boolean' ? '' : first.key;
  const trying = (truth: boolean): boolean | undefined =>
    solve(
      mapAtoms(condition, (it) => (it.key === key ? truth : it)),
      budget,
    );
  const whenTrue = trying(true);
  return whenTrue === false ? trying(false) : whenTrue;
}

/** Whether some path is known to satisfy it. */
export function isPossible(condition: Condition): boolean {
  return solve(condition, { steps: MAX_STEPS }) === true;
}

/** Whether `conclusion` is known to hold on every path where `premise` does. */
export function implies(premise: Condition, conclusion: Condition): boolean {
  return solve(and(premise, not(conclusion)), { steps: MAX_STEPS }) === false;
}
