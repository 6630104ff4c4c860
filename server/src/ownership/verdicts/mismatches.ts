import type { FunctionFacts } from '../../facts/facts.ts';
import type { Step } from '../../facts/span.ts';
import type { Expr, MemberExpr } from '../../facts/syntax.ts';
import { isDirect, type AcquireEffect, type CallEffect } from '../../flow/effects/effects.ts';
import { callsNamed, disagreements, isGeneric, releasesOf, type Aspect } from '../../flow/trails/releases.ts';
import { mayAlias } from '../../flow/trails/trail.ts';
import { entryNames, triggersOf } from '../../flow/trails/triggers.ts';
import { unitMemo, type Unit } from '../../flow/trails/unit.ts';
import { valueOf } from '../../flow/values/evaluate.ts';
import { nameOfFunction, withArticle } from '../../flow/values/names.ts';
import { callbackPosition } from '../../flow/values/arguments.ts';
import { isWithin, type Value } from '../../flow/values/values.ts';
import type { ListenerModel } from '../../models/model.ts';
import { runsAtEnd } from '../owners/ends.ts';
import type { Case, Outcome } from './case.ts';
import { mismatched } from './outcomes.ts';

const matchedReleases = unitMemo(
  (unit, _: undefined) =>
    new Set(unit.acquisitions.flatMap((effect) => releasesOf(unit, effect).map((it) => it.origin))),
);

const addedAtEnd = unitMemo((unit, _: undefined) =>
  unit.acquisitions.filter(({ acquisition, fn }) => acquisition.listener && runsAtEnd(unit, fn)),
);

const unmatchedCalls = unitMemo((unit, name: string) =>
  callsNamed(unit, [name]).filter(({ origin }) => !matchedReleases(unit, undefined).has(origin)),
);

function explain(
  unit: Unit,
  { acquisition }: AcquireEffect,
  model: ListenerModel,
  call: CallEffect,
  aspect: Aspect,
): string {
  const { program } = unit;
  const position = callbackPosition(model, call.args);
  const removed = call.args[position];
  switch (aspect) {
    case 'source':
      return `the listener is on \`${acquisition.sourceAt ? program.quote(acquisition.sourceAt) : 'window'}\``;
    case 'event':
      return `the listener is for \`${acquisition.label}\``;
    case 'capture':
      return 'its capture flag differs from the one that the listener was added with';
    case 'thisArg':
      return 'its `this` argument differs from the one that the listener was added with';
    default:
      if (removed?.kind === 'bound' || acquisition.callback?.kind === 'bound')
        return 'each `bind` makes a new function';
      return removed?.kind === 'function' && call.site?.args[position]?.kind === 'function'
        ? 'it passes a new function'
        : 'the listener that was added is another function';
  }
}

function nearRemoval({ unit, effect }: Case, model: ListenerModel): Step | undefined {
  const candidates = model.remove
    .flatMap((name) => unmatchedCalls(unit, name))
    .filter((call) => {
      const isOwnFile = call.at.file === effect.at.file;
      return (
        isOwnFile &&
        (isDirect(call) || runsAtEnd(unit, call.fn)) &&
        call.args[callbackPosition(model, call.args)] &&
        (!isGeneric(call, model.callback) ||
          isWithin(call.fn, effect.fn) ||
          call.args[model.callback]?.key === effect.acquisition.callback?.key)
      );
    });
  for (const call of candidates.toSorted((a, b) => Number(isDirect(b)) - Number(isDirect(a)))) {
    const [aspect, ...more] = disagreements(unit, effect.acquisition, model, call);
    if (!aspect || more.length > 0) continue;
    // One thing differs. The others must be known to agree, or it is some other listener's removal.
    const agrees = (a: Value | undefined, b: Value | undefined): boolean => !a || !b || mayAlias(unit, a, b);
    const { source, event, callback } = effect.acquisition;
    if (aspect === 'source' && model.event === undefined) continue;
    if (aspect !== 'callback' && !agrees(callback, call.args[callbackPosition(model, call.args)])) continue;
    if (aspect !== 'source' && !agrees(source, call.receiver)) continue;
    if (aspect !== 'event' && model.event !== undefined && !agrees(event, call.args[model.event])) continue;
    return { at: call.at, text: explain(unit, effect, model, call, aspect) };
  }
  return undefined;
}

/** A second registration of the same listener, in code that only runs at the end. */
export function isMeantAsRemoval(unit: Unit, again: AcquireEffect, first: AcquireEffect): boolean {
  const [a, b] = [first.acquisition, again.acquisition];
  if (again === first || !a.listener || !b.listener || !runsAtEnd(unit, again.fn) || runsAtEnd(unit, first.fn))
    return false;
  const same = (x: Value | undefined, y: Value | undefined): boolean => (x && y ? mayAlias(unit, x, y) : x === y);
  return same(a.source, b.source) && same(a.event, b.event) && same(a.callback, b.callback);
}

function wrongRelease({ unit, effect, trail, releases }: Case): Step | undefined {
  const { release, kind } = effect.acquisition;
  const { catalog } = unit.program;
  const wrong = trail?.calls.find(
    (call) =>
      catalog.frees(call) &&
      trail.holds(call.args[0]) &&
      release.functions?.includes(call.name) === false &&
      call.at.file === effect.at.file &&
      releases.length === 0,
  );
  if (wrong)
    return {
      at: wrong.at,
      text: `\`${wrong.name}\` does not cancel ${withArticle(kind)}; \`${release.functions?.[0]}\` does`,
    };
  const isDisposer = (value: Value | undefined): boolean => {
    if (release.call && trail?.holds(value)) return true;
    return value?.kind === 'member' && trail?.holds(value.object) === true && catalog.mayRelease(value.name);
  };
  for (const it of trail ? unit.effects : []) {
    const isIdleReturn =
      it.kind === 'exit' && it.fn.form === 'arrow' && triggersOf(unit, it.fn).some((trigger) => trigger.kind === 'end');
    if ((it.kind === 'mention' || (it.kind === 'exit' && isIdleReturn)) && isDisposer(it.value))
      return { at: it.at, text: 'it names the disposer but does not call it' };
  }
  return undefined;
}

/** A release that was meant for the resource but cannot match it. */
export function mismatchOf(it: Case): Outcome | undefined {
  const { unit, effect } = it;
  const { listener } = effect.acquisition;
  const again = listener && addedAtEnd(unit, undefined).find((other) => isMeantAsRemoval(unit, other, effect));
  const found = again
    ? { at: again.at, text: `it adds the listener again where \`${listener.remove[0]}\` was meant` }
    : listener && !listener.slot && it.releases.length === 0
      ? nearRemoval(it, listener)
      : listener
        ? undefined
        : wrongRelease(it);
  return found && mismatched(it, found);
}

function fieldsReadBy(expr: Expr | undefined): MemberExpr[] {
  if (expr?.kind === 'member') return expr.object.kind === 'this' ? [expr] : fieldsReadBy(expr.object);
  return expr?.kind === 'other' ? expr.parts.flatMap(fieldsReadBy) : [];
}

/** The event's name is read from a field at both ends, and a method changes that field in between. */
export function keyChanged(it: Case): Outcome | undefined {
  const { unit, effect, releases, keptAlive } = it;
  const position = effect.acquisition.listener?.event;
  const [release] = releases;
  const added = unit.effectsIn(effect.fn).find((call) => call.kind === 'call' && call.at === effect.at);
  if (position === undefined || keptAlive !== 'yes' || added?.kind !== 'call' || release?.kind !== 'call')
    return undefined;
  const names = fieldsReadBy(release.site?.args[position]).map(({ name }) => name);
  const fields = fieldsReadBy(added.site?.args[position]).filter(({ name }) => names.includes(name));
  const isBetween = (fn: FunctionFacts): boolean =>
    fn.form === 'method' &&
    !unit.program.catalog.says('initialisers', fn.name) &&
    !runsAtEnd(unit, fn) &&
    triggersOf(unit, fn).every(({ kind }) => kind !== 'call') &&
    unit
      .effectsIn(fn)
      .every(({ origin }) => origin !== effect.origin && !releases.some((other) => other.origin === origin));
  const change = fields
    .flatMap((field) => unit.flowsInto.get(valueOf(unit.program, field).key) ?? [])
    .find(({ store }) => store && isDirect(store) && isBetween(store.fn))?.store;
  if (!change || entryNames(unit, effect.fn).some((name) => name !== 'constructor' && !it.owner.lifecycle))
    return undefined;
  const text = `\`${nameOfFunction(unit.program, change.fn)}\` can change the event's name in between`;
  return mismatched(it, { at: release.at, text });
}
