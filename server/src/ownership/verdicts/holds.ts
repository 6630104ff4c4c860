import type { ClassFacts } from '../../facts/facts.ts';
import { implies } from '../../flow/effects/conditions.ts';
import type { AcquireEffect, Acquisition } from '../../flow/effects/effects.ts';
import { calleeOf, originsOf } from '../../flow/queries.ts';
import { releaseOf, releasesOf } from '../../flow/trails/releases.ts';
import { streamOf, type Stream } from '../../flow/trails/streams.ts';
import { follow, mayAlias } from '../../flow/trails/trail.ts';
import { isLibraryStore } from '../../flow/trails/triggers.ts';
import type { Unit } from '../../flow/trails/unit.ts';
import { appliesTo } from '../../flow/values/arguments.ts';
import { fieldOf, isWithin, prefixesOf, rootOf, type Value } from '../../flow/values/values.ts';
import { custodyOf } from '../owners/custody.ts';
import type { OwnerFacts } from '../owners/owners.ts';
import { contentsByHolder, holdOn, lifetimeOf, obligationOf } from '../queries.ts';
import type { SourceLifetime } from '../resource.ts';
import { loanOf } from './loans.ts';
import { ONLY_CONTENTS } from './obligations.ts';
import { isForgottenSibling } from './siblings.ts';

/** What keeps a resource alive if nothing releases it. */
export interface Hold {
  /** Whether something that outlives the owner keeps it alive. */
  readonly keptAlive: 'yes' | 'no' | 'unknown';
  readonly source: Value | undefined;
  readonly lifetime: SourceLifetime;
  /** Where nothing does: why it needs no release. */
  readonly why: string;
  readonly byType: boolean;
  /** Its source is an operation that will be over, so it can only fire late, and not for ever. */
  readonly isPassing?: boolean;
  readonly stream: Stream | undefined;
}

const BY_PROGRAM: Hold = {
  keptAlive: 'yes',
  source: undefined,
  lifetime: 'program',
  why: '',
  byType: false,
  stream: undefined,
};

export function notHeld(why: string): Hold {
  return { ...BY_PROGRAM, keptAlive: 'no', lifetime: 'owned', why };
}

function bySources(unit: Unit, sources: readonly Value[]): Hold {
  const lifetimes = sources.map((source) => lifetimeOf(unit, source));
  const outliving = lifetimes.findIndex((it) => it === 'program' || it === 'borrowed');
  const position = Math.max(outliving < 0 ? lifetimes.indexOf('unknown') : outliving, 0);
  const lifetime = lifetimes[position] ?? 'unknown';
  const keptAlive = lifetime === 'owned' ? 'no' : lifetime === 'unknown' ? 'unknown' : 'yes';
  const isPassing = sources
    .flatMap((source) => originsOf(unit, source).flatMap(prefixesOf))
    .some((it) => it.kind === 'result' && calleeOf(unit.program, it.site).model?.returns === 'pending');
  return {
    ...BY_PROGRAM,
    isPassing,
    keptAlive,
    source: sources[position],
    lifetime,
    why: 'Its source dies with its owner.',
  };
}

/** The resources that are handed over to one holder. */
export interface Contents {
  readonly holder: Value;
  readonly effects: AcquireEffect[];
}

export function indexContents(unit: Unit, _: undefined): Contents[] {
  const contents = new Map<string, Contents>();
  for (const effect of unit.acquisitions) {
    const { handle, listener } = effect.acquisition;
    const trail = handle && !listener ? follow(unit, handle) : undefined;
    if (
      !trail ||
      (trail.owns.length === 0 && trail.stores.every(({ keeper, place }) => !keeper && !isLibraryStore(unit, place)))
    )
      continue;
    for (const { holder } of custodyOf(unit, trail, releaseOf(unit, effect.acquisition), effect.fn).handOvers) {
      if (!holder) continue;
      const entry = contents.get(holder.key) ?? { holder, effects: [] };
      entry.effects.push(effect);
      contents.set(holder.key, entry);
    }
  }
  return [...contents.values()];
}

/** A store matters as much as the things that are handed to it. */
export function hasContents(unit: Unit, store: AcquireEffect): boolean {
  const { handle } = store.acquisition;
  return (
    handle !== undefined &&
    contentsByHolder(unit, undefined).some(
      ({ holder, effects }) =>
        mayAlias(unit, holder, handle) &&
        effects.some((effect) => effect !== store && holdOn(unit, effect).keptAlive === 'yes'),
    )
  );
}

/** Whether any of the methods may be called on the handle. */
function isStarted(unit: Unit, { handle, wrapped }: Acquisition, names: readonly string[] | undefined): boolean {
  if (!names || !handle || wrapped) return true;
  const { calls, holds, escapes, returns, stores } = follow(unit, handle);
  const isExposed = stores.some(
    ({ keeper, place }) => keeper !== undefined || unit.program.isUsedFromOutside(fieldOf(place) ?? ''),
  );
  return (
    escapes.length + returns.length > 0 ||
    isExposed ||
    calls.some((call) => holds(call.receiver) && names.includes(call.name))
  );
}

function holdOfInstance(unit: Unit, effect: AcquireEffect, of: ClassFacts | undefined): Hold {
  const { holds, parameters, byType, startedBy } = of ? obligationOf(unit.program, of) : ONLY_CONTENTS;
  const given = parameters.flatMap((position) => effect.acquisition.args[position] ?? []);
  const hold = holds === 'program' ? BY_PROGRAM : holds === 'arguments' ? bySources(unit, given) : undefined;
  const isLive = isStarted(unit, effect.acquisition, startedBy);
  if (hold?.keptAlive === 'yes' && isLive) return { ...hold, byType };
  if (holds !== 'nothing' && hasContents(unit, effect)) return BY_PROGRAM;
  return hold && isLive ? { ...hold, byType } : notHeld('It holds nothing that outlives it.');
}

/** The function has just put a new object in the place that it listens to, so each run has a source of its own. */
function isJustMade(unit: Unit, { fn, order, when }: AcquireEffect, source: Value): boolean {
  return prefixesOf(source).some(
    (whole) =>
      whole.kind === 'variable' &&
      unit.flowsInto
        .get(whole.key)
        ?.some(
          ({ store, value }) =>
            store?.fn === fn && store.order < order && value.kind === 'made' && implies(when, store.when),
        ),
  );
}

export function computeHold(unit: Unit, effect: AcquireEffect): Hold {
  const acquired = effect.acquisition;
  const { model, handle, source, wrapped } = acquired;
  if (acquired.class ?? wrapped?.class ?? model?.store)
    return holdOfInstance(unit, effect, acquired.class ?? wrapped?.class);
  const calls = handle && !wrapped ? follow(unit, handle) : undefined;
  const isCalled = (names: readonly string[]): boolean =>
    calls?.calls.some(
      (call) =>
        calls.holds(call.receiver) &&
        names.includes(call.name) &&
        appliesTo(unit.program, { unless: model?.unsettledBy }, call.args),
    ) ?? false;
  if (!isStarted(unit, acquired, model?.startedBy)) return notHeld('It is never started.');
  if (model?.settledBy && isCalled(model.settledBy)) return notHeld('It ends by itself.');
  const loan = model?.lent && calls && loanOf(unit, calls, model.lent);
  if (loan === 'unused') return notHeld('It is never put to use.');
  if (acquired.mayBeKept || loan === 'unknown') return { ...BY_PROGRAM, keptAlive: 'unknown', lifetime: 'unknown' };
  if (!source) return { ...BY_PROGRAM, byType: acquired.byType };
  if (effect.fn.form !== 'module' && acquired.listener && isJustMade(unit, effect, source))
    return notHeld('Its source is made along with it, and takes it along.');
  if (!model?.stream) {
    const hold = { ...bySources(unit, [source]), byType: acquired.byType && !acquired.callback };
    if (hold.keptAlive !== 'unknown') return hold;
    if (unit.program.catalog.says('sharedTypes', acquired.sourceType))
      return { ...hold, keptAlive: 'yes', lifetime: 'program' };
    return isForgottenSibling(unit, effect) ? { ...hold, keptAlive: 'yes', lifetime: 'borrowed' } : hold;
  }
  const stream = streamOf(unit, source);
  return stream.completes
    ? notHeld('Its stream completes.')
    : { ...(stream.isEndless ? BY_PROGRAM : bySources(unit, stream.sources)), stream };
}

/** An object's own source dies with the object, but outlives each promise that one of its methods makes. */
export function holdFor(unit: Unit, effect: AcquireEffect, { owner }: OwnerFacts): Hold {
  const hold = holdOn(unit, effect);
  const { source, listener } = effect.acquisition;
  if (owner.kind !== 'promise' || hold.keptAlive !== 'no' || !listener || !source || rootOf(source).kind !== 'self')
    return hold;
  const isMadeForIt = prefixesOf(source).some((whole) =>
    unit.flowsInto
      .get(whole.key)
      ?.some(({ store }) => store && (isWithin(effect.fn, store.fn) || isWithin(store.fn, effect.fn))),
  );
  return isMadeForIt ||
    !unit.acquisitions.some(
      (other) => other.fn === effect.fn && releasesOf(unit, other).some(({ fn }) => isWithin(fn, effect.fn)),
    )
    ? hold
    : { ...hold, keptAlive: 'yes', lifetime: 'borrowed' };
}
