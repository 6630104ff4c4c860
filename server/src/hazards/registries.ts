// Collections that last as long as the program, and that only grow.
import { countOf } from '../census/census.ts';
import type { FunctionFacts } from '../facts/facts.ts';
import { atomsOf } from '../flow/effects/conditions.ts';
import { isDirect, type StoreEffect } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { calleeOf, effectsOf } from '../flow/queries.ts';
import { isAbout } from '../flow/trails/paths.ts';
import { triggersOf } from '../flow/trails/triggers.ts';
import { unitOf } from '../flow/trails/unit.ts';
import { classOf, isPlatform } from '../flow/values/callees.ts';
import { valueOf } from '../flow/values/evaluate.ts';
import { nameOfClass, nameOfValue } from '../flow/values/names.ts';
import { homeOf, isCreated, optionsOf, rootOf, type Value } from '../flow/values/values.ts';
import { isExecutor } from '../ownership/owners/owners.ts';
import { isPermanentClass } from '../ownership/owners/permanence.ts';
import { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import type { Search } from './search.ts';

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

/** A place of the module or of a class, or a field of an object, which may be made only once. */
function mayLastForGood(registry: Value): boolean {
  const root = rootOf(registry);
  if (root.kind === 'self') return registry.depth === 1 && root.class.form === 'class';
  const home = root.kind === 'variable' ? root.variable.scope : isCreated(root) ? homeOf(root) : undefined;
  return root.kind === 'class' || home?.form === 'module';
}

/** What an entry is called, if it is a live thing of its own and no plain data. */
function nameOfEntry(program: Program, value: Value): string | undefined {
  const of = classOf(program, value);
  if (of) return of.form === 'class' ? nameOfClass(of) : undefined;
  const made = value.kind === 'made' && value.site.isNew ? calleeOf(program, value.site) : undefined;
  if (made) return isPlatform(made.declaration) && !made.handle ? undefined : made.name;
  const parts = value.kind === 'object' ? value.site.properties.map((it) => valueOf(program, it.value)) : [value];
  const isCallback = (part: Value): boolean =>
    part.kind === 'function' ||
    (part.kind === 'variable' && isExecutor(program, part.variable.scope) && part.variable.parameter !== undefined);
  return parts.some(isCallback) ? 'callback' : undefined;
}

/** A cache looks before it adds, and so has one entry for each key. */
function isLookedUpFirst(program: Program, { fn, order, place }: StoreEffect, registry: Value): boolean {
  const { effects } = traceOf(program, fn);
  return effects.some(
    (it) =>
      it.order <= order &&
      (atomsOf(it.when).some((atom) => isAbout(atom, ({ key }) => key === registry.key)) ||
        (it.kind === 'call' && it.order < order && it.receiver?.key === registry.key) ||
        (it.kind === 'store' && it.order < order && optionsOf(it.value).some(({ key }) => key === place.key))),
  );
}

/** A table that is filled from a list has as many entries as the list. */
function isInCallbackOfLoop(program: Program, fn: FunctionFacts): boolean {
  return triggersOf(unitOf(program, fn), fn).some((it) => it.kind === 'call' && it.effect.loop !== undefined);
}

function growingRegistry(program: Program, store: StoreEffect): Hazard[] {
  const { place, value, at, fn } = store;
  if (place.kind !== 'element' || !isDirect(store) || fn.form === 'module') return [];
  const isOfItself = value.kind === 'self';
  // The census is asked last, since it may have to trace much of the workspace.
  if (!(isOfItself || store.key) || !mayLastForGood(place.object)) return [];
  const what = nameOfEntry(program, value);
  if (what === undefined) return [];
  const isWeak = effectsOf(program, fn).some((it) => it.kind === 'weak' && it.at === at);
  if (isWeak || isEverEmptied(program, place.object, at.file)) return [];
  const isPerItem = (): boolean =>
    !store.loop &&
    !isInCallbackOfLoop(program, fn) &&
    !isLookedUpFirst(program, store, place.object) &&
    countOf(program, fn).frequency !== 'once';
  if (!isOfItself && !isPerItem()) return [];
  const [holder, entry] = [rootOf(place.object), classOf(program, value)];
  if (
    (holder.kind === 'self' && !isPermanentClass(program, holder.class)) ||
    (entry && isPermanentClass(program, entry))
  )
    return [];
  const detail = { kind: 'registry-grows', registry: nameOfValue(program, place.object), what } as const;
  return [hazard(at, detail, [], isOfItself ? undefined : 'keys-may-repeat')];
}

export const growingRegistries: Search = ({ program, facts }) =>
  facts.functions.flatMap((fn) =>
    effectsOf(program, fn).flatMap((it) => (it.kind === 'store' ? growingRegistry(program, it) : [])),
  );
