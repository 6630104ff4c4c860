import type { ClassFacts, FunctionFacts } from '../../facts/facts.ts';
import type { CallExpr } from '../../facts/syntax.ts';
import { atomsOf } from '../../flow/effects/conditions.ts';
import type { Moment } from '../../flow/effects/effects.ts';
import { traceOf } from '../../flow/effects/trace.ts';
import { effectsOf, lifecycleOf, originsOf, teardownsOf } from '../../flow/queries.ts';
import { endNames } from '../../flow/trails/teardowns.ts';
import { follow } from '../../flow/trails/trail.ts';
import { isCertainEvent, triggersOf } from '../../flow/trails/triggers.ts';
import { unitOf } from '../../flow/trails/unit.ts';
import { callsOf, constructionsOf } from '../../flow/values/callers.ts';
import { valueOf } from '../../flow/values/evaluate.ts';
import { rootOf, scopeOf, type Value } from '../../flow/values/values.ts';
import type { Program } from '../../program/program.ts';
import { isPermanentClass, runsOnce } from '../queries.ts';
import type { OwnerFacts } from './owners.ts';

function isProgramWide(place: Value): boolean {
  const root = rootOf(place);
  return (
    root.kind === 'class' ||
    root.kind === 'global' ||
    (root.kind === 'variable' && root.variable.scope.form === 'module')
  );
}

/** It is behind a test of a module's or class's own state that the same function sets, as `if (!instance)` is. */
export function isGuardedOnce(program: Program, moment: Moment): boolean {
  const subjects = atomsOf(moment.when)
    .flatMap((atom) => atom.subjects)
    .filter((it) => isProgramWide(it) || (it.kind === 'variable' && it.variable.reassigned));
  const stores = subjects.length > 0 ? effectsOf(program, moment.fn).filter((it) => it.kind === 'store') : [];
  const tested = new Set(subjects.filter(isProgramWide).map((it) => it.key));
  if (stores.some(({ place }) => tested.has(place.key))) return true;
  // `let entry = table.get(key); if (!entry) { entry = …; table.set(key, entry) }` runs once for each key.
  return subjects.some(
    (subject) =>
      subject.kind === 'variable' &&
      stores.some(
        ({ place, value, when }) =>
          when === moment.when &&
          value.key === subject.key &&
          place.kind === 'element' &&
          originsOf(unitOf(program, moment.fn), place).some((table) => scopeOf(table)?.form === 'module'),
      ),
  );
}

function happensOnce(program: Program, site: CallExpr): boolean {
  const call = traceOf(program, site.scope).effects.find((it) => it.kind === 'call' && it.site === site);
  if (!call || call.loop) return false;
  return isGuardedOnce(program, call) || runsOnce(program, site.scope);
}

export function findRunsOnce(program: Program, fn: FunctionFacts): boolean {
  if (fn.form === 'module' || fn.tags.some((tag) => tag.name === 'permanent')) return true;
  if (fn.class?.initialiser === fn) return isPermanentClass(program, fn.class);
  const isInitialiser = program.catalog.says('initialisers', fn.name);
  if (fn.class?.form === 'class' && !fn.isStatic) return isInitialiser && isPermanentClass(program, fn.class);
  // Most answers are no, and these give it without the effects of all the code around the function.
  const isNested = fn.parent !== undefined && fn.parent.form !== 'module';
  if (isNested && !fn.class && !runsOnce(program, fn.parent)) return false;
  if (!isNested && !callsOf(program, fn).every((site) => happensOnce(program, site))) return false;
  const unit = unitOf(program, fn);
  const triggers = triggersOf(unit, fn);
  const sites = triggers.some((it) => it.kind === 'entry') ? callsOf(program, fn) : [];
  const isOnce = triggers.every((trigger) => {
    if (trigger.kind === 'entry')
      return sites.length === 0 ? isInitialiser || triggers.length > 1 : sites.every((it) => happensOnce(program, it));
    if (trigger.kind === 'callback') {
      return (
        (trigger.effect.acquisition.once || isCertainEvent(unit, trigger.effect)) &&
        runsOnce(program, trigger.effect.fn)
      );
    }
    return (
      (trigger.kind === 'call' || trigger.kind === 'later') &&
      !trigger.effect.loop &&
      runsOnce(program, trigger.effect.fn)
    );
  });
  return triggers.length > 0 && isOnce;
}

function isTornDown(program: Program, of: ClassFacts, site: CallExpr): boolean {
  const names = endNames(teardownsOf(program, of));
  const trail = follow(unitOf(program, site.scope), valueOf(program, site));
  return trail.calls.some((call) => names.includes(call.name));
}

export function findPermanentClass(program: Program, of: ClassFacts): boolean {
  if (of.tags.some((tag) => tag.name === 'permanent')) return true;
  const lifecycle = lifecycleOf(program, of);
  if (lifecycle?.permanent ?? lifecycle?.phases) return lifecycle.permanent === true;
  if (of.form === 'literal') return runsOnce(program, of.scope) && teardownsOf(program, of).finals.length === 0;
  const sites = constructionsOf(program, of);
  return sites.length > 0 && sites.every((site) => happensOnce(program, site) && !isTornDown(program, of, site));
}

export function isPermanent(program: Program, { owner, class: of, fn, lifecycle }: OwnerFacts): boolean {
  if (of) return isPermanentClass(program, of);
  if (fn?.tags.some((tag) => tag.name === 'permanent') ?? lifecycle?.permanent) return true;
  return owner.kind === 'module' || (owner.kind === 'call' && fn !== undefined && runsOnce(program, fn));
}
