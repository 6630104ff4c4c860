import { firesOnce } from '../../census/functions.ts';
import type { FunctionFacts } from '../../facts/facts.ts';
import type { Step } from '../../facts/span.ts';
import {
  and,
  anyOf,
  atomsOf,
  granting,
  isPossible,
  mapAtoms,
  not,
  type Atom,
  type Condition,
} from '../../flow/effects/conditions.ts';
import type { Moment } from '../../flow/effects/effects.ts';
import { isAbout } from '../../flow/trails/paths.ts';
import { rootsOf, triggersOf, type Trigger } from '../../flow/trails/triggers.ts';
import { nameOfFunction } from '../../flow/values/names.ts';
import { isWithin, prefixesOf, type Value } from '../../flow/values/values.ts';
import { bare, isAmong } from '../../program/catalog.ts';
import { runsAtEnd } from '../owners/ends.ts';
import { ownersAround } from '../owners/owners.ts';
import { holdOn } from '../queries.ts';
import { waysToRelease, type Case, type Judgement } from './case.ts';

/** Why code runs more than once while what it acquired before is still there. */
export interface Repetition extends Step {
  /** The function that anyone may call again, where that is the only reason. */
  readonly onRequest?: FunctionFacts;
  /** Something on the way may well keep it from running twice. */
  readonly isDoubtful?: boolean;
}

/** Calls lead to an acquisition through a few helpers. */
const MAX_CALLERS = 4;

/** Whether a path reaches `moment` with the last resource still live: past no release, and no test that knows of it. */
export function isReachedLive(judgement: Case, moment: Moment): boolean {
  const { unit, trail, effect, releases } = judgement;
  const near = new Set([effect.fn, moment.fn, ...releases.map((release) => release.fn)]);
  const holding = new Set(trail?.holders.flatMap(prefixesOf).map((it) => it.key));
  const holds = (value: Value): boolean => holding.has(value.key);
  const isState = (value: Value): boolean => {
    const isSet = unit.flowsInto
      .get(value.key)
      ?.some(({ store }) => store && store.assignment?.declares !== true && near.has(store.fn));
    const isChanged = (): boolean =>
      unit.on(value).some((it) => near.has(it.fn) && (it.kind === 'drop' || (it.kind === 'call' && it.name !== 'has')));
    return isSet === true || (value.kind === 'member' && isChanged());
  };
  // A test of the handle before an `await` says nothing about what is there after it.
  const isCurrent = (atom: Atom): boolean => atom.awaits === moment.awaits;
  const knows = (atom: Atom): boolean =>
    atom.role === 'opaque' || (isAbout(atom, holds) ? isCurrent(atom) : isAbout(atom, isState));
  const whenLive = (condition: Condition): Condition =>
    mapAtoms(
      condition,
      (atom) => (atom.role === 'truthy' && isCurrent(atom) && trail?.holds(atom.subjects[0])) || atom,
    );
  // A disposer that is kept in a variable is called with no summary to say what it does.
  const disposals = waysToRelease(judgement).filter((it) => it.kind === 'call' && it.frames.length === 0);
  const before = [...releases, ...disposals].filter(
    (it) => it.fn === moment.fn && it.order < moment.order && it.awaits === moment.awaits,
  );
  const cleared = granting(whenLive(anyOf(before.map((it) => it.when))), (atom) => atom.role === 'loop' || knows(atom));
  const stopped = granting(not(whenLive(moment.when)), knows);
  return isPossible(and(not(stopped), not(cleared)));
}

/** A method whose name says that it begins something is called once for each end. */
function beginsSomething({ unit: { program } }: Judgement, fn: FunctionFacts): boolean {
  const name = bare(fn.name ?? '');
  const phases = [
    ...program.catalog.pairs,
    ...ownersAround(program, fn).flatMap((owner) => owner.lifecycle?.phases ?? []),
  ];
  return (
    name === 'constructor' ||
    program.catalog.says('initialisers', name) ||
    phases.some(({ begin }) => begin?.some((it) => name.startsWith(it)))
  );
}

function repetitionOfEntry(it: Judgement, fn: FunctionFacts): Repetition | undefined {
  const { program } = it.unit;
  const { name = '' } = fn;
  const updates = ownersAround(program, fn).find((owner) => owner.class)?.lifecycle?.updates;
  const step = { at: fn.at, text: `\`${nameOfFunction(program, fn)}\` can run again` };
  if (fn.form === 'setter' || isAmong(name, updates) || isAmong(fn.class?.within?.property, updates)) return step;
  const isPublic = fn.class
    ? fn.class.members.get(name)?.isPublic === true && !name.startsWith('_')
    : fn.variable?.exported === true;
  // A method that files things under a key is there to be called many times, whatever its name.
  const isKeyed = it.custody.places.some(({ key }) => key !== undefined);
  return isPublic && (isKeyed || !beginsSomething(it, fn)) && !runsAtEnd(it.unit, fn)
    ? { ...step, onRequest: fn }
    : undefined;
}

function isReleasedBetweenRuns({ unit, releases }: Judgement, hook: string | undefined): boolean {
  const hooks = hook === undefined ? [] : (unit.callsByName.get(hook) ?? []);
  return releases.some(({ fn }) =>
    rootsOf(unit, fn).some((root) => root.kind === 'end' && hooks.some(({ at }) => at === root.effect.at)),
  );
}

function repetitionBy(
  it: Judgement,
  trigger: Trigger,
  fn: FunctionFacts,
  within: FunctionFacts | undefined,
  depth: number,
): Repetition | undefined {
  switch (trigger.kind) {
    case 'entry':
      return repetitionOfEntry(it, fn);
    case 'call':
    case 'later':
      return repetitionOf(it, trigger.effect, within, depth + 1);
    case 'render':
      return { at: trigger.effect.at, text: 'this handler can run again' };
    case 'escape': {
      const { at, fn: by } = trigger.effect;
      const call = it.unit.effectsIn(by).find((other) => other.kind === 'call' && other.at === at);
      const isHandler = call?.kind === 'call' && it.unit.program.catalog.finds('changeHooks', call.name);
      return isHandler ? { at, text: `this runs on every \`${call.name}\`` } : undefined;
    }
    case 'returned':
      return beginsSomething(it, fn)
        ? undefined
        : { at: fn.at, text: `\`${fn.name ?? fn.wrappedAs ?? 'this function'}\` can be called again`, onRequest: fn };
    case 'scope': {
      const isCleaned = it.occasions.some(({ occasion }) => occasion.kind === 'end' && isWithin(occasion.fn, fn));
      return trigger.scope.repeats && !isCleaned && !isReleasedBetweenRuns(it, trigger.scope.endedBy)
        ? { at: trigger.effect.at, text: 'this runs again on updates' }
        : undefined;
    }
    case 'callback': {
      const { label, kind } = trigger.effect.acquisition;
      const isOnce = trigger.effect.origin === it.effect.origin || firesOnce(it.unit, trigger.effect);
      const isDoubtful =
        trigger.effect.acquisition.model?.stream === true && holdOn(it.unit, trigger.effect).keptAlive === 'unknown';
      return isOnce
        ? undefined
        : { at: trigger.effect.at, text: `this runs on every \`${label ?? kind}\``, isDoubtful };
    }
    default:
      return undefined;
  }
}

function nearestRepetition(
  it: Judgement,
  moment: Moment,
  within: FunctionFacts | undefined,
  depth: number,
): Repetition | undefined {
  const { fn, loop } = moment;
  if (loop)
    return {
      at: loop,
      text:
        loop.kind === 'loop' && loop.reactive ? 'this statement runs again on every change' : 'this loop runs it again',
    };
  if (fn === it.owner.fn && it.owner.lifecycle?.rerunsBody && it.owner.owner.kind === 'component')
    return { at: fn.at, text: 'this runs on every render' };
  if (fn === within || fn.form === 'module' || depth > MAX_CALLERS) return undefined;
  const found = triggersOf(it.unit, fn).flatMap((trigger) => repetitionBy(it, trigger, fn, within, depth) ?? []);
  const seen = found.filter((repetition) => !repetition.onRequest);
  return seen.find((repetition) => !repetition.isDoubtful) ?? seen[0] ?? found[0];
}

/** A test of something that changes may stand for whether it has run already. */
function dependsOnState({ unit }: Judgement, { when }: Moment): boolean {
  const changes = (value: Value): boolean =>
    value.kind === 'variable'
      ? value.variable.reassigned
      : (unit.flowsInto.get(value.key) ?? []).some(
          ({ store }) => store?.assignment?.declares === false && store.fn.class?.initialiser !== store.fn,
        );
  return atomsOf(when).some((atom) => atom.role !== 'loop' && isAbout(atom, changes));
}

/** What runs `moment` again, within one run of `within`, with the last resource still live. */
export function repetitionOf(
  it: Judgement,
  moment: Moment,
  within: FunctionFacts | undefined,
  depth = 0,
): Repetition | undefined {
  const repetition = isReachedLive(it, moment) ? nearestRepetition(it, moment, within, depth) : undefined;
  // A caller's loop usually goes over different things, or tries again after a failure.
  const isDoubtful =
    repetition &&
    (dependsOnState(it, moment) || (depth > 0 && (moment.loop !== undefined || atomsOf(moment.when).length > 0)));
  return isDoubtful ? { ...repetition, isDoubtful } : repetition;
}
