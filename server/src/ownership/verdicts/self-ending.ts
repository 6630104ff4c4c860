import { contains, type Span } from '../../facts/span.ts';
import type { Effect } from '../../flow/effects/effects.ts';
import { firingsOf, signalOf } from '../../flow/trails/releases.ts';
import { follow } from '../../flow/trails/trail.ts';
import { isCertainEvent, triggersOf } from '../../flow/trails/triggers.ts';
import { parameterOf, type Value } from '../../flow/values/values.ts';
import { isGuardedByFlag } from '../owners/end-flags.ts';
import { runsAtEnd } from '../owners/ends.ts';
import { lifetimeOf } from '../queries.ts';
import type { Case, Outcome } from './case.ts';
import { bounded, endedWithOwner } from './outcomes.ts';
import { isLastingRoot } from './roots.ts';

/** A notifier or an abort controller ends it, unless it is the owner's own and the owner's end does not fire it. */
function byNotifier(it: Case, notifier: Value, at: Span, names: readonly string[]): Outcome | undefined {
  const { unit, effect, stream } = it;
  const firings = firingsOf(unit, notifier, names);
  const name = unit.program.quote(at);
  if (firings.some((call) => runsAtEnd(unit, call.fn))) return endedWithOwner(`The owner's end fires \`${name}\`.`);
  const { escapes, returns } = follow(unit, notifier);
  // An operator only listens to a notifier, but code that is given a controller may abort it.
  const staysHere =
    returns.length === 0 && (stream !== undefined || escapes.every(({ to }) => contains(effect.at, to)));
  const isOwn = staysHere && notifier.kind !== 'result' && lifetimeOf(unit, notifier) === 'owned';
  if (isOwn && (firings.length === 0 || !stream)) return undefined;
  return stream
    ? bounded(`It ends with \`${name}\`.`)
    : { verdict: 'transferred', reason: 'Whoever owns its abort signal ends it.' };
}

function bySignalOrOperator(it: Case): Outcome | undefined {
  const { unit, effect, stream } = it;
  const controller = signalOf(unit, effect.acquisition);
  if (controller) return byNotifier(it, controller, effect.at, ['abort']);
  if (!stream?.until || stream.resubscribes) return undefined;
  const { notifier, at } = stream.until;
  if (notifier) return byNotifier(it, notifier, at, unit.program.catalog.words('triggers'));
  return endedWithOwner(`\`${unit.program.quote(at)}\` ends it with its owner.`);
}

function isInActiveScope({ unit, effect, owner }: Case): boolean {
  // A directive's hooks have no scope, unless some function that wraps the directive gives them one.
  if (owner.lifecycle?.ownsFirstParameter && !owner.class?.passedTo) return false;
  const isScript = unit.program.factsOf(effect.at.file)?.component?.instance === effect.fn;
  const isLater = triggersOf(unit, effect.fn).some(
    ({ kind }) => kind === 'callback' || kind === 'later' || kind === 'render',
  );
  return !isLater && (effect.awaits === 0 || isScript);
}

/** A stream's producer that passes its own subscriber on to another stream. */
function isForSubscriber({ effect: { acquisition }, owner: { scope, fn } }: Case): boolean {
  const { model, callback } = acquisition;
  return Boolean(model?.stream && scope?.ownsParameters && fn && callback && parameterOf(callback, fn) === 0);
}

/** `error` beside `load` on the same source. */
function isFailureOfCertainEvent({ unit, effect }: Case): boolean {
  const { label, source } = effect.acquisition;
  const isTwin = (other: Effect): boolean =>
    other.kind === 'acquire' &&
    other.acquisition.source?.key === source?.key &&
    other.acquisition.label?.endsWith('load') === true;
  return label?.endsWith('error') === true && source?.kind !== 'global' && unit.effectsIn(effect.fn).some(isTwin);
}

/** What ends a resource without a release of its own. */
export function endsByItself(it: Case): Outcome | undefined {
  const { unit, effect, owner } = it;
  const { scoped, listener, thisArg } = effect.acquisition;
  if (it.keptAlive === 'no') return bounded(it.why);
  if (isLastingRoot(it)) return { verdict: 'permanent', reason: 'It is the root of an application.' };
  if (isForSubscriber(it)) return endedWithOwner('It ends with the subscriber that it is made for.');
  if (scoped && isInActiveScope(it)) return endedWithOwner('It ends with the scope that it is made in.');
  if (thisArg?.kind === 'self' && listener?.removeFor?.some((name) => owner.lifecycle?.baseCalls?.includes(name))) {
    return endedWithOwner('The base teardown disconnects it.');
  }
  if (isCertainEvent(unit, effect) && !(it.isPassing && listener?.slot)) return bounded('Its event fires once, soon.');
  if (!it.isPassing && isFailureOfCertainEvent(it)) return bounded('It waits for an outcome that comes once, soon.');
  if (it.isPassing && isGuardedByFlag(unit, effect)) return bounded('Its callback checks whether its owner has ended.');
  return bySignalOrOperator(it);
}
