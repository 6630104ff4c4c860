// The words in which a fix says what it writes, and where.
import type { Resource } from '../../graph/resource.ts';
import { nounOf } from '../../rules/story.ts';
import type { Teardown } from '../teardowns/teardown-plan.ts';

/** As in "the `resize` listener". */
export function subjectOf(resource: Resource): string {
  return `the ${nounOf(resource)}`;
}

/** As in "in `dispose()`" and "in a cleanup". */
export function whereOf({ name }: Teardown): string {
  return name.includes(' ') ? `in ${name}` : `in \`${name}\``;
}

export function verbOf({ family }: Resource): string {
  return family === 'timer' ? 'Cancel' : family === 'listener' ? 'Remove' : 'Release';
}
