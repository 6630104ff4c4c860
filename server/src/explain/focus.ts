import { contains, type Span } from '../facts/span.ts';
import type { Lookups, Subject } from '../graph/lookups/lookups.ts';
import type { Resource } from '../graph/resource.ts';

/** What a place in the code is about. Every view that starts from the cursor starts here. */
export interface Focus {
  readonly at: Span;
  /** Leaks first. */
  readonly resources: readonly Resource[];
  readonly subject: Subject | undefined;
}

export function leaksFirst(resources: Iterable<Resource>): Resource[] {
  return [...new Set(resources)].sort((a, b) => Number(b.verdict === 'leaked') - Number(a.verdict === 'leaked'));
}

/** The resources whose acquisition, handle, callback or release is closest around an offset, or else the name there. */
export function focusAt(lookups: Lookups, file: string, offset: number): Focus | undefined {
  const point = { file, start: offset, end: offset + 1 };
  const hits = lookups.graphOf(file).resources.flatMap((resource) =>
    mentionsOf(resource, file, lookups)
      .filter((at) => contains(at, point))
      .map((at) => ({ resource, at })),
  );
  const [closest] = hits.sort((a, b) => lengthOf(a.at) - lengthOf(b.at));
  const subject = lookups.subjectAt(file, offset);
  if (closest === undefined) {
    return subject && { at: subject.at, resources: subject.kind === 'field' ? leaksFirst(subject.held) : [], subject };
  }
  const resources = leaksFirst(hits.filter((hit) => contains(closest.at, hit.at)).map((hit) => hit.resource));
  // A field that is merely an argument of an acquisition stands for what is in it.
  const isArgument =
    subject?.kind === 'field' &&
    subject.held.length > 0 &&
    !subject.held.some((held) => resources.includes(held)) &&
    subject.sourceOf.length === 0;
  if (isArgument) return { at: subject.at, resources: leaksFirst(subject.held), subject };
  // A store is a resource itself, and what it holds is as much to the point.
  const isStore = subject?.kind === 'field' && subject.held.some((held) => !resources.includes(held));
  return { at: closest.at, resources, subject: isStore ? subject : undefined };
}

/** For a command, which should also work with the cursor just after a name or anywhere on an acquisition's line. */
export function focusNear(lookups: Lookups, file: string, offset: number): Focus | undefined {
  const exact = focusAt(lookups, file, offset) ?? focusAt(lookups, file, offset - 1);
  if (exact && (exact.resources.length > 0 || exact.subject?.kind === 'class')) return exact;
  return focusOnLine(lookups, file, offset) ?? exact;
}

/** The resources that are acquired, or else released, on the line around an offset. */
export function focusOnLine(lookups: Lookups, file: string, offset: number): Focus | undefined {
  const text = lookups.textOf(file);
  const end = text.indexOf('\n', offset);
  const at = { file, start: text.slice(0, offset).lastIndexOf('\n') + 1, end: end < 0 ? text.length : end };
  const startsHere = (span: Span): boolean => contains(at, { ...span, end: span.start });
  const all = lookups.graphOf(file).resources;
  const acquired = all.filter((resource) => startsHere(resource.at));
  const resources =
    acquired.length > 0 ? acquired : all.filter(({ releases }) => releases.some((step) => startsHere(step.at)));
  return resources.length > 0 ? { at, resources: leaksFirst(resources), subject: undefined } : undefined;
}

/** Leaves out the callback's body, or the hover would follow the pointer over every line of a long listener. */
function mentionsOf(resource: Resource, file: string, lookups: Lookups): Span[] {
  const { at, callback, holders, releases } = resource;
  const spans = [at, ...[...holders, ...releases].map((step) => step.at), ...lookups.referencesTo(resource)];
  const definition = callback?.definition?.file === file ? callback.definition : undefined;
  if (definition === undefined) return spans;

  const body = bodyOf(definition, lookups.textOf(file));
  return [...spans, definition].flatMap((span) =>
    contains(span, body)
      ? [
          { ...span, end: body.start },
          { ...span, start: body.end },
        ]
      : [span],
  );
}

/** What follows a function's arrow, or the brace that opens its block. */
function bodyOf(definition: Span, text: string): Span {
  const opening = /=>|\)[^(){}=]*\{/.exec(text.slice(definition.start, definition.end));
  return { ...definition, start: opening ? definition.start + opening.index + opening[0].length : definition.end };
}

function lengthOf(span: Span): number {
  return span.end - span.start;
}
