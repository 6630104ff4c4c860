import { plainSpan, type Span, type Step } from '../facts/span.ts';
import { isDirect, type Effect } from '../flow/effects/effects.ts';
import { functionsOf } from '../flow/trails/callbacks.ts';
import { releaseOf } from '../flow/trails/releases.ts';
import { nameOfFunction, nameOfValue } from '../flow/values/names.ts';
import { isCreated, optionsOf, prefixesOf } from '../flow/values/values.ts';
import { impactOfLeak } from '../impact/leaks.ts';
import type { Leak } from '../ownership/resource.ts';
import type { Judgement } from '../ownership/verdicts/case.ts';
import type { Callback, Remedy, Resource, Source } from './resource.ts';

function sourceOf({ unit, effect, source, lifetime }: Judgement): Source | undefined {
  const { sourceAt, source: written } = effect.acquisition;
  if (!source) return undefined;
  const isWritten = sourceAt !== undefined && written?.key === source.key && sourceAt.file === effect.at.file;
  const name = isWritten ? unit.program.quote(sourceAt) : nameOfValue(unit.program, source);
  return isWritten ? { name, lifetime, at: plainSpan(sourceAt) } : { name, lifetime };
}

function callbackOf({ unit, effect }: Judgement): Callback | undefined {
  const { callback, callbackAt } = effect.acquisition;
  if (!callback || !callbackAt) return undefined;
  const [fn] = functionsOf(unit, callback);
  const variables = [...(fn?.captures ?? [])].map((variable) => variable.name).filter(Boolean);
  const holdsThis = callback.kind === 'self' || callback.kind === 'bound' || (fn?.usesThis ?? false);
  const isInline =
    isCreated(callback) && 'kind' in callbackAt && callbackAt.kind !== 'name' && callbackAt.kind !== 'member';
  const described = {
    at: plainSpan(callbackAt),
    captures: holdsThis ? ['this', ...variables] : variables,
    stable: !isInline && callback.kind !== 'result',
  };
  return fn ? { ...described, definition: fn.extent } : described;
}

function remedyOf({ unit, effect }: Judgement): Remedy | undefined {
  const { listener, label } = effect.acquisition;
  if (listener?.slot) return { by: 'slot', name: label ?? '' };
  if (listener) {
    const { event, callback, thisArg, options } = listener;
    const args = [event, callback, thisArg, listener.ignoresRepeats ? options : undefined].flatMap(
      (position) => position ?? [],
    );
    const [name] = listener.remove;
    // No removal repeats an object of options. Which other optional arguments it does differs from library to library.
    const given = effect.acquisition.args;
    const isShifted = listener.callbackIsLast && given.length > callback + 1;
    const between = given.slice(callback, -1);
    if (name === undefined || !isDirect(effect) || (isShifted && between.some(({ kind }) => kind !== 'object')))
      return undefined;
    return { by: 'removal', name, args: isShifted ? [event, given.length - 1].flatMap((it) => it ?? []) : args };
  }
  const { functions: [free] = [], methods: [method] = [], call } = releaseOf(unit, effect.acquisition);
  if (free !== undefined) return { by: 'function', name: free };
  if (call && (method === undefined || !effect.acquisition.model?.stream)) return { by: 'call' };
  return method === undefined ? undefined : { by: 'method', name: method };
}

function steps<Item extends Effect>(
  effects: readonly Item[],
  text: (effect: Item) => string,
  place: (effect: Item) => Span = (it) => it.at,
): Step[] {
  const byPlace = new Map(effects.map((effect) => [`${place(effect).file}:${place(effect).start}`, effect]));
  return [...byPlace.values()].map((effect) => ({ at: plainSpan(place(effect)), text: text(effect) }));
}

/**
 * Tells what is done to this handle from what is done to its neighbours. A trail goes on through a collection, or a
 * helper's parameter, to all else that was put there.
 */
export function ownEffects({ effect, trail }: Judgement): (other: Effect) => boolean {
  const { handle } = effect.acquisition;
  const names = new Set((handle ? optionsOf(handle) : []).map((option) => option.key));
  const isOwn = (other: Effect): boolean =>
    'value' in other && other.value !== undefined && optionsOf(other.value).some((option) => names.has(option.key));
  for (let known = 0; known < names.size;) {
    known = names.size;
    for (const { place } of trail?.stores.filter(isOwn) ?? []) {
      const wholes = prefixesOf(place);
      // A literal that is built around the handle goes where the handle goes.
      const literal = wholes.find((whole) => whole.kind === 'object' || whole.kind === 'array');
      if (literal) names.add(literal.key);
      if (wholes.every((whole) => whole.kind !== 'element')) names.add(place.key);
    }
  }
  return isOwn;
}

function plainLeak(leak: Leak): Leak {
  const plain = (step: Step): Step => ({ at: plainSpan(step.at), text: step.text });
  if (leak.cause === 'skipped') return { ...leak, exit: plain(leak.exit), release: plain(leak.release) };
  return 'step' in leak ? { ...leak, step: plain(leak.step) } : leak;
}

/** A judgement as plain data. */
export function resourceOf(it: Judgement): Resource {
  const { unit, effect, custody, verdict, reason } = it;
  const { program } = unit;
  const { family, kind, label, event } = effect.acquisition;
  // The copy of a helper's release in each of its callers adds nothing, unless the helper takes what to release.
  const own = new Set(it.releases.filter(isDirect).map((release) => release.origin));
  const releases = it.releases.filter((release) => isDirect(release) || !own.has(release.origin));
  const isOwn = ownEffects(it);
  const named = custody.places.filter(
    (store) => isOwn(store) && (store.place.kind !== 'variable' || store.place.variable.name !== ''),
  );
  const passes = [...custody.handOvers.map((handOver) => handOver.effect), ...custody.returns].filter(isOwn);
  const optional = {
    label,
    eventFrom: event?.kind === 'variable' && event.variable.parameter !== undefined ? event.variable.name : undefined,
    origin: isDirect(effect) ? undefined : plainSpan(effect.origin),
    source: sourceOf(it),
    callback: callbackOf(it),
    remedy: remedyOf(it),
    escape: it.escape && { at: plainSpan(it.escape), text: `\`${program.quote(it.escape)}\`` },
    missedBy: verdict === 'leaked' ? it.end : undefined,
    leak: it.leak && plainLeak(it.leak),
    impact: it.leak && impactOfLeak(it, it.leak),
  };
  return {
    id: `${effect.at.file}:${effect.at.start}-${effect.at.end}:${effect.origin.start}:${label ?? ''}`,
    family,
    kind,
    at: plainSpan(effect.at),
    owner: it.owner.owner,
    verdict,
    reason,
    holders: steps(
      named,
      ({ place }) => nameOfValue(program, place),
      (store) => store.assignment?.target ?? store.at,
    ),
    handOvers: steps(passes, (other) =>
      other.kind === 'exit' ? 'returned' : `handed to \`${program.quote(other.at).split(/\(| = /)[0]}\``,
    ),
    releases: steps(releases, (release) => `in \`${nameOfFunction(program, release.fn)}\``),
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value !== undefined)),
  };
}
