import { createHash } from 'node:crypto';
import type { ClassFacts, FunctionFacts } from '../facts/facts.ts';
import { contains, type Span } from '../facts/span.ts';
import type { Finding } from '../rules/finding.ts';

export interface Outline {
  readonly text: string;
  readonly functions: readonly Pick<FunctionFacts, 'form' | 'name' | 'extent'>[];
  readonly classes: readonly Pick<ClassFacts, 'name' | 'extent'>[];
}

/** What a finding is known by. It has nothing of its line, its layout or its message, all of which come and go. */
export interface Identity {
  readonly rule: string;
  /** The named classes and functions around it, such as `Panel.open`. */
  readonly in: string;
  /** A hash of its code without its callbacks, a dash, and a hash of all its code. */
  readonly fingerprint: string;
}

/** A string is matched only so that a `//` in it does not start a comment. */
const STRING_OR_COMMENT = /(["'])(?:\\.|(?!\1)[^\\\n])*\1|`(?:\\[^]|[^\\`])*`|\\.|(\/\/.*|\/\*[^]*?\*\/)/g;
const NUMBER_OR_WORD = /(0[xob][\da-f_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?)|[\p{ID_Continue}$#]+/giu;

export function identityOf({ rule, at }: Finding, { text, functions, classes }: Outline): Identity {
  const byStart = (a: { extent: Span }, b: { extent: Span }): number =>
    a.extent.start - b.extent.start || b.extent.end - a.extent.end;
  // A constructor's facts also hold the field initialisers, so its extent says nothing.
  const named = [...classes, ...functions.filter(({ form }) => form !== 'module' && form !== 'constructor')];
  const around = named.filter(({ extent }) => contains(extent, at)).sort(byStart);

  let frame = '';
  let from = at.start;
  for (const { extent } of functions.filter((fn) => contains(at, fn.extent)).sort(byStart)) {
    if (extent.start >= from) frame += `${text.slice(from, extent.start)} `;
    from = Math.max(from, extent.end);
  }
  frame += text.slice(from, at.end);
  return {
    rule,
    in: around
      .flatMap(({ name }) => name ?? [])
      .join('.')
      .normalize(),
    fingerprint: `${hashOf(wordsOf(frame), 8)}-${hashOf(wordsOf(text.slice(at.start, at.end)), 6)}`,
  };
}

export function hashOf(parts: readonly (string | number)[], length: number): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, length);
}

/** Formatters change quotes, brackets, separators, comments and the spelling of numbers, but no name or value. */
function wordsOf(code: string): string[] {
  const bare = code.replace(STRING_OR_COMMENT, (all, _quote, comment) => (comment === undefined ? all : ' '));
  return Array.from(bare.matchAll(NUMBER_OR_WORD), ([word, number]) =>
    number === undefined ? word : String(Number(number.replaceAll('_', ''))),
  );
}
