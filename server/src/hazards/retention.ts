import { isDirect, type StoreEffect } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { calleeOf, effectsOf } from '../flow/queries.ts';
import { follow } from '../flow/trails/trail.ts';
import { unitOf } from '../flow/trails/unit.ts';
import { valueOf } from '../flow/values/evaluate.ts';
import { nameOfClass, nameOfValue } from '../flow/values/names.ts';
import { propertyOf } from '../flow/values/substitution.ts';
import { homeOf, isCreated, rootOf, type Value } from '../flow/values/values.ts';
import { isPermanentClass } from '../ownership/owners/permanence.ts';
import type { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import { writtenCalls, type Search, type WrittenCall } from './search.ts';

function holdsStrongly(program: Program, held: Value, target: Value): boolean {
  if (held.key === target.key) return true;
  if (held.kind === 'object')
    return held.site.properties.some(({ name }) => propertyOf(program, held, name ?? '')?.key === target.key);
  if (held.kind !== 'function') return false;
  return target.kind === 'self'
    ? held.fn.usesThis
    : target.kind === 'variable' && held.fn.captures.has(target.variable);
}

function retainedTarget(program: Program, { site, args }: WrittenCall): Hazard[] {
  const { weak = -1, heldUntilCollected = -1 } = calleeOf(program, site).model ?? {};
  const [target, held] = [args[weak], args[heldUntilCollected]];
  return target && held && holdsStrongly(program, held, target)
    ? [hazard(site, { kind: 'target-retained', target: nameOfValue(program, target) })]
    : [];
}

export const weakCallbacks: Search = ({ program, facts }) =>
  facts.functions.flatMap((fn) => {
    const weak = effectsOf(program, fn).flatMap((it) => (it.kind === 'weak' ? [it] : []));
    if (weak.length === 0) return [];
    const loose = weak.flatMap(({ value, at }) => {
      if (
        (value.kind !== 'function' && value.kind !== 'bound') ||
        homeOf(value) !== fn ||
        (value.kind === 'function' && value.fn.variable)
      )
        return [];
      const { stores, escapes, defers, returns } = follow(unitOf(program, fn), value);
      const isHeld = stores.length + escapes.length + defers.length + returns.length > 0;
      return isHeld ? [] : [hazard(at, { kind: 'weakly-held', holder: program.quote(at).split('(')[0] ?? '' })];
    });
    return [...loose, ...writtenCalls(program, fn).flatMap((call) => retainedTarget(program, call))];
  });

function isEverEmptied(program: Program, registry: Value, file: string): boolean {
  const own = program.factsOf(file)?.functions.flatMap((fn) => traceOf(program, fn).effects) ?? [];
  if (
    own.some((it) =>
      it.kind === 'drop'
        ? it.collection.key === registry.key
        : it.kind === 'store' &&
          it.assignment?.declares === false &&
          (it.place.key === registry.key ||
            (it.value.kind === 'constant' && 'object' in it.place && it.place.object.key === registry.key)),
    )
  )
    return true;
  const droppers = program.catalog.calls.all.filter((model) => model.drops).flatMap((model) => model.api.name);
  return droppers
    .flatMap((name) => program.callsNamed(name))
    .some(({ callee }) => callee.kind === 'member' && valueOf(program, callee.object).key === registry.key);
}

function growingRegistry(program: Program, store: StoreEffect): Hazard[] {
  const { place, value } = store;
  if (place.kind !== 'element' || value.kind !== 'self' || value.class.form !== 'class' || !isDirect(store)) return [];
  const root = rootOf(place);
  const isShared =
    root.kind === 'class' ||
    (root.kind === 'variable' ? root.variable.scope : isCreated(root) ? homeOf(root) : undefined)?.form === 'module';
  const isWeak = effectsOf(program, store.fn).some((it) => it.kind === 'weak' && it.at === store.at);
  if (
    !isShared ||
    isWeak ||
    isPermanentClass(program, value.class) ||
    isEverEmptied(program, place.object, store.at.file)
  )
    return [];
  return [
    hazard(store.at, {
      kind: 'registry-grows',
      registry: nameOfValue(program, place.object),
      what: nameOfClass(value.class),
    }),
  ];
}

export const growingRegistries: Search = ({ program, facts }) =>
  facts.functions.flatMap((fn) =>
    fn.usesThis
      ? effectsOf(program, fn).flatMap((it) => (it.kind === 'store' ? growingRegistry(program, it) : []))
      : [],
  );
