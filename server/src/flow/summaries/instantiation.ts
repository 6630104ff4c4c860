import type { Program } from '../../program/program.ts';
import { and } from '../effects/conditions.ts';
import {
  calling,
  passingTo,
  storing,
  type CallEffect,
  type Effect,
  type Moment,
  type StoreEffect,
} from '../effects/effects.ts';
import { summaryOf } from '../queries.ts';
import { classOf, framesOf } from '../values/callees.ts';
import { substitute, type Seen } from '../values/substitution.ts';
import { placeIn, rootOf, type Frame, type Value } from '../values/values.ts';
import { acquisitionThrough } from './acquisitions.ts';
import { conditionsThrough } from './conditions-through.ts';

/** A callback passed to a helper that calls it, passed to a helper that calls it, is as deep as real code goes. */
const MAX_CALLBACK_DEPTH = 2;

/** The effects of one call, from the callee's summary. */
export function instantiate(program: Program, call: Moment, frame: Frame, depth = 0): Effect[] {
  const summary = summaryOf(program, frame.fn);
  // What another object does with its own fields is that object's business.
  const isForeign = frame.fn.class?.form === 'class' && frame.self !== undefined && frame.self.key !== 'this';
  const inner = isForeign ? summary.aboutParameters : summary.effects;
  if (inner.length === 0) return [];
  program.spend(inner.length);
  const effects: Effect[] = [];
  const known: Seen = new Map();
  const seenWhen = conditionsThrough(program, frame, call.awaits, known);
  for (const [position, effect] of inner.entries()) {
    const when = and(call.when, seenWhen(effect.when));
    if (when === false) continue;
    const { fn, at, awaits, finalizes } = call;
    const order = call.order + (position + 1) / (inner.length + 1) / 2 ** (depth * 8 + 1);
    const moment = { fn, at, origin: effect.origin, when, order, awaits, loop: call.loop ?? effect.loop, finalizes };
    const seen = effectThrough(program, effect, moment, frame, isForeign, known);
    effects.push(seen);
    const isNowKnown = seen.kind === 'call' && effect.kind === 'call' && seen.frames !== effect.frames;
    if (isNowKnown && depth < MAX_CALLBACK_DEPTH) {
      effects.push(...seen.frames.flatMap((next) => instantiate(program, moment, next, depth + 1)));
    }
  }
  return effects;
}

function keeperOf(program: Program, store: StoreEffect, frame: Frame, isForeign: boolean): StoreEffect['keeper'] {
  if (store.keeper) return { ...store.keeper, object: substitute(program, store.keeper.object, frame) };
  const owner = frame.self && (classOf(program, frame.self) ?? frame.fn.class);
  const isOwnField = isForeign && rootOf(store.place).key === 'this';
  return isOwnField && owner && frame.self ? { class: owner, object: frame.self, place: store.place } : undefined;
}

function callThrough(program: Program, call: CallEffect, moment: Moment, frame: Frame, known: Seen): CallEffect {
  const callee = substitute(program, call.callee, frame, known);
  const receiver = call.receiver && substitute(program, call.receiver, frame, known);
  const args = call.args.map((argument) => substitute(program, argument, frame, known));
  const isOpen = call.frames.length === 0 && callee.key !== call.callee.key;
  const found = isOpen ? framesOf(program, callee, frame.site, receiver, args) : [];
  const name = call.receiver === undefined && callee.kind === 'global' ? callee.name : call.name;
  const { site, discarded, indirect } = call;
  return calling(moment, {
    site,
    callee,
    name,
    receiver,
    args,
    frames: found.length > 0 ? found : call.frames,
    discarded,
    indirect,
  });
}

function effectThrough(
  program: Program,
  effect: Effect,
  moment: Moment,
  frame: Frame,
  isForeign: boolean,
  known: Seen,
): Effect {
  const seen = (value: Value): Value => substitute(program, value, frame, known);
  switch (effect.kind) {
    case 'acquire':
      return { ...effect, ...moment, acquisition: acquisitionThrough(program, effect.acquisition, frame) };
    case 'call':
      return callThrough(program, effect, moment, frame, known);
    case 'store': {
      const keeper = keeperOf(program, effect, frame, isForeign);
      const { place } = effect;
      // As a value, a literal's property stands for what is written in it.
      const isOfLiteral = place.kind === 'member' && place.object.kind === 'object';
      return storing(
        moment,
        isOfLiteral ? placeIn(seen(place.object), place.name) : seen(place),
        seen(effect.value),
        effect.key && seen(effect.key),
        keeper,
        effect.assignment,
      );
    }
    case 'drop':
      return { ...effect, ...moment, collection: seen(effect.collection) };
    case 'defer':
      return { ...effect, ...moment, value: seen(effect.value), argument: effect.argument && seen(effect.argument) };
    case 'exit':
      return { ...effect, ...moment };
    default:
      return passingTo(moment, effect.kind, seen(effect.value), effect.to, effect.holder && seen(effect.holder));
  }
}
