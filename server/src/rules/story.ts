import type { FileGraph } from '../graph/graph.ts';
import type { ResourceFamily } from '../models/model.ts';
import type { Resource } from '../ownership/resource.ts';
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

/** A report for each resource of a family that is left over at its owner's end. */
export function leftovers(graph: FileGraph, family: ResourceFamily, say: (resource: Resource) => string): Report[] {
  return leaks(graph, 'unreleased', 'elsewhere')
    .filter((resource) => resource.family === family)
    .map((resource) => {
      const { leak, at } = resource;
      const message = `${say(resource)}${leak.cause === 'elsewhere' ? `: ${leak.step.text}` : ''}.`;
      return { message, at, related: storyOf(resource), doubtful: leak.doubtful, resource };
    });
}

/** ", and through it `Panel`," where the callback holds on to its owner. */
export function throughIt({ callback, owner }: Resource): string {
  return callback?.captures.includes('this') && (owner.kind === 'object' || owner.kind === 'component')
    ? `, and through it \`${owner.name}\`,`
    : '';
}
