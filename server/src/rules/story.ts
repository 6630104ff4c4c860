import type { FileGraph } from '../graph/graph.ts';
import type { Resource } from '../graph/resource.ts';
import type { ResourceFamily } from '../models/model.ts';
import type { RelatedPlace } from './finding.ts';
import { leaks, related, sentence, type Report } from './rule.ts';

/** "`resize` listener", "interval", "`Emitter`". */
export function nounOf({ family, kind, label }: Resource): string {
  if (label === undefined || family === 'timer' || kind === 'subscription' || kind === 'watcher') return kind;
  if (family === 'listener') return `\`${label}\` ${kind}`;
  return /^[A-Z]/.test(label) ? `\`${label}\`` : kind === 'disposable' ? `result of \`${label}()\`` : kind;
}

/** "after `Panel.dispose()`", or what stands in for a teardown. */
export function afterEnd({ owner, missedBy }: Resource): string {
  if (missedBy?.method !== undefined && missedBy.name !== `${missedBy.method}()`) return `after \`${missedBy.name}\``;
  switch (owner.kind) {
    case 'call':
      return `after \`${owner.name}\` returns`;
    case 'promise':
      return 'after the promise settles';
    case 'closure':
      return `after the disposer of \`${owner.name}\` is called`;
    case 'effect':
      return `after \`${owner.name}\` ends`;
    case 'component':
      return `after \`${owner.name}\` is gone`;
    default:
      return `for good, as \`${owner.name}\` has no teardown`;
  }
}

export function acquiredAt(resource: Resource): RelatedPlace {
  return { at: resource.at, message: `The ${nounOf(resource)} starts here.` };
}

/** Acquired here, kept alive by this, owner ends there. */
function storyOf(resource: Resource): RelatedPlace[] {
  const { origin, source, holders, missedBy, owner, leak } = resource;
  const places: RelatedPlace[] = [];
  if (origin) places.push({ at: origin, message: `The ${resource.kind} is made here.` });
  if (source?.at) places.push({ at: source.at, message: `\`${source.name}\` keeps it alive.` });
  places.push(...holders.map(({ at, text }) => ({ at, message: `\`${text}\` holds it.` })));
  if (leak?.cause === 'elsewhere') places.push(related(leak.step));
  if (missedBy)
    places.push({
      at: missedBy.at,
      message: sentence(
        `${missedBy.method === undefined ? missedBy.name : `\`${missedBy.name}\``} does not release it`,
      ),
    });
  else if (owner.kind !== 'module')
    places.push({ at: owner.at, message: `\`${owner.name}\` owns it, and nothing releases it at its end.` });
  return places;
}

/** What it happens again for each of: "visit to the `/albums` route", or else "`Panel`" or "call of `listen()`". */
export function occasionOf({ owner, impact }: Resource): string {
  if (impact?.count.each !== undefined) return impact.count.each;
  const name = `\`${owner.name}\``;
  if (owner.kind === 'object' || owner.kind === 'component') return name;
  return owner.kind === 'promise'
    ? `run of ${owner.name.replace(/\S+$/, '`$&`')}`
    : `${owner.kind === 'effect' ? 'run' : 'call'} of ${name}`;
}

/** The place that shows it to happen again, and what it does wrong when it is late. */
export function evidenceOf({ impact }: Resource): RelatedPlace[] {
  const witness = impact?.count.frequency === 'repeatedly' ? impact.count.witness.slice(-1) : [];
  return [...(impact?.harm ? [impact.harm] : []), ...witness].map(related);
}

/** How a rule words its leftovers. Neither sentence has its full stop. */
export interface Wording {
  /** That it is not released. */
  readonly fact: (resource: Resource) => string;
  /** What follows from that, for a warning. */
  readonly consequence: (resource: Resource) => string;
}

/** A report for each resource of a family that is left over at its owner's end. */
export function leftovers(graph: FileGraph, family: ResourceFamily, wording: Wording): Report[] {
  return leaks(graph, 'unreleased', 'elsewhere')
    .filter((resource) => resource.family === family)
    .map((resource) => {
      const { leak, at, impact } = resource;
      const said = impact.tier === 'warning' ? wording.consequence(resource) : wording.fact(resource);
      const message = `${said}${leak.cause === 'elsewhere' ? `: ${leak.step.text}` : ''}.`;
      return { message, at, related: [...storyOf(resource), ...evidenceOf(resource)], impact, resource };
    });
}

/** "Each visit to the `/albums` route adds another `resize` listener to `window`, which stays after …" */
export function pilingUp(it: Resource): string {
  const added = `Each ${occasionOf(it)} adds another ${nounOf(it)}${it.source ? ` to \`${it.source.name}\`` : ''}`;
  if (it.owner.ends.length === 0 && it.releases.length === 0) return `${added}, and none is removed`;
  return `${added}, which stays ${afterEnd(it)}`;
}

/** ", and through it `Panel`," where the callback holds on to its owner. */
export function throughIt({ callback, owner }: Resource): string {
  return callback?.captures.includes('this') && (owner.kind === 'object' || owner.kind === 'component')
    ? `, and through it \`${owner.name}\`,`
    : '';
}
