import { atomsOf, implies, not } from '../../flow/effects/conditions.ts';
import type { AcquireEffect, Effect, ExitEffect } from '../../flow/effects/effects.ts';
import { isLifted } from '../../flow/summaries/exports.ts';
import { exitPassing } from '../../flow/trails/paths.ts';
import { releaseOf, releasesOf } from '../../flow/trails/releases.ts';
import { follow } from '../../flow/trails/trail.ts';
import { scopeRunning, triggersOf } from '../../flow/trails/triggers.ts';
import type { Unit } from '../../flow/trails/unit.ts';
import { nameOfFunction } from '../../flow/values/names.ts';
import { functionValue, placeIn, rootOf, variableValue, type Value } from '../../flow/values/values.ts';
import { custodyOf, type Custody } from '../owners/custody.ts';
import { occasionsOf, runsAtEnd } from '../owners/ends.ts';
import { isExecutor } from '../owners/owners.ts';
import { ownerOfResource } from '../owners/placement.ts';
import { isResource, type Case, type Judgement, type Outcome } from './case.ts';
import { testSkipping } from './guards.ts';
import { holdFor } from './holds.ts';
import { judgeLeftover } from './leftovers.ts';
import { keyChanged, mismatchOf } from './mismatches.ts';
import { skipped } from './outcomes.ts';
import { releasedAfterReplacement, skippedOnFailure } from './ways-out.ts';

const NO_CUSTODY: Custody = { handOvers: [], returns: [], escapes: [], keeps: [], places: [] };

function skippedBy(it: Case, exit: ExitEffect, release: Effect): Outcome {
  return { ...skipped(it, { at: exit.at, text: EXIT_TEXTS[exit.how] }, release), exit };
}

function releasedAtEnd(it: Case): Outcome | undefined {
  const { unit, effect, trail } = it;
  const ends = it.occasions.flatMap(({ release, occasion }) =>
    occasion.kind === 'end' ? [{ release, ...occasion }] : [],
  );
  const [first] = ends;
  if (!first) return undefined;
  // Only the copy of a release in the end's own effects carries all the tests on the way to it.
  const direct = ends.filter(({ release, fn }) => release.fn === fn);
  const isComplete = ends.every(({ fn }) => direct.some((end) => end.fn === fn));
  const tests =
    isComplete && it.keptAlive === 'yes' && !effect.acquisition.once
      ? [...new Set(direct.map(({ fn }) => fn))].map((fn) =>
          testSkipping(
            unit,
            effect,
            direct.filter((end) => end.fn === fn).map((end) => end.release),
            trail,
          ),
        )
      : [];
  const [test] = tests;
  if (test && tests.every(Boolean)) {
    const text = `\`${first.end.name}\` skips the release, depending on \`${unit.program.quote(test.at)}\``;
    const outcome = skipped(it, { at: test.at, text }, first.release);
    return { ...outcome, end: first.end, endsWithOwner: true };
  }
  // A disposer ends nothing on a path that does not return it.
  const returns = ends.map(({ fn }) =>
    fn
      ? follow(unit, functionValue(fn))
          .returns.map(({ exit }) => exit)
          .filter((exit) => exit.fn === effect.fn)
      : [],
  );
  const isOnlyReturned =
    it.keptAlive === 'yes' &&
    !effect.acquisition.once &&
    returns.every((exits) => exits.length > 0) &&
    it.releases.every((release) => release.fn !== effect.fn);
  const exit = isOnlyReturned ? exitPassing(unit, effect, returns.flat(), trail, ['return', 'end']) : undefined;
  if (exit) return skippedBy(it, exit, first.release);
  return { verdict: 'released', reason: `\`${first.end.name}\` releases it.`, end: first.end, endsWithOwner: true };
}

const EXIT_TEXTS = {
  return: 'this `return` leaves first',
  throw: 'this `throw` leaves first',
  reject: 'a rejection here leaves first',
  end: 'a path gets here without it',
} as const;

/** `const old = this.url; this.url = make(); revoke(old)` releases the one before. */
function isOfOldValue(release: Effect, { at }: AcquireEffect): boolean {
  const { callee, args } = (release.kind === 'call' && release.site) || { args: [] };
  return [callee?.kind === 'member' ? callee.object : callee, args[0]].some((operand) => {
    const variable = operand?.kind === 'name' ? operand.variable : undefined;
    const initial = variable?.initial?.kind === 'logical' ? variable.initial.left : variable?.initial;
    const isDestructured = initial?.kind === 'member' && initial.object.kind === 'name' && initial.object.name === '';
    return !isDestructured && variable?.reassigned === false && initial?.kind === 'member' && initial.end < at.start;
  });
}

/** The acquiring function releases it, or passes it on. */
function settledLocally(it: Case): Outcome | undefined {
  const { unit, effect, custody, trail } = it;
  const isAfter = (other: Effect): boolean =>
    other.fn === effect.fn && (other.order > effect.order || other.finalizes !== undefined);
  // `if (on) add(); else remove()` is a switch, and the release belongs to another call.
  const isOtherBranch = (other: Effect): boolean => implies(effect.when, not(other.when));
  const releases = it.releases.filter(
    (other) => isAfter(other) && !isOfOldValue(other, effect) && !isOtherBranch(other),
  );
  const [release] = releases;
  if (!release) return undefined;
  const passes = [...custody.handOvers.map((handOver) => handOver.effect), ...custody.returns, ...custody.escapes];
  const outer = custody.keeps.filter(({ place }) => place.kind !== 'variable' || place.variable.scope !== effect.fn);
  const exit = exitPassing(unit, effect, [...releases, ...[...passes, ...outer].filter(isAfter)], trail, [
    'return',
    'throw',
    'reject',
    'end',
  ]);
  const name = nameOfFunction(unit.program, effect.fn);
  const isOnlyLocal =
    it.releases.every(
      (other) =>
        other.fn === effect.fn ||
        (other.fn.parent === effect.fn && triggersOf(unit, other.fn).every(({ kind }) => kind === 'call')),
    ) && passes.every(isAfter);
  const isAlways = !exit && exitPassing(unit, effect, releases, trail, ['return', 'end']) === undefined;
  if (isAlways) return { verdict: 'released', reason: `\`${name}\` releases it before it returns.` };
  if (!exit || !isOnlyLocal || it.keptAlive !== 'yes') return undefined;
  const isLate = release.order > exit.order || exit.how === 'end';
  // A promise that is only waited for, such as a signal of an end, is not known to fail.
  if (effect.acquisition.byUse && exit.expr?.kind === 'await' && exit.expr.operand.kind !== 'call') return undefined;
  if (exit.how === 'reject' && (passes.length > 0 || outer.length > 0)) return undefined;
  return isLate || exit.how !== 'reject' ? skippedBy(it, exit, release) : undefined;
}

function passedOn(it: Case): Outcome | undefined {
  const { unit, effect, custody, trail } = it;
  const { program } = unit;
  const cleanup = trail?.returns.find(
    ({ exit, via }) => via === undefined && scopeRunning(unit, exit.fn)?.returnsCleanup,
  );
  const isCallable =
    releaseOf(unit, effect.acquisition).call === true &&
    !(effect.acquisition.listener && !it.effect.acquisition.handle);
  if (isCallable && (cleanup ?? trail?.defers.some((defer) => defer.until === 'end'))) {
    return { verdict: 'released', reason: 'It is the cleanup.', endsWithOwner: true };
  }
  const [handOver] = custody.handOvers;
  const [first] = [...custody.handOvers.map((other) => other.effect), ...custody.returns];
  if (!first) return undefined;
  const covers = [
    ...custody.handOvers.map((other) => other.effect),
    ...custody.returns,
    ...custody.escapes,
    ...it.releases,
    ...custody.keeps.filter(({ place }) => rootOf(place).kind === 'self'),
  ];
  const isLocal =
    covers.every((cover) => cover.fn === effect.fn) &&
    it.keptAlive === 'yes' &&
    !it.byType &&
    !effect.acquisition.listener;
  const exit = isLocal ? exitPassing(unit, effect, covers, trail, ['return', 'throw']) : undefined;
  if (exit && exit.order < first.order) return skippedBy(it, exit, first);
  if (!handOver) return { verdict: 'transferred', reason: 'It is returned, so the caller owns it.' };
  const to = program.quote(handOver.effect.at).split(/\(| = /)[0];
  const isOwn = handOver.holder !== undefined && rootOf(handOver.holder).kind === 'self';
  return { verdict: 'transferred', reason: `It is handed to \`${to}\`, which releases it.`, endsWithOwner: isOwn };
}

/** `source.on(…).unsubscribe` is taken off the handle, and goes on in its place. */
function passedOnByDisposer({ unit, effect, trail }: Case): Outcome | undefined {
  const { methods = [] } = releaseOf(unit, effect.acquisition);
  const disposers = trail?.holders.flatMap((holder) => methods.map((name) => placeIn(holder, name))) ?? [];
  const isGiven = (disposer: Value): boolean =>
    unit.flowsFrom.has(disposer.key) ||
    unit
      .on(disposer)
      .some(
        (it) =>
          it.kind !== 'call' &&
          it.kind !== 'mention' &&
          (it.kind !== 'exit' || !runsAtEnd(unit, it.fn) || it.fn === effect.fn),
      );
  return disposers.some(isGiven)
    ? { verdict: 'transferred', reason: 'The function that releases it is passed on.' }
    : undefined;
}

/** The one callback that releases it has a branch, such as for an error, that returns first. */
function skippedInCallback(it: Case): Outcome | undefined {
  const { unit, effect, releases, trail } = it;
  const [release] = releases;
  if (
    !release ||
    it.keptAlive !== 'yes' ||
    effect.acquisition.once ||
    release.fn.parent !== effect.fn ||
    release.fn.name !== undefined
  )
    return undefined;
  const isContinuation = triggersOf(unit, release.fn).every(
    (trigger) => trigger.kind === 'escape' || trigger.kind === 'later',
  );
  if (!isContinuation || releases.some((other) => other.fn !== release.fn) || it.custody.escapes.length > 0)
    return undefined;
  const exit = exitPassing(unit, { ...release, when: true, order: 0 }, releases, trail, ['return']);
  const [failure] = release.fn.parameters;
  const isErrorBranch =
    exit && atomsOf(exit.when).some((atom) => failure && atom.subjects[0]?.key === variableValue(failure).key);
  return exit && isErrorBranch ? skippedBy(it, exit, release) : undefined;
}

function releasedLater({ unit, effect, occasions, releases }: Case): Outcome | undefined {
  // `await new Promise((resolve) => server.close(resolve))`, further on in the same function.
  const isInLaterPromise = ({ fn }: Effect): boolean =>
    fn.parent === effect.fn && fn.extent.start > effect.at.end && isExecutor(unit.program, fn);
  const isLater = occasions.some(({ occasion }) => occasion.kind === 'later') || releases.some(isInLaterPromise);
  return isLater
    ? { verdict: 'released', reason: 'It is released when the work that it was made for is done.' }
    : undefined;
}

export function reachVerdict(unit: Unit, effect: AcquireEffect): Judgement | undefined {
  if (!isResource(unit.program, effect)) return undefined;
  const acquired = effect.acquisition;
  const trail = acquired.handle && follow(unit, acquired.handle);
  const releases = releasesOf(unit, effect);
  const custody = trail ? custodyOf(unit, trail, releaseOf(unit, acquired), effect.fn) : NO_CUSTODY;
  const occasions = releases.flatMap((release) =>
    occasionsOf(unit, release, effect).map((occasion) => ({ release, occasion })),
  );
  const owner = ownerOfResource(unit, effect, custody);
  const it: Case = { ...holdFor(unit, effect, owner), unit, effect, owner, trail, custody, releases, occasions };
  if (isLifted(unit.program, effect, unit.effectsIn(effect.fn))) {
    return { ...it, verdict: 'transferred', reason: 'It is made for the caller, who owns it.' };
  }
  const outcome =
    keyChanged(it) ??
    releasedAfterReplacement(it) ??
    skippedOnFailure(it) ??
    releasedAtEnd(it) ??
    settledLocally(it) ??
    passedOn(it) ??
    passedOnByDisposer(it) ??
    skippedInCallback(it) ??
    releasedLater(it) ??
    mismatchOf(it) ??
    judgeLeftover(it);
  return { ...it, ...outcome };
}
