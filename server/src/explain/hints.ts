import { contains, type Span } from '../facts/span.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import type { Resource } from '../graph/resource.ts';
import { isPassedOn } from './names.ts';

export interface Hint {
  readonly kind: 'handOver' | 'owner';
  /** It goes at the end of this code. */
  readonly after: Span;
  readonly text: string;
  /** Where a click on it goes. */
  readonly target: Span;
}

function hintsOf(resource: Resource, lookups: Lookups): Hint[] {
  const { at, owner, handOvers } = resource;
  const isPassed = isPassedOn(resource, lookups);
  const receiver = isPassed ? undefined : owner;
  const passes = handOvers
    .filter((step) => step.at.file === at.file)
    .map((step): Hint => {
      const to = step.text === 'returned' ? 'the caller' : (receiver?.name ?? /`(.*)`/.exec(step.text)?.[1]);
      return {
        kind: 'handOver',
        after: step.at,
        text: `→ ${to}`,
        target: lookups.releasesOf(resource)[0]?.at ?? step.at,
      };
    });
  // A hand-over around the acquisition has named the owner already.
  const isNamed = isPassed || handOvers.some((step) => contains(step.at, at));
  return isNamed ? passes : [...passes, { kind: 'owner', after: at, text: `owner: ${owner.name}`, target: owner.at }];
}

export function hintsIn(file: string, lookups: Lookups): Hint[] {
  const hints = lookups.graphOf(file).resources.flatMap((resource) => hintsOf(resource, lookups));
  return [...new Map(hints.map((hint) => [`${hint.after.end} ${hint.text}`, hint])).values()];
}
