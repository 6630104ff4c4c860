import type { Span } from '../facts/span.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import { describeSubject } from './describe-subject.ts';
import { describeResource } from './describe.ts';
import type { Focus } from './focus.ts';
import { plain, type Line } from './prose.ts';

/** One store or callback can stand for dozens of resources. More than this many do not fit in a hover. */
const MAX_RESOURCES = 2;

/** Paragraphs of lines. `diagnosed` are the places of the findings that are shown with them. */
export function explain(
  { at, resources, subject }: Focus,
  lookups: Lookups,
  { limit = MAX_RESOURCES, diagnosed = [] }: { limit?: number; diagnosed?: readonly Span[] } = {},
): Line[][] {
  const paragraphs = resources
    .slice(0, limit)
    .map((resource) => describeResource(resource, lookups, { at, diagnosed }));
  if (subject?.kind === 'field' && resources.length > 0) {
    // A field with one thing in it stands for that thing.
    if (subject.held.length === 1 && resources[0] === subject.held[0]) return paragraphs;
    return [describeSubject(subject, lookups), ...(resources.length === 1 ? paragraphs : [])];
  }
  if (subject) return [describeSubject(subject, lookups)];
  return resources.length > limit ? [...paragraphs, [[plain(`and ${resources.length - limit} more`)]]] : paragraphs;
}
