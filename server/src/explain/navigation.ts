import { spanKey, type Step } from '../facts/span.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import type { Resource } from '../graph/resource.ts';
import type { Owner } from '../ownership/resource.ts';
import { leaksFirst, type Focus } from './focus.ts';
import { capturesOwner, titleOf } from './names.ts';

export type Destination = 'release' | 'owner' | 'holders';

/** Those who answer for it in the end: where it is returned, its callers' owners. */
function ownersOf(resource: Resource, lookups: Lookups, seen = new Set<Resource>()): Owner[] {
  seen.add(resource);
  const successors = lookups.successorsOf(resource).filter((it) => !seen.has(it));
  return successors.length > 0 ? successors.flatMap((next) => ownersOf(next, lookups, seen)) : [resource.owner];
}

function holdersOf({ at, source, holders, handOvers, owner, escape, verdict }: Resource): Step[] {
  return [
    ...(source ? [{ at: source.at ?? at, text: `\`${source.name}\` keeps it alive` }] : []),
    ...holders.map((step) => ({ ...step, text: `\`${step.text}\` holds it` })),
    ...handOvers.map((step) => ({ ...step, text: `It is ${step.text}` })),
    ...(escape && verdict === 'unknown' ? [{ ...escape, text: `The trail ends at ${escape.text}` }] : []),
    { at: owner.at, text: `\`${owner.name}\` owns it` },
  ];
}

function fromResource(resource: Resource, to: Destination, lookups: Lookups): readonly Step[] {
  if (to === 'release') return lookups.releasesOf(resource);
  if (to === 'owner') return ownersOf(resource, lookups).map(({ at, name }) => ({ at, text: `\`${name}\`` }));
  return [resource, ...lookups.successorsOf(resource)].flatMap(holdersOf);
}

/** An object is held by those who made it, and by the sources that keep its callbacks. */
function fromOwner(owner: Owner, to: Destination, lookups: Lookups): readonly Step[] {
  const instances = lookups.instancesOf(owner);
  if (to !== 'holders') {
    const steps = instances.flatMap((instance) => fromResource(instance, to, lookups));
    return steps.length > 0 || to === 'owner' ? steps : owner.ends.map(({ at, name }) => ({ at, text: `\`${name}\`` }));
  }
  const made = instances.map(({ at, holders: [holder], owner: { name } }) =>
    holder
      ? { at: holder.at, text: `\`${name}\` holds it in \`${holder.text}\`` }
      : { at, text: `\`${name}\` makes it` },
  );
  const retained = lookups.resourcesOf(owner).filter((it) => capturesOwner(it) && it.source?.lifetime !== 'owned');
  return [
    ...made,
    ...leaksFirst(retained).map((it) => ({
      at: it.at,
      text: `${it.source ? `\`${it.source.name}\` → ` : ''}${titleOf(it)} · ${it.verdict}`,
    })),
  ];
}

export function placesOf({ resources, subject }: Focus, to: Destination, lookups: Lookups): Step[] {
  const owner = resources.length === 0 && subject && 'owner' in subject ? subject.owner : undefined;
  const steps = owner ? fromOwner(owner, to, lookups) : resources.flatMap((it) => fromResource(it, to, lookups));
  return [...new Map(steps.map((step) => [spanKey(step.at), step])).values()];
}
