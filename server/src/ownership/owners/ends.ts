import type { FunctionFacts } from '../../facts/facts.ts';
import { contains } from '../../facts/span.ts';
import { and, isPossible, mapAtoms } from '../../flow/effects/conditions.ts';
import {
  isDirect,
  type AcquireEffect,
  type Effect,
  type Moment,
  type StoreEffect,
} from '../../flow/effects/effects.ts';
import { componentOf, lifecycleOf, teardownsOf } from '../../flow/queries.ts';
import { callsNamed } from '../../flow/trails/releases.ts';
import { endNames } from '../../flow/trails/teardowns.ts';
import { entryNames, isEndEvent, rootsOf, scopeRunning, triggersOf, type Trigger } from '../../flow/trails/triggers.ts';
import { enclosingClass, functionsUnder, unitMemo, type Unit } from '../../flow/trails/unit.ts';
import { lifecycleOfScript } from '../../flow/values/lifecycles.ts';
import { classOfMethod } from '../../flow/values/members.ts';
import { nameOfFunction } from '../../flow/values/names.ts';
import { isWithin, variableValue } from '../../flow/values/values.ts';
import { isAmong } from '../../program/catalog.ts';
import { Program } from '../../program/program.ts';
import type { End } from '../resource.ts';
import { closureEnd, methodEnd, type OwnerFacts } from './owners.ts';

/** When a release runs, from the point of view of one acquisition. */
export type Occasion =
  | { readonly kind: 'end'; readonly end: End; readonly fn: FunctionFacts | undefined }
  /** When a promise or timer that the acquiring code set up comes due. */
  | { readonly kind: 'later' }
  /** In a callback that unseen code was given. */
  | { readonly kind: 'unknown'; readonly effect: Effect | Pick<Effect, 'at'> }
  /** When someone calls a method or function that is not a teardown. */
  | { readonly kind: 'request'; readonly fn: FunctionFacts }
  | { readonly kind: 'event'; readonly name: string; readonly isOwn: boolean };

function endByEntry(unit: Unit, root: Trigger & { kind: 'entry' }, began: readonly string[]): End | undefined {
  const { program } = unit;
  if (!root.class) {
    const entry = program
      .factsOf(root.fn.at.file)
      ?.module.children.flatMap((fn) => lifecycleOfScript(program, fn)?.phases ?? []);
    return entry?.some((phase) => isAmong(root.name, phase.end)) ? closureEnd(`${root.name}()`, root.fn) : undefined;
  }
  const of =
    root.class.form === 'class' && unit.owner?.members.has(root.name) !== true && root.class.members.has(root.name)
      ? root.class
      : unit.owner && root.class.form === 'class'
        ? unit.owner
        : root.class;
  const teardowns = teardownsOf(program, of);
  const isPaired = teardowns.pairs.some(
    (pair) => pair.end.includes(root.name) && pair.begin?.some((name) => began.includes(name)),
  );
  const ownNames = unit.owner && root.class.form === 'class' ? endNames(teardownsOf(program, unit.owner)) : [];
  return isPaired || endNames(teardowns).includes(root.name) || ownNames.includes(root.name)
    ? methodEnd(program, of, root.name)
    : undefined;
}

/** Whether a function is there to run a release: it does so itself or one call away, and starts nothing new. */
function isPurposeOf(unit: Unit, fn: FunctionFacts, release: Effect): boolean {
  const called = unit
    .effectsIn(fn)
    .flatMap((it) => (it.kind === 'call' && isDirect(it) ? it.frames.map((frame) => frame.fn) : []));
  const startsSomething = called
    .flatMap(functionsUnder)
    .some((it) => unit.effectsIn(it).some((other) => other.kind === 'acquire'));
  return (
    contains(fn.extent, release.origin) ||
    (!startsSomething && called.some((step) => contains(step.extent, release.origin)))
  );
}

/** Unseen code that is given a callback may run it as a cleanup, unless it has the looks of an event's handler. */
function mayBeCleanup(
  unit: Unit,
  { fn, effect }: { readonly fn: FunctionFacts; readonly effect: Moment | StoreEffect },
  release: Effect,
): boolean {
  const call = unit.effectsIn(effect.fn).find((it) => it.kind === 'call' && it.at === effect.at);
  const [event] =
    call?.kind === 'call' ? call.args.filter((it) => it.kind === 'constant' && typeof it.value === 'string') : [];
  if (event?.kind === 'constant') return unit.program.catalog.says('endEvents', String(event.value).toLowerCase());
  if (!enclosingClass(fn)) return true;
  const slot = 'place' in effect && effect.place.kind === 'member' ? effect.place.name : undefined;
  const hook = call?.kind === 'call' && /^on[A-Z]/.test(call.name) ? call.name : slot;
  if (hook !== undefined)
    return unit.program.catalog.says('endEvents', hook.replace(/^on(Did|Will)?/, '').toLowerCase());
  return isPurposeOf(unit, fn, release);
}

/** An owner's end may emit its own events, except those that are seen to be emitted elsewhere only. */
function mayBeEmittedAtEnd(unit: Unit, { acquisition: { source, listener, event } }: AcquireEffect): boolean {
  if (source?.kind !== 'self' || listener?.ignoresRepeats) return false;
  const emissions = callsNamed(unit, unit.program.catalog.words('triggers')).filter(
    ({ receiver, args: [name] }) =>
      receiver?.key === source.key && event?.kind === 'constant' && name?.key === event.key,
  );
  return emissions.length === 0 || emissions.some(({ fn }) => runsAtEnd(unit, fn));
}

/** A callback whose caller is known to drop what it returns. */
function isResultIgnored(unit: Unit, fn: FunctionFacts): boolean {
  const triggers = triggersOf(unit, fn);
  const ignores = (it: Trigger): boolean =>
    it.kind === 'scope'
      ? it.scope.returnsCleanup === false
      : it.kind === 'callback' && it.effect.acquisition.model !== undefined;
  return triggers.length > 0 && triggers.every(ignores);
}

/** A release that runs when a scope's callback is called for the last time, with nothing. */
function isOnEmptying(unit: Unit, release: Effect): boolean {
  const { fn } = release;
  const scope = scopeRunning(unit, fn);
  const parameter = fn.parameters[scope?.emptiedParameter ?? -1];
  if (!parameter || (scope?.returnsCleanup && fn.returns.some(({ kind }) => kind === 'function'))) return false;
  const { key } = variableValue(parameter);
  return isPossible(mapAtoms(release.when, (it) => (it.role === 'truthy' && it.subjects[0]?.key === key ? false : it)));
}

function occasionOf(
  unit: Unit,
  root: Trigger,
  effect: AcquireEffect,
  began: readonly string[],
  release: Effect,
): Occasion | undefined {
  const { program } = unit;
  switch (root.kind) {
    case 'end':
      return { kind: 'end', end: closureEnd('the cleanup', root.fn), fn: root.fn };
    case 'handed':
      return {
        kind: 'end',
        end: closureEnd(`the cleanup given to ${program.quote(root.effect.at).split('(')[0]}()`, root.fn),
        fn: root.fn,
      };
    case 'returned':
      // What an async effect returns is in a promise that nobody reads.
      if (root.by.isAsync && scopeRunning(unit, root.by)) return undefined;
      if (root.via === undefined && isResultIgnored(unit, root.by)) return undefined;
      // What a hook starts by itself, it must end by itself.
      if (
        root.via !== undefined &&
        componentOf(program, root.by) &&
        rootsOf(unit, effect.fn).some((it) => it.kind === 'scope')
      )
        return { kind: 'request', fn: root.fn };
      if (!isWithin(effect.fn, root.by)) {
        const mayBeDisposer =
          !enclosingClass(root.fn) || (root.via === undefined && isPurposeOf(unit, root.fn, release));
        return mayBeDisposer ? { kind: 'unknown', effect: root.fn } : { kind: 'request', fn: root.fn };
      }
      return {
        kind: 'end',
        end: closureEnd(root.via === undefined ? 'the returned disposer' : `${root.via}()`, root.fn),
        fn: root.fn,
      };
    case 'entry': {
      const end = endByEntry(unit, root, began);
      if (end) return { kind: 'end', end, fn: root.fn };
      const isPrivate = root.class?.members.get(root.name)?.isPublic === false || root.name === 'constructor';
      return isPrivate || began.includes(root.name) || root.fn.form === 'module'
        ? undefined
        : { kind: 'request', fn: root.fn };
    }
    case 'callback': {
      const { acquisition } = root.effect;
      const isOwn = root.effect.origin === effect.origin;
      const name =
        acquisition.family === 'timer'
          ? acquisition.kind
          : (acquisition.label ?? (acquisition.sourceAt ? program.quote(acquisition.sourceAt) : acquisition.kind));
      if (!isOwn && isEndEvent(unit, root.effect)) {
        return {
          kind: 'end',
          end: { name: `the ${name} handler`, at: root.effect.at, inherited: false },
          fn: undefined,
        };
      }
      // An end may put a release off until the current work is done.
      const isPutOff =
        acquisition.family === 'timer' &&
        acquisition.once &&
        !isOwn &&
        release.fn !== root.effect.fn &&
        isWithin(release.fn, root.effect.fn);
      if (isPutOff && runsAtEnd(unit, root.effect.fn))
        return occasionsOf(unit, root.effect, effect).find(({ kind }) => kind === 'end');
      if (!isOwn && mayBeEmittedAtEnd(unit, root.effect)) return { kind: 'unknown', effect: root.effect };
      const isFollowUp =
        acquisition.family === 'timer' &&
        acquisition.once &&
        !isOwn &&
        root.effect.fn === effect.fn &&
        triggersOf(unit, release.fn).includes(root);
      return isFollowUp ? { kind: 'later' } : { kind: 'event', name, isOwn };
    }
    case 'later':
      // A release deep in what a continuation calls, or in a method that it happens to reach, is not its purpose.
      if (
        enclosingClass(release.fn) &&
        (!triggersOf(unit, release.fn).includes(root) || !isPurposeOf(unit, release.fn, release))
      )
        return undefined;
      return isWithin(root.effect.fn, effect.fn) || isWithin(effect.fn, root.effect.fn) ? { kind: 'later' } : undefined;
    case 'escape':
      return mayBeCleanup(unit, root, release)
        ? { kind: 'unknown', effect: root.effect }
        : { kind: 'event', name: program.quote(root.effect.at).split('(')[0] ?? '', isOwn: false };
    case 'render':
    case 'scope':
      return { kind: 'event', name: nameOfFunction(program, root.effect.fn), isOwn: false };
    default:
      return undefined;
  }
}

/** It is in a function with no name of its own to be called by, such as one that is assigned to a property. */
function isKeptOutOfSight(unit: Unit, fn: FunctionFacts, acquiring: FunctionFacts): boolean {
  if (isWithin(acquiring, fn) || !fn.parent) return false;
  return (
    (fn.form === 'function' && !fn.variable && !fn.class && triggersOf(unit, fn).length === 0) ||
    isKeptOutOfSight(unit, fn.parent, acquiring)
  );
}

export function isDeadHook(program: Program, fn: FunctionFacts): boolean {
  const of = classOfMethod(program, fn);
  return of !== undefined && isAmong(fn.name, lifecycleOf(program, of)?.deadHooks);
}

export function occasionsOf(unit: Unit, release: Effect, effect: AcquireEffect): Occasion[] {
  if (isOnEmptying(unit, release))
    return [{ kind: 'end', end: closureEnd('the last call', release.fn), fn: undefined }];
  const began = entryNames(unit, effect.fn);
  const roots = rootsOf(unit, release.fn).filter((root) => !('fn' in root && isDeadHook(unit.program, root.fn)));
  if (roots.length === 0 && isKeptOutOfSight(unit, release.fn, effect.fn))
    return [{ kind: 'unknown', effect: release }];
  // The code that leads to the acquisition also leads to a release just before it, which says nothing about afterwards.
  const shared = new Set<Trigger>(rootsOf(unit, effect.fn).filter((root) => root.kind !== 'callback'));
  const isBefore = release.fn === effect.fn && isPossible(and(release.when, effect.when));
  return roots.flatMap((root) => {
    const occasion = occasionOf(unit, root, effect, began, release);
    return occasion && (!shared.has(root) || (occasion.kind === 'end' && !isBefore)) ? [occasion] : [];
  });
}

/** Whether a function runs when the object or scope around it ends. */
export const runsAtEnd = unitMemo((unit, fn: FunctionFacts): boolean =>
  rootsOf(unit, fn).some((root) => {
    if (root.kind === 'entry') return endByEntry(unit, root, []) !== undefined;
    if (root.kind === 'returned') return root.fn.requiredParameters === 0;
    return root.kind === 'end' || root.kind === 'handed';
  }),
);

/** The end that ought to release what `effect` acquires. */
export function expectedEnd(unit: Unit, { owner, class: of }: OwnerFacts, effect: AcquireEffect): End | undefined {
  const began = entryNames(unit, effect.fn);
  const pairs = of ? teardownsOf(unit.program, of).pairs : [];
  const paired = pairs.find((pair) => pair.begin?.some((name) => began.includes(name)))?.end;
  return owner.ends.find(({ method }) => isAmong(method, paired)) ?? owner.ends[0];
}
