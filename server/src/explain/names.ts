import type { Step } from '../facts/span.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import type { Resource } from '../graph/resource.ts';
import type { Owner } from '../ownership/resource.ts';

/** A resource in two or three words: `resize listener`, `interval`, `Emitter`. */
export function titleOf({ kind, label, family }: Resource): string {
  // `subscribe` and `watch` add nothing to `subscription` and `watcher`.
  if (label === undefined || family === 'timer' || (family !== 'listener' && kind.startsWith(label.slice(0, 5))))
    return kind;
  return kind === 'disposable' || label.toLowerCase().includes(kind) ? label : `${label} ${kind}`;
}

/** The variable or field that names it. A class has many an `Emitter`, and only their fields tell them apart. */
export function holderOf({ source, holders }: Resource): string | undefined {
  return source ? undefined : holders[0]?.text;
}

/** Whether its source, by keeping the callback, keeps the owner too. */
export function capturesOwner({ callback, owner }: Resource): boolean {
  return callback?.captures.includes('this') === true && (owner.kind === 'object' || owner.kind === 'component');
}

/** It is returned or given away, so the owner that it began with no longer answers for it. */
export function isPassedOn(resource: Resource, lookups: Lookups): boolean {
  return resource.verdict === 'transferred' && !lookups.endsWithOwner(resource);
}

/** Where a leak goes wrong, if that is not simply an end which forgets it. */
export function lossOf({ leak }: Resource): Step | undefined {
  if (leak === undefined || leak.cause === 'unreleased' || leak.cause === 'elsewhere') return undefined;
  return leak.cause === 'skipped' ? leak.exit : leak.step;
}

/** `owns 4 · 1 leaked`, or undefined for an owner of nothing. */
export function tallyOf(owner: Owner, lookups: Lookups): string | undefined {
  const owned = lookups.resourcesOf(owner).filter((resource) => !isPassedOn(resource, lookups));
  const doubts = (['leaked', 'unknown'] as const).flatMap((verdict) => {
    const amount = owned.filter((resource) => resource.verdict === verdict).length;
    return amount > 0 ? [`${amount} ${verdict}`] : [];
  });
  return owned.length > 0 ? [`owns ${owned.length}`, ...doubts].join(' · ') : undefined;
}

/** It is leaked, but is no warning. */
export function isHarmless({ verdict, impact }: Resource): boolean {
  return verdict === 'leaked' && impact !== undefined && impact.tier !== 'warning';
}
