import { countOf } from '../../census/census.ts';
import type { FunctionFacts } from '../../facts/facts.ts';
import { contains, type Span } from '../../facts/span.ts';
import { and, anyOf, atomsOf, granting, implies, isPossible, not } from '../../flow/effects/conditions.ts';
import { isDirect, type StoreEffect } from '../../flow/effects/effects.ts';
import { calleeOf } from '../../flow/queries.ts';
import { functionsOf, isFresh } from '../../flow/trails/callbacks.ts';
import { isAbout } from '../../flow/trails/paths.ts';
import { releasesOf } from '../../flow/trails/releases.ts';
import { mayAlias } from '../../flow/trails/trail.ts';
import { nameOfFunction, nameOfValue } from '../../flow/values/names.ts';
import {
  fieldOf,
  GLOBAL_OBJECT,
  isWithin,
  parameterOf,
  prefixesOf,
  rootOf,
  scopeOf,
  type Value,
} from '../../flow/values/values.ts';
import { countOfOwner } from '../owners/permanence.ts';
import type { Judgement } from './case.ts';
import { repetitionOf, type Repetition } from './repetition.ts';

function assignmentsTo({ unit }: Judgement, value: Value): StoreEffect[] {
  const stores = prefixesOf(value)
    .flatMap((prefix) => unit.flowsInto.get(prefix.key) ?? [])
    .flatMap(({ store }) => store ?? []);
  return stores.filter(
    ({ fn, assignment }) => fn.class?.initialiser !== fn && fn.form !== 'module' && assignment?.declares !== true,
  );
}

/** Whether a source or event may be another one on the next run. */
export function varies(it: Judgement, value: Value): boolean {
  const { unit, effect } = it;
  const { catalog } = unit.program;
  const call = prefixesOf(value).find((prefix) => prefix.kind === 'result');
  if (call) {
    const isOperator = catalog.streams.matching(calleeOf(unit.program, call.site).identity).length > 0;
    if (call.args.length > 0 && !isOperator && isWithin(call.site.scope, effect.fn)) return true;
    return (
      varies(it, call.callee) || call.args.some((argument) => argument.kind !== 'function' && varies(it, argument))
    );
  }
  const root = rootOf(value);
  if (root.kind === 'unknown' || prefixesOf(value).some((prefix) => prefix.kind === 'element')) return true;
  if (assignmentsTo(it, value).some(({ fn }) => fn === effect.fn || !catalog.says('initialisers', fn.name)))
    return true;
  const at = root.kind === 'variable' ? root.variable.at : 'site' in root ? root.site : undefined;
  if (effect.loop) return at !== undefined && contains(effect.loop, at);
  return isWithin(scopeOf(value), effect.fn);
}

/** Each round of the loop, or run of the handler, makes or names a source of its own. */
function isMadeWithin(source: Value, round: Span): boolean {
  return prefixesOf(source).some((it) => {
    const at = it.kind === 'variable' ? it.variable.at : 'site' in it ? it.site : undefined;
    return (
      at !== undefined &&
      contains(round, at) &&
      (it.kind !== 'result' ||
        it.args.some(
          ({ kind }) => kind !== 'constant' && kind !== 'function' && kind !== 'result' && kind !== 'global',
        ))
    );
  });
}

/** The function makes its source only if there is none yet, so it expects to run again, and registers regardless. */
function expectsReentry(it: Judgement, source: Value): Repetition | undefined {
  const { unit, effect } = it;
  const field = fieldOf(source.kind === 'result' ? source.callee : source);
  const isField = (value: Value): boolean => field !== undefined && value.depth === 1 && fieldOf(value) === field;
  const creation = unit.effectsIn(effect.fn).find((other) => {
    const [test, ...more] =
      other.order < effect.order && (other.kind === 'call' || other.kind === 'store') ? atomsOf(other.when) : [];
    return (
      test?.role === 'truthy' && more.length === 0 && test.subjects.every(isField) && implies(other.when, not(test))
    );
  });
  const isRegardless = !atomsOf(effect.when).some((atom) => isAbout(atom, isField));
  return creation && isRegardless
    ? { at: creation.at, text: `\`this.${field}\` is made once and then used again` }
    : undefined;
}

function canPileUp({ effect, custody, occasions, releases, verdict, stream, keptAlive, source }: Judgement): boolean {
  const { listener, once, callback, family, model } = effect.acquisition;
  if (
    !callback ||
    once ||
    listener?.slot ||
    model?.startedByCall ||
    (family === 'timer' && verdict !== 'permanent') ||
    verdict === 'transferred' ||
    stream?.until
  )
    return false;
  if (listener?.ignoresRepeats && !isFresh(effect)) return false;
  const lasting = custody.keeps.filter(({ place }) => releases.length > 0 || !isWithin(scopeOf(place), effect.fn));
  if (!listener && [lasting, custody.handOvers, custody.returns, custody.escapes].some((list) => list.length > 0))
    return false;
  if ((verdict === 'unknown' && releases.length > 0) || (keptAlive !== 'yes' && model?.stream && !source)) return false;
  // One listener for each item of a loop is one each, however alike their source.
  if (
    effect.loop &&
    callback.kind === 'function' &&
    (verdict === 'released' || (callback.fn.captures.size > 0 && verdict !== 'leaked'))
  )
    return false;
  // Each run listens for the end of what it serves, such as a connection, and removes its own then.
  const endsWithItsRun = occasions.some(
    ({ occasion }) => occasion.kind === 'end' && !occasion.fn && contains(effect.fn.extent, occasion.end.at),
  );
  return (
    !endsWithItsRun &&
    occasions.every(({ occasion }) => occasion.kind === 'end') &&
    !releases.some((it) => it.fn === effect.fn && it.order > effect.order)
  );
}

/** A named closure over one call's variables, which that call puts on its object's emitter and nothing takes off. */
function isForOneCall({ effect, releases }: Judgement, method: FunctionFacts): boolean {
  const { callback, listener, source } = effect.acquisition;
  if (!listener || releases.length > 0 || callback?.kind !== 'function' || source?.kind !== 'self') return false;
  const { variable, captures } = callback.fn;
  return variable?.scope === method && [...captures].some(({ scope }) => scope === method);
}

/** A call sets some work going, with a cleanup of its own. One of its listeners runs that cleanup, and is not in it. */
function missedByCleanup({ unit, effect, releases }: Judgement): Repetition | undefined {
  const { callback, listener, source } = effect.acquisition;
  if (!listener || releases.length > 0 || !isFresh(effect) || !source || rootOf(source).kind !== 'self')
    return undefined;
  const called = functionsOf(unit, callback)
    .flatMap(unit.effectsIn)
    .flatMap((it) => (it.kind === 'call' && isDirect(it) ? it.frames.map(({ fn }) => fn) : []));
  const siblings = unit.effectsIn(effect.fn).filter((it) => it.kind === 'acquire' && it !== effect);
  const cleanup = called.find(
    (fn) =>
      fn.parent === effect.fn &&
      !fn.class &&
      siblings.some((it) => it.kind === 'acquire' && releasesOf(unit, it).some((release) => release.fn === fn)),
  );
  return cleanup && effect.fn.class?.initialiser !== effect.fn
    ? {
        at: cleanup.at,
        text: `\`${nameOfFunction(unit.program, cleanup)}\` ends the rest of the call's work, but not this`,
      }
    : undefined;
}

/** A method that anyone may call adds a new closure to a part that the object has had since it was made. */
function redoneOnOwnSource(it: Judgement, source: Value, repetition: Repetition | undefined): Repetition | undefined {
  const isOwnPart = it.lifetime === 'owned' && fieldOf(source) !== undefined && assignmentsTo(it, source).length === 0;
  const method = repetition?.onRequest;
  return method &&
    isOwnPart &&
    isFresh(it.effect) &&
    !it.owner.lifecycle &&
    countOf(it.unit.program, method).frequency === 'repeatedly' &&
    countOfOwner(it.unit.program, it.owner).frequency !== 'repeatedly'
    ? repetition
    : undefined;
}

/** A registration that is made again on the same source while the earlier ones stay. */
export function repeatedRegistration(it: Judgement): Judgement | undefined {
  const { family, event, source = family === 'timer' ? GLOBAL_OBJECT : undefined } = it.effect.acquisition;
  if (!source || !canPileUp(it)) return undefined;
  const repetition = repetitionOf(it, it.effect, it.owner.fn);
  const isSame =
    repetition &&
    (!repetition.onRequest || isForOneCall(it, repetition.onRequest)) &&
    !varies(it, source) &&
    !isMadeWithin(source, repetition.at) &&
    !(event && varies(it, event));
  const isLeft = it.releases.length === 0 && !(event && varies(it, event));
  const shown = isSame ? repetition : isLeft ? missedByCleanup(it) : undefined;
  const step =
    shown ?? (isLeft ? (expectsReentry(it, source) ?? redoneOnOwnSource(it, source, repetition)) : undefined);
  const leak =
    step &&
    ({
      cause: 'repeated',
      step,
      isShown: shown !== undefined && (!shown.isDoubtful || it.leak !== undefined),
    } as const);
  return leak && { ...it, verdict: 'leaked', reason: 'It is added again each time, and the earlier ones stay.', leak };
}

/** A setter that moves on to a new source, on some path without taking the listener off the old one. */
export function abandonedSource(it: Judgement): Judgement | undefined {
  const { unit, effect, releases, lifetime } = it;
  const { listener, source, once } = effect.acquisition;
  const isReplacer = effect.fn.form === 'setter' || /^set[A-Z]/.test(effect.fn.name ?? '');
  if (!listener || listener.slot || once || !source || lifetime !== 'borrowed' || !isReplacer || releases.length === 0)
    return undefined;
  const switched = unit.effectsIn(effect.fn).find((other): other is StoreEffect => {
    if (
      other.kind !== 'store' ||
      !isDirect(other) ||
      other.value.kind === 'constant' ||
      fieldOf(other.place) === undefined
    )
      return false;
    return (
      other.place.depth === 1 &&
      isPossible(and(other.when, effect.when)) &&
      prefixesOf(source).some((whole) => mayAlias(unit, whole, other.place))
    );
  });
  if (!switched) return undefined;
  const isOld = (value: Value): boolean => value.key === switched.place.key;
  const removed = anyOf(releases.filter((release) => release.fn === effect.fn).map((release) => release.when));
  const isGuarded = atomsOf(switched.when).some(
    (atom) => atom.role === 'truthy' && isAbout(atom, isOld) && implies(switched.when, not(atom)),
  );
  const isSkipped = isPossible(
    and(
      switched.when,
      not(
        granting(
          removed,
          (atom) =>
            atom.role !== 'truthy' || !atom.subjects.some((subject) => parameterOf(subject, effect.fn) !== undefined),
        ),
      ),
    ),
  );
  if (isGuarded || !isSkipped) return undefined;
  const step = {
    at: switched.at,
    text: `it stays on the old \`${nameOfValue(unit.program, switched.place)}\` when that is replaced`,
  };
  return {
    ...it,
    verdict: 'leaked',
    reason: 'It stays on a source that has been replaced.',
    leak: { cause: 'elsewhere', step },
  };
}
