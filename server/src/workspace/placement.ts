import type { TemplateElement } from '../facts/elements.ts';

/** What the markup around an element says of it. */
export type Placement = Omit<TemplateElement, 'tag' | 'at'>;

export const TOP: Placement = { conditions: [], isRepeated: false, isIndirect: false, within: [], isKept: false };

/** A branch ends what is in it, even inside something that is kept. */
export function inBranch(place: Placement, tests: readonly string[]): Placement {
  return tests.length === 0 ? place : { ...place, conditions: [...place.conditions, ...tests], isKept: false };
}

export function inComponent(place: Placement, tag: string): Placement {
  return { ...place, within: [...place.within, tag] };
}

/** The words that may be tags, in a template whose language we have no parser for. */
export function wordsOf(text: string): string[] {
  return [...new Set(text.match(/[A-Za-z][\w-]*/g))].sort();
}
