import { isGuardedOnce } from '../../census/calls.ts';
import { countOf } from '../../census/census.ts';
import { isFresh } from '../../flow/trails/callbacks.ts';
import { isEndEvent } from '../../flow/trails/triggers.ts';
import { callsOf } from '../../flow/values/callers.ts';
import { valueOf } from '../../flow/values/evaluate.ts';
import { nameOfFunction } from '../../flow/values/names.ts';
import { isWithin, rootOf, scopeOf } from '../../flow/values/values.ts';
import { ownerOfCall } from '../owners/owners.ts';
import { isPermanent } from '../owners/permanence.ts';
import { usesOwner } from '../owners/placement.ts';
import type { Case, Outcome } from './case.ts';
import { waysToRelease } from './case.ts';
import { bounded, leaked, unknown } from './outcomes.ts';
import { judgeInPromise } from './promises.ts';
import { isReachedLive } from './repetition.ts';
import { endsByItself } from './self-ending.ts';
import { isForgottenSibling, siblingRemoval } from './siblings.ts';
import { outOfSight } from './sight.ts';
import { judgeTimer } from './timers.ts';

/** An object that one call makes for its own use. However seldom the call runs, the object ought to be released. */
export function isTemporary({ owner, effect, custody }: Case): boolean {
  return (
    owner.owner.kind === 'call' &&
    effect.acquisition.callback === undefined &&
    custody.keeps.every(({ place }) => rootOf(place).kind !== 'self')
  );
}

/** A server or socket that start-up code sets going, and listens to, is what the program is for. */
export function isService({ unit, effect, trail }: Case): boolean {
  const { model, class: of } = effect.acquisition;
  return (
    of !== undefined ||
    model?.startedBy !== undefined ||
    model?.standing === true ||
    unit.acquisitions.some(({ acquisition: { source } }) => trail?.holds(source))
  );
}

/** A name alone is no evidence, except that of a program's entry. */
function isStartUp({ unit, effect: { fn } }: Case): boolean {
  return fn.name === undefined || fn.name === 'main' || callsOf(unit.program, fn).length > 0;
}

/** A handler that makes an object on each run, and pins it to a longer-lived source through a new listener. */
function pinsNewObject({ unit: { program }, effect, keptAlive, releases, owner }: Case): boolean {
  const { callback, listener, once, source } = effect.acquisition;
  if (!listener || listener.slot || once || keptAlive !== 'yes' || releases.length > 0 || callback?.kind !== 'function')
    return false;
  const isMadeHere = [...callback.fn.captures].some(
    ({ scope, initial }) =>
      scope === effect.fn && initial?.kind === 'call' && initial.isNew && valueOf(program, initial).kind === 'made',
  );
  return (
    isMadeHere &&
    source !== undefined &&
    !isWithin(scopeOf(source), effect.fn) &&
    effect.fn !== owner.fn &&
    effect.fn.class?.form !== 'class' &&
    countOf(program, effect.fn).frequency !== 'once' &&
    effect.fn.parameters.length > 0
  );
}

function endsTheOneBefore(it: Case): boolean {
  const { effect } = it;
  return (
    waysToRelease(it).some(({ fn, order }) => fn === effect.fn && order < effect.order) && !isReachedLive(it, effect)
  );
}

/** An owner with no end is at fault only where something that lasts as long as the program holds on to it. */
function withoutEnd(it: Case): Outcome {
  const { unit, effect, owner, occasions, custody } = it;
  const { callback, listener, once } = effect.acquisition;
  if (occasions.some(({ occasion }) => occasion.kind === 'event') || (once && listener))
    return bounded('It is removed when its event fires.');
  if (effect.acquisition.byUse && it.releases.length > 0) return unknown('Its owner has no teardown.', effect.at);
  if (isTemporary(it)) return leaked(it);
  if (owner.owner.kind === 'call' && it.releases.length > 0 && endsTheOneBefore(it))
    return { verdict: 'permanent', reason: 'Each run releases the one before, and the last stays with the program.' };
  // A method takes the other listeners off their source, or moves them to a new one.
  const removal = isForgottenSibling(unit, effect) ? siblingRemoval(unit, effect) : undefined;
  if (removal && (removal.fn === effect.fn ? removal.order < effect.order : removal.fn.form === 'method'))
    return leaked(it);
  if (it.lifetime !== 'program')
    return unknown('Its owner has no teardown, and its source may not outlive it.', effect.at);
  if (it.byType && custody.keeps.length > 0) return unknown('Its owner has no teardown.', effect.at);
  if (listener?.ignoresRepeats && owner.fn && !isFresh(effect) && callback?.kind === 'function') {
    return { verdict: 'permanent', reason: 'Its callback is one function for the whole program.' };
  }
  return leaked(it);
}

function isKeptByOwner({ custody, effect, owner }: Case): boolean {
  const isLocal = custody.keeps.every(
    ({ place }) => place.kind === 'variable' && place.variable.scope === effect.fn && owner.fn !== effect.fn,
  );
  return !isLocal && owner.ending !== 'none';
}

/** Judges a resource that no end releases and that is not passed on. */
export function judgeLeftover(it: Case): Outcome {
  const { unit, effect, owner, occasions } = it;
  const { family, model, label } = effect.acquisition;
  const settled = endsByItself(it);
  if (settled) return settled;
  if (owner.owner.kind === 'promise') return judgeInPromise(it);
  if (owner.ending === 'none' && !owner.class && pinsNewObject(it))
    return leaked({ ...it, owner: ownerOfCall(unit.program, effect.fn) });
  if (
    ((!isTemporary(it) || (isService(it) && isStartUp(it))) && isPermanent(unit.program, owner)) ||
    isGuardedOnce(unit.program, effect)
  ) {
    return { verdict: 'permanent', reason: `\`${owner.owner.name}\` lives as long as the program.` };
  }
  const asTimer = family === 'timer' ? judgeTimer(it) : undefined;
  const judged = asTimer?.verdict === 'bounded' ? asTimer : (outOfSight(it) ?? asTimer);
  if (judged) return judged;
  const request = occasions.find(({ occasion }) => occasion.kind === 'request')?.occasion;
  if (request?.kind === 'request' && owner.ending !== 'firm') {
    return { verdict: 'released', reason: `\`${nameOfFunction(unit.program, request.fn)}\` releases it.` };
  }
  if (it.isPassing && (owner.ending !== 'firm' || !usesOwner(unit, effect, owner)))
    return bounded('It ends with its request.');
  if (it.keptAlive === 'unknown') return unknown('How long its source lives is not known.', effect.at);
  if (model?.transient && !isKeptByOwner(it)) return bounded('It ends by itself.');
  if (family === 'listener' && isEndEvent(unit, effect) && label !== 'abort' && it.lifetime !== 'program') {
    return bounded('It waits for the end of its source.');
  }
  return owner.ending === 'none' ? withoutEnd(it) : leaked(it);
}
