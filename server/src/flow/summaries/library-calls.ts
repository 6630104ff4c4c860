import type { CallModel } from '../../models/model.ts';
import type { Program } from '../../program/program.ts';
import {
  calling,
  momentOf,
  passingTo,
  storing,
  type CallEffect,
  type Effect,
  type PassEffect,
} from '../effects/effects.ts';
import { returnedBy } from '../queries.ts';
import { framesOf, isPlatform, operandOf, type Callee } from '../values/callees.ts';
import { valueOf } from '../values/evaluate.ts';
import { propertyOf } from '../values/substitution.ts';
import { optionsOf, placeIn, UNKNOWN, type Value } from '../values/values.ts';

export function passing(kind: PassEffect['kind'], call: CallEffect, value: Value): PassEffect {
  return passingTo(call, kind, value, call.site?.callee ?? call.at, call.receiver);
}

/** The library's own call of a callback. */
function invoking(
  program: Program,
  call: CallEffect,
  { site }: Callee,
  callback: Value,
  args: Value[],
  repeats: boolean,
): CallEffect {
  const frames = framesOf(program, callback, site, undefined, args);
  const moment = { ...momentOf(call), loop: repeats ? site : call.loop };
  const name = callback.kind === 'member' || callback.kind === 'global' ? callback.name : '';
  return calling(moment, { callee: callback, name, receiver: undefined, args, frames, indirect: true });
}

function transferred(program: Program, list: Value | undefined): Value[] {
  const array = propertyOf(program, list, 'transfer') ?? list;
  return array?.kind === 'array' ? array.site.items.map((item) => valueOf(program, item)) : [];
}

/** What a model says that a call does. */
export function effectsByModel(program: Program, call: CallEffect, callee: Callee, model: CallModel): Effect[] {
  const { args, receiver = UNKNOWN, site } = callee;
  const moment = momentOf(call);
  const at = (positions: number | readonly number[] | undefined): Value[] =>
    [positions ?? []].flat().flatMap((position) => args[position] ?? []);
  const element = placeIn(receiver, undefined);
  const effects: Effect[] = [
    ...at(model.invokes).map((callback) => invoking(program, call, callee, callback, [], false)),
    ...at(model.each).map((callback) => invoking(program, call, callee, callback, [element], true)),
    ...at(model.continues).map((value): Effect => ({
      kind: 'defer',
      ...moment,
      value,
      until: 'later',
      argument: receiver,
    })),
    ...at(model.atEnd).map((value): Effect => ({ kind: 'defer', ...moment, value, until: 'end', argument: undefined })),
    ...at(model.owns).map((value) => passing('own', call, value)),
    ...at(model.weak).map((value) => passing('weak', call, value)),
  ];
  if (model.drops) effects.push({ kind: 'drop', ...moment, collection: receiver, how: model.drops });
  if (model.stores !== undefined) {
    const key = operandOf(callee, model.key);
    for (const value of args.slice(model.stores)) effects.push(storing(call, element, value, key));
    // A map holds its keys too, and those are not followed.
    if (key && model.weak === undefined && optionsOf(key).some(({ kind }) => kind === 'made' || kind === 'result'))
      effects.push(passing('escape', call, key));
  }
  const result = valueOf(program, site);
  const [first] = args;
  if (model.each !== undefined && model.returns === 'fresh' && first?.kind === 'function') {
    effects.push(storing(call, placeIn(result, undefined), returnedBy(program, first.fn)));
  }
  if (typeof model.returns === 'object' && first)
    effects.push(storing(call, placeIn(result, model.returns.cell), first));
  for (const [position, name] of model.properties?.entries() ?? []) {
    for (const value of at(position)) effects.push(storing(call, placeIn(result, name), value));
  }
  const moved = [operandOf(callee, model.moves) ?? [], transferred(program, operandOf(callee, model.transfers))].flat();
  return [...effects, ...moved.map((value) => passing('move', call, value))];
}

/** Tags stand in for a body that cannot be seen, and add to one that can. */
export function effectsByTags(program: Program, call: CallEffect, callee: Callee): Effect[] {
  return callee.tags.flatMap(({ name, parameter = -1 }): Effect[] => {
    const value = callee.args[parameter];
    if (value && name === 'noescape') return [invoking(program, call, callee, value, [], false)];
    return value && name === 'owns' ? [passing('own', call, value)] : [];
  });
}

/** What an unseen function is given, it may keep or release. The platform's own functions keep only callbacks. */
export function escapesInto(call: CallEffect, { tags, identity, declaration }: Callee): Effect[] {
  const isBuiltIn = isPlatform(declaration) || identity.container === 'console';
  const explained = new Set(tags.map((tag) => tag.parameter));
  const escaping = call.args.filter((value, position) => {
    if (explained.has(position) || value.kind === 'constant' || value.kind === 'unknown') return false;
    return !isBuiltIn || call.site?.isNew === true || value.kind === 'function' || value.kind === 'bound';
  });
  return escaping.map((value) => passing('escape', call, value));
}
