import { getHeapStatistics } from 'node:v8';

/** A file is past a stated limit. The message is the reason that it is skipped. */
export class LimitError extends Error {}

/** The corpus nests 52 deep at most. The walks are recursive, and Node's stack holds a few thousand levels. */
export const MAX_NESTING = 600;
export const TOO_DEEP = `its code nests more than ${MAX_NESTING} levels deep`;

/** The count takes in strings and comments, so it is far above `MAX_NESTING`. The compiler's stack holds more still. */
const MAX_OPEN_BRACKETS = 100_000;

/** The compiler's parser has no limit, and the end of its stack is the end of its process. */
export function wouldOverflowCompiler(text: string): boolean {
  if (text.length <= MAX_OPEN_BRACKETS) return false;
  let open = 0;
  for (let index = 0; index < text.length && open <= MAX_OPEN_BRACKETS; index++) {
    const character = text[index];
    if (character === '(' || character === '[' || character === '{') open++;
    else if (open > 0 && (character === ')' || character === ']' || character === '}')) open--;
  }
  return open > MAX_OPEN_BRACKETS;
}

/** One for each call, function and test. Written code has about 25 for each thousand characters, so this is about 6 MB of it. */
const MAX_PARENTHESES = 150_000;
export const TOO_DENSE = 'it has more than 150,000 pairs of parentheses';
/** Strings and comments are matched only so that what is in them is not counted. */
const TEXT_OR_PARENTHESIS = /"[^"\n]*"|'[^'\n]*'|`[^`]*`|\/\/.*|\/\*[^]*?(?:\*\/|$)|\(/g;

/** Tells from the text alone that a file is past the allowance, which takes its whole length to find out by trying. */
export function isTooDense(text: string): boolean {
  if (text.length <= 2 * MAX_PARENTHESES) return false;
  let count = 0;
  for (const [match] of text.matchAll(TEXT_OR_PARENTHESIS)) if (match === '(' && ++count > MAX_PARENTHESES) return true;
  return false;
}

/** What the analysis of one file may use, with all that the file calls. */
export interface Allowance {
  /** A step is one effect, or one question about a value. */
  readonly steps: number;
  /** Of processor time, so neither a busy machine nor a sleeping one counts. */
  readonly seconds: number;
  readonly megabytes: number;
}

/**
 * The costliest file of the corpus takes 23,000 steps. Time and memory catch the work that is not counted in steps, and
 * leave room for a file that calls all of a project ten times the size.
 */
const FILE_ALLOWANCE: Allowance = {
  steps: 5_000_000,
  seconds: 60,
  megabytes: Math.floor(getHeapStatistics().heap_size_limit / 2 ** 21),
};

/** Reading the time and the memory costs as much as hundreds of ticks. */
const TICKS_A_READING = 8192;

interface Reading {
  readonly seconds: number;
  readonly megabytes: number;
}

/** Throws a `LimitError` once an allowance is used up. */
export class Budget {
  /** The files whose functions it was spent on. */
  readonly files = new Set<string>();
  private steps = 0;
  private ticks = 0;
  /** Most files are done before the first reading. */
  private first: Reading | undefined;

  constructor(private readonly allowance: Allowance = FILE_ALLOWANCE) {}

  /** Work that is too small for a step spends 0, which keeps time and memory watched. */
  spend(steps: number): void {
    if ((this.steps += steps) > this.allowance.steps) refuse(this.allowance.steps, 'steps');
    if ((this.ticks += steps + 1) >= TICKS_A_READING) this.read();
  }

  private read(): void {
    const { seconds, megabytes } = this.allowance;
    const now = { seconds: process.cpuUsage().user / 1e6, megabytes: getHeapStatistics().used_heap_size / 2 ** 20 };
    this.ticks = 0;
    this.first ??= now;
    if (now.seconds - this.first.seconds > seconds) refuse(seconds, 'seconds');
    if (now.megabytes - this.first.megabytes > megabytes) refuse(megabytes, 'MB of memory');
  }
}

function refuse(amount: number, unit: string): never {
  throw new LimitError(`its analysis takes more than ${amount.toLocaleString('en')} ${unit}`);
}

/** Recursion that has no limit of its own, such as along a chain of thousands of calls, ends at the stack's. */
export function asLimitError(error: unknown): LimitError | undefined {
  if (error instanceof LimitError) return error;
  const isOverflow = error instanceof RangeError && error.message.includes('call stack');
  return isOverflow ? new LimitError('its code nests or chains too deeply to follow', { cause: error }) : undefined;
}
