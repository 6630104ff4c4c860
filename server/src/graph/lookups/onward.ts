// Follows a resource past its own file: to the store that it is handed to, and the callers that it is returned to.
import { plainSpan, spanKey, type Step } from '../../facts/span.ts';
import { isDirect, type Effect } from '../../flow/effects/effects.ts';
import { follow } from '../../flow/trails/trail.ts';
import { callsOf } from '../../flow/values/callers.ts';
import { nameOfFunction } from '../../flow/values/names.ts';
import { rootOf } from '../../flow/values/values.ts';
import type { Judgement } from '../../ownership/verdicts/case.ts';
import type { Program } from '../../program/program.ts';
import type { Resource } from '../resource.ts';
import { ownEffects } from '../resources.ts';
import { judgementOf, resourcesAt } from './judged.ts';

export function successorsOf(program: Program, resource: Resource): Resource[] {
  const it = judgementOf(program, resource);
  if (!it) return [];
  const makers = new Set([it.effect.fn, it.owner.fn ?? it.effect.fn]);
  const origin = spanKey(it.effect.origin);
  return [...makers]
    .flatMap((fn) => callsOf(program, fn))
    .flatMap((call) => resourcesAt(program, call))
    .filter((other) => other !== resource && other.origin !== undefined && spanKey(other.origin) === origin);
}

/** The calls that end the stores which it was handed to. */
export function storeReleasesOf(it: Judgement): Effect[] {
  const { unit, custody } = it;
  const isOwn = ownEffects(it);
  return custody.handOvers.flatMap(({ effect, holder }) => {
    if (!holder || holder.kind === 'self' || !isOwn(effect)) return [];
    const trail = follow(unit, holder);
    const calls = trail.calls.filter(
      (call) => trail.holds(call.receiver) && unit.program.catalog.says('teardowns', call.name),
    );
    return calls.filter((call) => rootOf(holder).kind === 'self' || isDirect(call));
  });
}

export function releasesOf(program: Program, resource: Resource, seen = new Set<Resource>()): Step[] {
  const it = judgementOf(program, resource);
  if (!it || seen.has(resource)) return [];
  seen.add(resource);
  if (resource.releases.length > 0) return [...resource.releases];
  const all = storeReleasesOf(it);
  const direct = all.filter(isDirect);
  const steps = [
    ...(direct.length > 0 ? direct : all).map(({ at, fn }) => ({
      at: plainSpan(at),
      text: `in \`${nameOfFunction(program, fn)}\``,
    })),
    ...successorsOf(program, resource).flatMap((next) => releasesOf(program, next, seen)),
  ];
  if (steps.length > 0 || !it.endsWithOwner)
    return [...new Map(steps.map((step) => [spanKey(step.at), step])).values()];
  return resource.owner.ends.slice(0, 1).map(({ at, name }) => ({ at, text: `in \`${name}\`` }));
}
