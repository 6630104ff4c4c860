// Work that can end in several ways must release on each of them.
import { and, anyOf, atomsOf, granting, implies, isPossible } from '../../flow/effects/conditions.ts';
import { isDirect, type Effect, type Moment } from '../../flow/effects/effects.ts';
import { functionsOf } from '../../flow/trails/callbacks.ts';
import { isAbout } from '../../flow/trails/paths.ts';
import { isEndEvent, rootsOf, triggersOf, type Trigger } from '../../flow/trails/triggers.ts';
import { functionsUnder } from '../../flow/trails/unit.ts';
import { isWithin, parameterOf } from '../../flow/values/values.ts';
import { waysToRelease, type Case, type Outcome } from './case.ts';
import { mismatched, skipped } from './outcomes.ts';

function lasts({ effect: { acquisition }, keptAlive }: Case): boolean {
  return keptAlive !== 'no' && !acquisition.listener?.slot && (!acquisition.once || acquisition.family === 'timer');
}

/** It is released when an operation ends, but not by the handler for that operation's failure. */
export function skippedOnFailure(it: Case): Outcome | undefined {
  const { unit, effect, releases } = it;
  const handlers = releases.flatMap(({ fn }) => rootsOf(unit, fn));
  const [success, ...others] = handlers.flatMap((root) => (root.kind === 'callback' ? [root.effect] : []));
  const [release] = releases;
  const isOnlyOnSuccess =
    success !== undefined &&
    handlers.length === others.length + 1 &&
    [success, ...others].every(({ acquisition }) => unit.program.catalog.says('successEvents', acquisition.label));
  const operation = success?.acquisition.source;
  if (!release || !isOnlyOnSuccess || !operation || !lasts(it) || it.keptAlive !== 'yes') return undefined;
  if (effect.acquisition.once || effect.acquisition.source?.key === operation.key) return undefined;
  const failure = unit.acquisitions.find(
    ({ acquisition: { source, label }, fn }) =>
      fn === success.fn && source?.key === operation.key && unit.program.catalog.says('failureEvents', label),
  );
  return failure && skipped(it, { at: failure.at, text: 'a failure ends the work here' }, release);
}

/** The call that settles its promise on a path with no release, though other paths release it first. */
export function skippedOnSettling(it: Case): Outcome | undefined {
  const { unit, effect, releases, owner, trail } = it;
  const executor = owner.fn;
  const [release] = releases;
  if (owner.owner.kind !== 'promise' || !executor || !release || !lasts(it)) return undefined;
  const settlings = functionsUnder(executor)
    .flatMap(unit.effectsIn)
    .filter((call) => call.kind === 'call' && isDirect(call) && parameterOf(call.callee, executor) !== undefined);
  const isBeside = (other: Effect): boolean => settlings.some(({ fn }) => fn === other.fn);
  // A release that runs wherever the promise settles, as in `finally`, covers them all.
  if (!releases.every((other) => isBeside(other) || triggersOf(unit, other.fn).every(({ kind }) => kind === 'call')))
    return undefined;
  const ways = waysToRelease(it);
  const own = functionsOf(unit, effect.acquisition.callback);
  const isLive = ({ fn, order, when }: Effect): boolean =>
    fn === effect.fn
      ? order > effect.order && isPossible(and(when, effect.when))
      : !(effect.acquisition.once && own.includes(fn));
  const isReleased = ({ fn, when }: Moment): boolean => {
    const here = anyOf(ways.filter((other) => other.fn === fn).map((other) => other.when));
    const granted = granting(
      here,
      (atom) => atom.role === 'loop' || isAbout(atom, (value) => trail?.holds(value) ?? false),
    );
    return implies(when, granted);
  };
  const isCovered = (call: Effect): boolean =>
    isReleased(call) ||
    triggersOf(unit, call.fn).some(
      (by) =>
        by.kind === 'call' ||
        (by.kind === 'later' && isReleased(by.effect)) ||
        (by.kind === 'callback' && isEndEvent(unit, by.effect)),
    );
  const missed = settlings.find((call) => isLive(call) && !isCovered(call));
  const isWaitingOnItself = it.keptAlive === 'unknown' && !(missed && own.includes(missed.fn));
  return missed && !isWaitingOnItself
    ? skipped(it, { at: missed.at, text: 'the promise settles here' }, release)
    : undefined;
}

/** `if (url) later(() => revoke(url)); url = make()` releases the new one, and never the old. */
export function releasedAfterReplacement(it: Case): Outcome | undefined {
  const { unit, effect, releases } = it;
  const readsAfresh = (release: Effect): boolean => {
    const { callee, args } = (release.kind === 'call' && release.site) || { args: [] };
    return [args[0] ?? (callee?.kind === 'member' ? callee.object : callee)].some(
      (operand) =>
        operand?.kind === 'member' ||
        (operand?.kind === 'name' &&
          operand.variable?.reassigned === true &&
          !isWithin(operand.variable.scope, effect.fn)),
    );
  };
  const isPutOffBefore = (by: Trigger): boolean =>
    (by.kind === 'later' ||
      (by.kind === 'callback' && by.effect.acquisition.family === 'timer' && by.effect.acquisition.once)) &&
    by.effect.fn === effect.fn &&
    by.effect.order < effect.order &&
    by.effect.awaits === effect.awaits &&
    atomsOf(by.effect.when).some((atom) => atom.role === 'truthy' && it.trail?.holds(atom.subjects[0])) &&
    isPossible(and(by.effect.when, effect.when));
  const late = releases.find(
    (release) =>
      release.fn.parent === effect.fn && readsAfresh(release) && triggersOf(unit, release.fn).some(isPutOffBefore),
  );
  const text = 'it runs after the new one has taken the place of the old';
  return late && mismatched(it, { at: late.at, text });
}
