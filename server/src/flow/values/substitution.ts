import type { FunctionFacts } from '../../facts/facts.ts';
import type { Program } from '../../program/program.ts';
import { calleeOf, returnedBy, valueOfPart } from '../queries.ts';
import { classOfMethod, findMember } from './members.ts';
import { either, isPlace, placeIn, UNDEFINED, UNKNOWN, type Frame, type Frames, type Value } from './values.ts';
import * as values from './values.ts';

/** A disposer passes through a few factories at most; recursion would add frames for ever. */
const MAX_FRAMES = 5;

export function through(program: Program, value: Value, frames: Frames): Value {
  let seen = value;
  for (const frame of frames) seen = substitute(program, seen, frame);
  return seen;
}

function isSelfOf(program: Program, self: Value & { kind: 'self' }, fn: FunctionFacts): boolean {
  const owner = classOfMethod(program, fn);
  return owner !== undefined && values.selfValue(owner).key === self.key;
}

/** What values have been seen to be in one call. The effects of a summary share most of theirs. */
export type Seen = Map<Value, Value>;

/** A value of the called function, as its caller knows it. */
export function substitute(program: Program, value: Value, frame: Frame, known?: Seen): Value {
  let seen = known?.get(value);
  if (!seen) {
    seen = seenFromCaller(program, value, frame, known);
    known?.set(value, seen);
  }
  return seen;
}

function seenFromCaller(program: Program, value: Value, frame: Frame, known: Seen | undefined): Value {
  switch (value.kind) {
    case 'self':
      return frame.self && isSelfOf(program, value, frame.fn) ? frame.self : through(program, value, frame.closure);
    case 'variable': {
      const position = values.parameterOf(value, frame.fn);
      if (position === undefined) return through(program, value, frame.closure);
      return value.variable.rest ? value : (frame.args[position] ?? (value.variable.initial ? UNKNOWN : UNDEFINED));
    }
    case 'member':
    case 'element': {
      const { object } = value;
      const position = values.parameterOf(object, frame.fn);
      if (position !== undefined && object.kind === 'variable' && object.variable.rest) {
        return value.kind === 'element' ? values.either(frame.args.slice(position)) : UNKNOWN;
      }
      const seen = substitute(program, object, frame, known);
      return seen === object ? value : memberOf(program, seen, value.kind === 'member' ? value.name : undefined);
    }
    case 'result': {
      const args = value.args.map((argument) => substitute(program, argument, frame, known));
      return values.resultValue(
        value.site,
        substitute(program, value.callee, frame, known),
        args,
        value.key === `#${value.site.id}`,
      );
    }
    case 'either':
      return values.either(value.options.map((option) => substitute(program, option, frame, known)));
    default:
      if (!values.isCreated(value)) return value;
      if (!values.isWithin(values.homeOf(value), frame.fn)) return through(program, value, frame.closure);
      if (value.frames.length >= MAX_FRAMES) return UNKNOWN;
      return { ...value, key: `${value.key}/${frame.site.id}`, frames: value.frames.concat(frame) };
  }
}

/** `object.name`, looking into literals and simple getters. A number is a position, and no name is any element. */
export function memberOf(program: Program, object: Value, name: string | number | undefined): Value {
  if (object.kind === 'either') return either(object.options.map((option) => memberOf(program, option, name)));
  if (typeof name !== 'string')
    return (name === undefined ? undefined : itemAt(program, object, name)) ?? placeIn(object, undefined);
  if (object.kind === 'global' && object.key === values.GLOBAL_OBJECT.key) return values.globalValue(name);
  if (object.kind === 'import' && object.name === '*') return values.importValue(object.specifier, name);
  if (object.kind === 'object') return fixedProperty(program, object, name) ?? placeIn(object, name);
  const getter = object.kind === 'self' ? findMember(program, object.class, name)?.fn : undefined;
  const got = getter?.form === 'getter' ? returnedBy(program, getter) : UNKNOWN;
  return isPlace(got) && values.rootOf(got).key === object.key ? got : placeIn(object, name);
}

function itemAt(program: Program, list: Value, position: number): Value | undefined {
  if (list.kind === 'result' && position === 0 && calleeOf(program, list.site).model?.returns === 'state') {
    const [initial = UNKNOWN] = list.args;
    const state = initial.kind === 'function' ? returnedBy(program, initial.fn) : initial;
    return values.isCreated(state) ? state : placeIn(list, '0');
  }
  if (list.kind === 'result' || list.kind === 'made') {
    return calleeOf(program, list.site).model?.returns === 'state' ? placeIn(list, String(position)) : undefined;
  }
  const item = list.kind === 'array' ? list.site.items[position] : undefined;
  return item && list.kind === 'array' ? through(program, valueOfPart(program, item), list.frames) : undefined;
}

/** A recursive function may return a literal that is built from a property of that same literal. */
const MAX_OPEN_PROPERTIES = 6;

let openProperties = 0;

/** What a literal's property starts as. */
export function propertyOf(program: Program, object: Value | undefined, name: string): Value | undefined {
  if (object?.kind !== 'object') return undefined;
  const written = object.site.properties.findLast((property) => property.name === name)?.value;
  if (!written) return undefined;
  const value = valueOfPart(program, written);
  if (openProperties >= MAX_OPEN_PROPERTIES) return UNKNOWN;
  openProperties++;
  try {
    return through(program, value, object.frames);
  } finally {
    openProperties--;
  }
}

/** A property that starts empty, or as a number or a flag, is there to be changed. */
function fixedProperty(program: Program, object: Value & { kind: 'object' }, name: string): Value | undefined {
  const value = propertyOf(program, object, name);
  if (value?.kind !== 'constant') return value?.kind === 'unknown' ? undefined : value;
  return typeof value.value === 'string' && value.value !== '' ? value : undefined;
}
