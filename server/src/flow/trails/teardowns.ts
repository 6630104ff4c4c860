import type { ClassFacts, FunctionFacts } from '../../facts/facts.ts';
import type { Phase, Release } from '../../models/model.ts';
import { bare, isAmong } from '../../program/catalog.ts';
import type { Program } from '../../program/program.ts';
import type { CallEffect } from '../effects/effects.ts';
import { effectsOf, lifecycleOf, lineageOf, namedTeardowns, teardownsOf } from '../queries.ts';
import { findMember, methodsOf } from '../values/members.ts';
import { fieldOf, prefixesOf } from '../values/values.ts';
import { releasesOf } from './releases.ts';
import { follow } from './trail.ts';
import { unitOfClass, type Unit } from './unit.ts';

/** The methods that end an object. */
export interface Teardowns {
  /** They end it for good. */
  readonly finals: readonly string[];
  /** They end it where it has no `finals`. */
  readonly stops: readonly string[];
  /** The `finals` are all private, so they are steps of some other method. */
  readonly isHidden: boolean;
  /** Each ends what its partner began. */
  readonly pairs: readonly Phase[];
}

export const NO_TEARDOWNS: Teardowns = { finals: [], stops: [], isHidden: false, pairs: [] };

/** `close(id)` closes something else. JavaScript cannot mark a parameter as optional, so there it proves nothing. */
function endsReceiver(fn: FunctionFacts): boolean {
  if (fn.parameters.length > 0 && /^_?(detach|remove|un)/.test(fn.name ?? '')) return false;
  return (
    fn.requiredParameters === 0 || (!/\.[cm]?tsx?$/.test(fn.at.file) && /^(destroy|close|dispose)$/.test(fn.name ?? ''))
  );
}

export function findNamedTeardowns(program: Program, of: ClassFacts): Teardowns {
  const { catalog } = program;
  const lifecycle = lifecycleOf(program, of);
  const { classes, foreignMembers } = lineageOf(program, of);
  const methods = methodsOf(program, of);
  const declared = classes.flatMap((it) => [...it.members.values()]).filter((it) => !it.fn && !it.isField);
  const names = [...methods.filter(endsReceiver).map((fn) => fn.name ?? ''), ...declared.map((it) => it.name)];
  const tagged = methods.filter((fn) => fn.tags.some((tag) => tag.name === 'teardown')).map((fn) => fn.name ?? '');
  const hooks = (lifecycle?.phases ?? [])
    .flatMap((phase) => phase.end)
    .filter((name) => findMember(program, of, name)?.fn);
  const finals = [...names, ...foreignMembers].filter((name) => catalog.says('teardowns', name));
  const present = (wanted: readonly string[] | undefined): string[] =>
    methods.flatMap(({ name = '' }) => (isAmong(bare(name), wanted) ? [name] : []));
  const pairs = [...catalog.pairs, ...(lifecycle?.phases ?? [])].map((pair) => ({
    begin: present(pair.begin),
    end: present(pair.end),
  }));
  return {
    // A framework ends its components by its own hooks; their `close` and `destroy` are ordinary methods to it.
    finals: [
      ...new Set([
        ...(lifecycle?.baseReleases ?? []).filter((name) => finals.includes(name)),
        ...hooks,
        ...tagged,
        ...finals,
      ]),
    ],
    isHidden:
      hooks.length + tagged.length === 0 &&
      finals.length > 0 &&
      finals.every((name) => findMember(program, of, name)?.isPublic === false),
    stops: lifecycle?.phases ? [] : names.filter((name) => catalog.says('stops', name)),
    pairs: pairs.filter((pair) => pair.begin.length > 0 && pair.end.length > 0),
  };
}

/** Whether the call releases the elements of a collection that the object fills with what it is given. */
function drains(unit: Unit, call: CallEffect, method: FunctionFacts): boolean {
  const target = call.receiver ?? call.callee;
  const element = prefixesOf(target).find((it) => it.kind === 'element');
  if (element?.kind !== 'element' || fieldOf(element) === undefined || call.args.length > 0) return false;
  const isFilled = unit.flowsInto
    .get(element.key)
    ?.some(({ value }) => value.kind === 'variable' && value.variable.parameter !== undefined);
  const empties = unit.effectsIn(method).some((it) => {
    if (it.kind === 'drop') return it.collection.key === element.object.key;
    return (
      it.kind === 'store' &&
      prefixesOf(it.place)
        .slice(0, 2)
        .some((place) => place.key === element.object.key)
    );
  });
  return (
    isFilled === true &&
    (call.name === method.name ||
      unit.program.catalog.says('teardowns', call.name) ||
      (empties && call.callee.kind === 'element'))
  );
}

function mayBeTeardown(fn: FunctionFacts): boolean {
  return (
    fn.requiredParameters === 0 && fn.returns.length === 0 && fn.class?.members.get(fn.name ?? '')?.isPublic === true
  );
}

export function looksForTeardown(program: Program, of: ClassFacts): boolean {
  return endNames(namedTeardowns(program, of)).length > 0 || methodsOf(program, of).some(mayBeTeardown);
}

/** A class with no teardown by name has one all the same if a method releases what construction acquired. */
function inferredTeardowns(program: Program, of: ClassFacts): string[] {
  const candidates = methodsOf(program, of).filter((fn) => {
    if (!mayBeTeardown(fn)) return false;
    return effectsOf(program, fn).some(
      (it) => it.kind === 'call' && (it.args.length === 0 || program.catalog.mayRelease(it.name)),
    );
  });
  if (candidates.length === 0) return [];
  const unit = unitOfClass(program, of);
  const constructed = unit.acquisitions.filter(({ fn }) => fn.class?.initialiser === fn);
  const releasers = new Set(constructed.flatMap((effect) => releasesOf(unit, effect).map((release) => release.fn)));
  const isRenewed = (fn: FunctionFacts): boolean => unit.effectsIn(fn).some((it) => it.kind === 'acquire');
  const isHandler = (fn: FunctionFacts): boolean =>
    unit.acquisitions.some(({ acquisition: { callback } }) => callback?.kind === 'member' && callback.name === fn.name);
  return candidates
    .filter((fn) => releasers.has(fn) || unit.effectsIn(fn).some((it) => it.kind === 'call' && drains(unit, it, fn)))
    .filter((fn) => !isRenewed(fn) && !isHandler(fn))
    .map((fn) => fn.name ?? '');
}

export function findTeardowns(program: Program, of: ClassFacts): Teardowns {
  const named = namedTeardowns(program, of);
  if (named.finals.length > 0 || named.stops.length > 0 || of.form === 'literal' || lifecycleOf(program, of))
    return named;
  const base = lineageOf(program, of).classes[1];
  const inherited = base ? teardownsOf(program, base).finals : [];
  return { ...named, finals: inherited.length > 0 ? inherited : inferredTeardowns(program, of) };
}

export function endNames({ finals, stops, isHidden }: Teardowns): readonly string[] {
  return finals.length > 0 && !isHidden ? finals : [...stops, ...finals];
}

export function findClassRelease(program: Program, of: ClassFacts): Release {
  const { finals, stops, pairs } = teardownsOf(program, of);
  const named = [...finals, ...stops, ...pairs.flatMap((pair) => pair.end)];
  if (named.length === 0) return {};
  const unit = unitOfClass(program, of);
  const others = methodsOf(program, of).filter((fn) => {
    const effects = unit.effectsIn(fn);
    if (fn.requiredParameters > 0 || effects.some((it) => it.kind === 'acquire')) return false;
    return effects.some((it) => {
      if (it.kind !== 'call') return false;
      const subject = program.catalog.frees(it) ? it.args[0] : it.receiver;
      const isHeld =
        subject !== undefined && follow(unit, subject).holders.some((holder) => fieldOf(holder) !== undefined);
      return (
        drains(unit, it, fn) ||
        (program.catalog.mayRelease(it.name) &&
          (isHeld || subject?.kind === 'self' || program.catalog.removers.has(it.name)))
      );
    });
  });
  return { methods: [...new Set([...named, ...others.map((fn) => fn.name ?? '')])] };
}
