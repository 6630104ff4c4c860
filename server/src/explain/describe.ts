import { contains, type Span, type Step } from '../facts/span.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import type { Resource } from '../graph/resource.ts';
import type { SourceLifetime } from '../ownership/resource.ts';
import { adviceFor } from './advice.ts';
import { frequencyLine, impactLine } from './frequency.ts';
import { capturesOwner, lossOf, titleOf } from './names.ts';
import {
  capitalised,
  code,
  counted,
  link,
  listOf,
  place,
  plain,
  sentence,
  separated,
  strong,
  type Line,
  type Phrase,
} from './prose.ts';

/** The line above the chain lists the captures in full. */
const MAX_CAPTURES = 2;

const SOURCE_LIFETIMES: Record<SourceLifetime, string | undefined> = {
  program: 'lives as long as the program',
  borrowed: 'belongs to someone else',
  owned: 'ends with its owner',
  unknown: undefined,
};

/** Where the reader is, and the places that have a diagnostic in sight there. */
export interface Viewpoint {
  readonly at: Span;
  readonly diagnosed: readonly Span[];
}

/** What a resource is, who owns it, what it keeps alive, and what ends it or fails to. */
export function describeResource(resource: Resource, lookups: Lookups, { at, diagnosed }: Viewpoint): Line[] {
  const place = lossOf(resource)?.at;
  const isDiagnosed = diagnosed.some(
    (each) => contains(each, resource.at) || (place !== undefined && contains(each, place)),
  );
  return [
    heading(resource),
    // Below a diagnostic there is room for only a few lines without scrolling.
    ...(isDiagnosed ? adviceFor(resource) : []),
    ownership(resource),
    ...chain(resource, lookups),
    ...story(resource, lookups, at, isDiagnosed),
    ...weight(resource, lookups, isDiagnosed),
    ...(isDiagnosed ? [] : adviceFor(resource)),
  ];
}

/** How often it happens, and whether that matters. A warning's own words say both. */
function weight(resource: Resource, lookups: Lookups, isDiagnosed: boolean): Line[] {
  const { owner, impact } = resource;
  if (isDiagnosed && impact?.tier === 'warning') return [];
  const count = owner.kind === 'module' ? undefined : lookups.countOf(resource);
  return [...(count ? [frequencyLine(owner, count)] : []), ...(impact ? [impactLine(impact)] : [])];
}

/** What keeps what alive, from the source down: `window → resize listener → Panel → 3 resources`. */
function chain(resource: Resource, lookups: Lookups): Line[] {
  const { at, source, callback, owner } = resource;
  const made = lookups.classOf(resource);
  const kept = made ?? (capturesOwner(resource) ? owner : undefined);
  const [first, ...rest] = kept ? lookups.resourcesOf(kept).filter((other) => other !== resource) : [];
  const tail = first ? [link(counted(rest.length + 1, 'resource'), first.at)] : [];
  const from = source && source.name !== 'this' ? [link(source.name, source.at ?? at)] : [];
  let steps: Phrase[] = [];
  if (made && first) steps = [link(owner.name, owner.at), link(made.name, made.at), ...tail];
  else if (callback && callback.captures.length > 0) {
    const captured = kept
      ? link(kept.name, kept.at)
      : link(callback.captures.slice(0, MAX_CAPTURES).join(', '), callback.at);
    steps = [...from, link(titleOf(resource), at), captured, ...tail];
  }
  return steps.length > 0
    ? [
        separated(
          steps.map((step) => [step]),
          ' → ',
        ),
      ]
    : [];
}

function heading(resource: Resource): Line {
  const { kind, label, eventFrom, source, verdict } = resource;
  return [
    strong(capitalised(kind)),
    ...(label === undefined || titleOf(resource) === kind ? [] : [plain(' '), code(label)]),
    ...(eventFrom === undefined ? [] : [plain(' for the event given in '), code(eventFrom)]),
    ...(source === undefined ? [] : [plain(' on '), code(source.name)]),
    plain(' · '),
    strong(verdict),
  ];
}

function ownership({ owner, holders, callback, source }: Resource): Line {
  const line: Phrase[] = [plain('Owned by '), code(owner.name)];
  const names = [...new Set(holders.map((holder) => holder.text))];
  if (names.length > 0) line.push(plain(' · held in '), ...listOf(names.map(code)));
  if (callback && callback.captures.length > 0)
    line.push(plain(' · captures '), ...listOf(callback.captures.map(code)));
  const lifetime = source && source.name !== 'this' && SOURCE_LIFETIMES[source.lifetime];
  if (lifetime) line.push(plain(' · '), code(source.name), plain(` ${lifetime}`));
  return line;
}

/** The reason for the verdict, then its places. What the reason has named already is not said again. */
function story(resource: Resource, lookups: Lookups, from: Span, isDiagnosed: boolean): Line[] {
  const { at, origin, reason, handOvers, escape, missedBy, verdict } = resource;
  const why = sentence(capitalised(reason.replace(/^`(the [^`]+)`/, '$1')));
  const isNew = (name: string): boolean => !why.some((phrase) => phrase.style === 'code' && phrase.text === name);
  const steps = (what: string, all: readonly Step[]): Line[] => {
    if (all.length === 0) return [];
    const detail = all.length === 1 ? all.flatMap((step) => sentence(step.text)) : [];
    const addsName = detail.some((phrase) => phrase.style === 'code' && isNew(phrase.text));
    const places = listOf(all.map((step) => place(step.at)));
    return [[plain(`${what} at `), ...places, ...(addsName ? [plain(' · '), ...detail] : [])]];
  };

  const loss = lossOf(resource);
  const fault = loss ?? missedBy;
  // A diagnostic has said why already, and the advice links to the place.
  const lines: Line[] = isDiagnosed
    ? []
    : [fault && verdict !== 'leaked' ? [...why, plain(' See '), place(fault.at)] : why];

  const isElsewhere =
    from.file !== at.file || lookups.textOf(at.file).slice(from.end, at.start).includes('\n') || from.start > at.end;
  const acquired = isElsewhere ? at : origin && !contains(at, origin) ? origin : undefined;
  if (acquired) lines.push([plain('Acquired at '), place(acquired)]);
  // A hand-over in the statement that is being pointed at needs no link.
  lines.push(
    ...steps(
      'Handed over',
      handOvers.filter((step) => !contains(step.at, at)),
    ),
  );
  // A leak can have releases too: those that only some paths reach.
  lines.push(
    ...steps(
      (verdict === 'leaked' && !loss) || verdict === 'unknown' ? 'Released only' : 'Released',
      lookups.releasesOf(resource),
    ),
  );
  if (escape) lines.push([plain('The trail ends at '), place(escape.at), plain(' · '), ...remedyForUnknown(resource)]);
  return lines;
}

/** The tag that would let the resource be judged. */
function remedyForUnknown({ owner, escape, at }: Resource): Phrase[] {
  // Where the trail ends at the acquisition itself, the doubt is about how long the owner lives.
  if (escape && !contains(at, escape.at)) return sentence('`@owns` or `@borrows` on what receives it would settle it');
  const [end] = owner.ends;
  if (end)
    return [
      ...sentence('`@permanent` on '),
      code(owner.name),
      plain(', or a release in '),
      link(end.name, end.at),
      plain(', would settle it'),
    ];
  const teardown = owner.kind === 'object' ? sentence(', or `@teardown` on the method that ends it,') : [];
  return [...sentence('`@permanent` on '), code(owner.name), ...teardown, plain(' would settle it')];
}
