import type { ClassFacts, FunctionFacts } from '../../facts/facts.ts';
import type { ScopeModel } from '../../models/model.ts';
import type { AcquireEffect, CallEffect, Effect, Moment, StoreEffect } from '../effects/effects.ts';
import { classOfMethod } from '../values/members.ts';
import { either, functionValue, parameterOf, placeIn, prefixesOf, selfValue, type Value } from '../values/values.ts';
import { follow, type Trail } from './trail.ts';
import { unitMemo, type Unit } from './unit.ts';

/** One way in which a function comes to run. */
export type Trigger =
  | { readonly kind: 'call'; readonly effect: CallEffect }
  /** As the callback of a listener, timer or subscription. */
  | { readonly kind: 'callback'; readonly effect: AcquireEffect }
  /** Once, after a promise settles or when a helper sees fit. */
  | { readonly kind: 'later'; readonly effect: Moment }
  /** As the cleanup of an effect or a component. */
  | { readonly kind: 'end'; readonly effect: Moment; readonly fn: FunctionFacts }
  | { readonly kind: 'scope'; readonly effect: Moment; readonly scope: ScopeModel; readonly fn: FunctionFacts }
  | {
      readonly kind: 'returned';
      readonly by: FunctionFacts;
      readonly via: string | undefined;
      readonly fn: FunctionFacts;
    }
  /** By a store that was given it, when that is released. */
  | { readonly kind: 'handed'; readonly effect: Moment; readonly holder: Value | undefined; readonly fn: FunctionFacts }
  /** `render`: as a handler in markup. */
  | { readonly kind: 'escape' | 'render'; readonly effect: Moment; readonly fn: FunctionFacts }
  /** From outside, as a method, a constructor or a function of the module. */
  | {
      readonly kind: 'entry';
      readonly fn: FunctionFacts;
      readonly name: string;
      readonly class: ClassFacts | undefined;
    };

/** The model under which a function is an effect or the like. */
export function scopeRunning(unit: Unit, fn: FunctionFacts): ScopeModel | undefined {
  for (const { until } of follow(unit, functionValue(fn)).defers) if (typeof until === 'object') return until;
  return undefined;
}

/** Whether a collection on this path is a library's store: a framework empties it, or it has a teardown. */
export function isLibraryStore(unit: Unit, place: Value): boolean {
  const { catalog } = unit.program;
  return prefixesOf(place).some((it) => {
    if (it.kind !== 'element') return false;
    const { object } = it;
    if (object.kind === 'member' && object.object.kind !== 'self' && catalog.stores.has(object.name)) return true;
    return unit
      .on(object)
      .some(
        (call) => call.kind === 'call' && call.receiver?.key === object.key && catalog.says('teardowns', call.name),
      );
  });
}

/** A value given to the function with which a scope's callback registers its cleanup. */
export function isCleanupArgument(unit: Unit, escape: Effect): boolean {
  const call = unit.effectsIn(escape.fn).find((it) => it.kind === 'call' && it.at === escape.at);
  if (call?.kind !== 'call' || call.callee.kind !== 'variable') return false;
  const { scope } = call.callee.variable;
  const position = scopeRunning(unit, scope)?.cleanupParameter;
  return position !== undefined && position === parameterOf(call.callee, scope);
}

function valuesOf(unit: Unit, fn: FunctionFacts): Value {
  const owner = classOfMethod(unit.program, fn);
  const isMethod = owner && fn.name !== undefined && !fn.isStatic && owner.initialiser !== fn;
  return isMethod ? either([functionValue(fn), placeIn(selfValue(owner), fn.name)]) : functionValue(fn);
}

/** `socket.onclose = …` on an object that no model describes. */
function isUnmodelledSlot({ place, assignment }: StoreEffect, { others }: Trail): boolean {
  const isSlot = place.kind === 'member' && place.object.kind !== 'self' && /^on[A-Za-z]{3}/.test(place.name);
  return isSlot && assignment !== undefined && !others.some((it) => it.kind === 'acquire');
}

export const triggersOf = unitMemo((unit, fn: FunctionFacts): Trigger[] => {
  const trail = follow(unit, valuesOf(unit, fn));
  const triggers: Trigger[] = [];
  for (const effect of trail.calls) if (trail.holds(effect.callee)) triggers.push({ kind: 'call', effect });
  for (const effect of trail.others) if (effect.kind === 'acquire') triggers.push({ kind: 'callback', effect });
  for (const effect of trail.defers) {
    const { until } = effect;
    if (until === 'later') triggers.push({ kind: 'later', effect });
    else triggers.push(until === 'end' ? { kind: 'end', effect, fn } : { kind: 'scope', effect, scope: until, fn });
  }
  for (const { exit, via } of trail.returns) {
    const isCleanup = via === undefined && !exit.fn.isAsync && scopeRunning(unit, exit.fn)?.returnsCleanup;
    triggers.push(isCleanup ? { kind: 'end', effect: exit, fn } : { kind: 'returned', by: exit.fn, via, fn });
  }
  for (const effect of trail.owns) triggers.push({ kind: 'handed', effect, holder: effect.holder, fn });
  for (const effect of trail.stores) {
    if (effect.keeper ?? isLibraryStore(unit, effect.place))
      triggers.push({ kind: 'handed', effect, holder: effect.keeper?.object, fn });
    else if (isUnmodelledSlot(effect, trail)) triggers.push({ kind: 'escape', effect, fn });
  }
  for (const effect of trail.escapes) {
    if (effect.kind === 'render') triggers.push({ kind: 'render', effect, fn });
    else triggers.push(isCleanupArgument(unit, effect) ? { kind: 'end', effect, fn } : { kind: 'escape', effect, fn });
  }
  const owner = classOfMethod(unit.program, fn);
  if (owner ?? (fn.form === 'module' || fn.parent?.form === 'module')) {
    const isNamed = owner !== undefined || fn.form === 'module' || fn.name !== undefined;
    if (isNamed)
      triggers.push({
        kind: 'entry',
        fn,
        name: owner?.initialiser === fn ? 'constructor' : (fn.name ?? ''),
        class: owner,
      });
  }
  return triggers;
});

/** The triggers of a function and, through calls and continuations, of all that leads to it. */
export const rootsOf = unitMemo((unit, fn: FunctionFacts): Trigger[] => {
  const reached = new Set([fn]);
  const roots: Trigger[] = [];
  for (const current of reached) {
    for (const trigger of triggersOf(unit, current)) {
      if (trigger.kind === 'call' || trigger.kind === 'later') reached.add(trigger.effect.fn);
      if (trigger.kind !== 'call') roots.push(trigger);
    }
  }
  return roots;
});

/** Whether a listener waits for an event that is sure to come, once. */
export function isCertainEvent(unit: Unit, { acquisition: { event, listener, label } }: AcquireEffect): boolean {
  if (listener?.slot) return unit.program.catalog.says('certainEvents', label?.slice('on'.length));
  return event?.kind === 'constant' && unit.program.catalog.says('certainEvents', String(event.value));
}

export function isEndEvent(unit: Unit, { acquisition: { event, source, label, listener } }: AcquireEffect): boolean {
  const named = event?.kind === 'constant' ? String(event.value) : event?.kind === 'member' ? event.name : undefined;
  const signal = source?.kind === 'member' && !event ? source.name : undefined;
  const slot = listener && !listener.slot ? undefined : label?.replace(/^on(Did|Will)?/, '');
  return [named, signal, slot].some((name) => unit.program.catalog.says('endEvents', name?.toLowerCase()));
}

export function entryNames(unit: Unit, fn: FunctionFacts): string[] {
  return rootsOf(unit, fn).flatMap((root) => (root.kind === 'entry' ? [root.name] : []));
}
