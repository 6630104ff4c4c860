import type { CallEffect, DeferEffect, Effect, ExitEffect, PassEffect, StoreEffect } from '../effects/effects.ts';
import { originsOf } from '../queries.ts';
import { memberOf } from '../values/substitution.ts';
import { isPlace, optionsOf, placeIn, prefixesOf, rebase, resultValue, type Value } from '../values/values.ts';
import { unitMemo, type Unit } from './unit.ts';

/** Everywhere that a value goes in a unit, and all that is done to it there. */
export interface Trail {
  /** The value itself, and every variable, field and element that may hold it. */
  readonly holders: readonly Value[];
  readonly holds: (value: Value | undefined) => boolean;
  /** Stores of it, or of something that contains it. */
  readonly stores: readonly StoreEffect[];
  /** Calls of it, on it, or with it as the thing released. */
  readonly calls: readonly CallEffect[];
  /** `via` is the property of the returned object that holds it. */
  readonly returns: readonly { readonly exit: ExitEffect; readonly via: string | undefined }[];
  readonly owns: readonly PassEffect[];
  readonly escapes: readonly PassEffect[];
  readonly defers: readonly DeferEffect[];
  readonly others: readonly Effect[];
}

/** A handle has a few aliases. Many more come only from a structure that contains itself. */
const MAX_ALIASES = 48;

/** `this` and globals hold everything, so what happens to them says nothing about one thing that they hold. */
export function containersOf(holder: Value): Value[] {
  return prefixesOf(holder).filter(
    (it, position) => position === 0 || (it.kind !== 'self' && it.kind !== 'global' && it.kind !== 'class'),
  );
}

function holdersOf(unit: Unit, value: Value, stores: Set<StoreEffect>): Map<string, Value> {
  const holders = new Map(optionsOf(value).map((option) => [option.key, option]));
  const add = (holder: Value): void => {
    if (holder.kind !== 'unknown' && holders.size < MAX_ALIASES && !holders.has(holder.key))
      holders.set(holder.key, holder);
  };
  for (const holder of holders.values()) {
    // A loop over an object's values comes to each of its properties.
    const element =
      holder.kind === 'member' && holder.object.kind !== 'self' ? placeIn(holder.object, undefined) : undefined;
    if (element && unit.on(element).some((it) => it.kind === 'call' && unit.program.catalog.mayRelease(it.name)))
      add(element);
    for (const container of containersOf(holder)) {
      for (const { place, store, by } of unit.flowsFrom.get(container.key) ?? []) {
        if (by === 'argument') continue;
        if (store) stores.add(store);
        // A constant stands for its value, so it is a name for the same holder.
        const isConstant =
          place.kind === 'variable' &&
          by === 'store' &&
          !place.variable.reassigned &&
          place.variable.scope.form !== 'module';
        if (!isConstant) add(rebase(holder, container, place));
      }
      // The other things in a collection are not aliases of this one.
      if (container === holder || container.kind === 'element') continue;
      for (const flow of unit.flowsInto.get(container.key) ?? []) {
        if (flow.by === 'store' || flow.by === 'callback') add(rebase(holder, container, flow.value));
      }
    }
  }
  return holders;
}

export const follow = unitMemo((unit, value: Value): Trail => {
  const stores = new Set<StoreEffect>();
  const holders = holdersOf(unit, value, stores);
  const found = { calls: new Set<CallEffect>(), owns: new Set<PassEffect>(), escapes: new Set<PassEffect>() };
  const [defers, others] = [new Set<DeferEffect>(), new Set<Effect>()];
  const returns: Trail['returns'][number][] = [];
  for (const holder of holders.values()) {
    const containers = containersOf(holder);
    for (const [distance, container] of containers.entries()) {
      for (const effect of unit.on(container)) {
        if (effect.kind === 'own') found.owns.add(effect);
        else if (effect.kind === 'escape' || effect.kind === 'render') found.escapes.add(effect);
        else if (effect.kind === 'defer') defers.add(effect);
        else if (effect.kind === 'exit') {
          const step = containers[distance - 1];
          if (effect.how === 'return')
            returns.push({ exit: effect, via: step && (step.kind === 'member' ? step.name : '[]') });
        } else if (distance > 0) continue;
        else if (effect.kind === 'call') found.calls.add(effect);
        else others.add(effect);
      }
    }
  }
  return {
    holders: [...holders.values()],
    holds: (other) => other !== undefined && optionsOf(other).some((option) => holders.has(option.key)),
    stores: [...stores],
    calls: [...found.calls],
    returns,
    owns: [...found.owns],
    escapes: [...found.escapes],
    defers: [...defers],
    others: [...others],
  };
});

function gatherOrigins(unit: Unit, value: Value, found: Map<string, Value>): void {
  for (const option of optionsOf(value)) {
    if (found.has(option.key) || found.size >= MAX_ALIASES) continue;
    found.set(option.key, option);
    for (const flow of unit.flowsInto.get(option.key) ?? []) {
      if (flow.by !== 'bind' && flow.value.kind !== 'unknown') gatherOrigins(unit, flow.value, found);
    }
    const whole = isPlace(option) ? option.object : option.kind === 'result' ? option.callee : undefined;
    if (!whole || whole.kind === 'self') continue;
    for (const other of originsOf(unit, whole)) {
      if (other.key === whole.key || other.kind === 'constant') continue;
      const name = option.kind === 'member' ? option.name : undefined;
      const part =
        option.kind === 'result' ? resultValue(option.site, other, option.args) : memberOf(unit.program, other, name);
      if (part.kind !== 'unknown') gatherOrigins(unit, part, found);
    }
  }
}

export function findOrigins(unit: Unit, value: Value): readonly Value[] {
  const found = new Map<string, Value>();
  gatherOrigins(unit, value, found);
  return [...found.values()];
}

export function mayAlias(unit: Unit, a: Value, b: Value): boolean {
  if (a.key === b.key) return a.kind !== 'unknown';
  const isEmpty = (it: Value): boolean => it.kind === 'unknown' || (it.kind === 'constant' && !it.value);
  const others = originsOf(unit, b);
  return originsOf(unit, a).some((origin) => !isEmpty(origin) && others.some(({ key }) => key === origin.key));
}
