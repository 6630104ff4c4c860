import type { FunctionFacts } from '../../facts/facts.ts';
import { and, anyOf, atomsOf, granting, isPossible, mapAtoms, not, type Atom } from '../../flow/effects/conditions.ts';
import type { AcquireEffect, Effect, Moment } from '../../flow/effects/effects.ts';
import { originsOf } from '../../flow/queries.ts';
import { releasesOf } from '../../flow/trails/releases.ts';
import type { Trail } from '../../flow/trails/trail.ts';
import { scopeRunning, triggersOf } from '../../flow/trails/triggers.ts';
import type { Unit } from '../../flow/trails/unit.ts';
import { prefixesOf, type Value } from '../../flow/values/values.ts';
import { runsAtEnd } from '../owners/ends.ts';

/** The acquisition, and the calls that lead to it. */
function waysTo(unit: Unit, effect: AcquireEffect): Moment[] {
  const reached = new Set([effect.fn]);
  const ways: Moment[] = [effect];
  for (const fn of reached) {
    for (const trigger of triggersOf(unit, fn)) {
      if (!('effect' in trigger)) continue;
      ways.push(trigger.effect);
      reached.add(trigger.effect.fn);
    }
  }
  return ways;
}

/** What a flag is when a teardown first runs, if only teardowns ever change it. */
function valueBeforeEnd(unit: Unit, flag: Value): boolean | undefined {
  const flows = unit.flowsInto.get(flag.key) ?? [];
  const earlier = flows.filter(({ store }) => !store || !runsAtEnd(unit, store.fn));
  const values = new Set(earlier.map(({ value }) => (value.kind === 'constant' ? Boolean(value.value) : undefined)));
  return earlier.length < flows.length && values.size === 1 ? [...values][0] : undefined;
}

/** A ref that only the framework fills, and that it has emptied by the time the last cleanup runs. */
function isEmptiedFirst(unit: Unit, { fn, acquisition }: AcquireEffect, ref: Value): boolean {
  if (acquisition.listener || ref.kind !== 'member' || ref.name !== scopeRunning(unit, fn)?.emptiesFirst) return false;
  return !unit.flowsInto.get(ref.key)?.some(({ value }) => value.kind !== 'constant' && value.kind !== 'unknown');
}

/** A local variable or a field of the owner, whose changes can all be seen. */
function isVisibleState(unit: Unit, value: Value): boolean {
  if (value.kind === 'variable') return value.variable.scope.form !== 'module';
  if (value.kind !== 'member' || value.object.kind !== 'self' || unit.program.catalog.says('endFlags', value.name))
    return false;
  return unit.flowsInto.has(value.key) || unit.owner?.members.get(value.name)?.isField === true;
}

/** It is the same at the end as it was at the acquisition. */
function isFixed(unit: Unit, value: Value): boolean {
  if (value.kind === 'variable') return !value.variable.reassigned;
  const isSetInConstructor = (fn: FunctionFacts | undefined): boolean => fn?.form === 'constructor';
  return (
    isVisibleState(unit, value) &&
    unit.flowsInto.get(value.key)?.every(({ store }) => isSetInConstructor(store?.fn)) === true
  );
}

/** Tells whether a value may say if the resource is there: it is part of it, set with it, or tested on the way to it. */
function relatedTo(
  unit: Unit,
  effect: AcquireEffect,
  releases: readonly Effect[],
  trail: Trail | undefined,
): (value: Value) => boolean {
  const { source, callback } = effect.acquisition;
  const ways = waysTo(unit, effect);
  // A flag that is set where the resource is released says that it has been.
  const near = new Set([...ways, ...releasesOf(unit, effect)].map((way) => way.fn));
  const operands = releases.flatMap((it) => (it.kind === 'call' ? [it.receiver, ...it.args] : []));
  const tested = ways.flatMap((way) => atomsOf(way.when).flatMap((atom) => atom.subjects));
  const involved = [source, callback, ...(trail?.holders ?? []), ...operands, ...tested];
  const keys = new Set(
    involved.flatMap((it) => (it ? originsOf(unit, it).flatMap(prefixesOf) : [])).map((it) => it.key),
  );
  return (value) => {
    if (originsOf(unit, value).some((origin) => origin.kind !== 'constant' && keys.has(origin.key))) return true;
    // A sibling resource stands for whether any of them was made.
    if (unit.on(value).some((it) => it.kind === 'call' && unit.program.catalog.says('teardowns', it.name))) return true;
    const stores = (unit.flowsInto.get(value.key) ?? []).flatMap(({ store }) => store ?? []);
    return stores.some(
      (store) => (near.has(store.fn) && store.assignment?.declares !== true) || runsAtEnd(unit, store.fn),
    );
  };
}

/** The test that lets an end finish without any of its `releases` while the resource is live. */
export function testSkipping(
  unit: Unit,
  effect: AcquireEffect,
  releases: readonly Effect[],
  trail: Trail | undefined,
): Atom | undefined {
  const released = anyOf(releases.map((release) => release.when));
  if (released === true) return undefined;
  const isRelated = relatedTo(unit, effect, releases, trail);
  const shared = new Set(
    atomsOf(effect.when).flatMap(({ role, key, subjects: [subject] }) =>
      role === 'truthy' && subject && isFixed(unit, subject) ? [key] : [],
    ),
  );
  let decided: Atom | undefined;
  const atFirstEnd = mapAtoms(released, (atom) => {
    const [subject] = atom.role === 'truthy' && !atom.key.includes('~') ? atom.subjects : [];
    const isTestedBefore = atomsOf(effect.when).some(({ key }) => key === atom.key) || trail?.holds(subject);
    const known =
      subject &&
      (isEmptiedFirst(unit, effect, subject) ? false : isTestedBefore ? undefined : valueBeforeEnd(unit, subject));
    if (known !== undefined) decided ??= atom;
    return known ?? atom;
  });
  const remaining = granting(atFirstEnd, (atom) => {
    if (shared.has(atom.key)) return false;
    const state =
      atom.role === 'truthy' || atom.role === 'test' ? atom.subjects.filter((it) => it.kind !== 'constant') : [];
    return state.length === 0 || !state.every((it) => isVisibleState(unit, it)) || state.some(isRelated);
  });
  const acquired = granting(effect.when, (atom) => !shared.has(atom.key));
  return isPossible(and(acquired, not(remaining))) ? (atomsOf(remaining)[0] ?? decided) : undefined;
}
