import type { ClassFacts, FunctionFacts, Variable } from '../../facts/facts.ts';
import type { ArrayExpr, CallExpr, Constant, ObjectExpr } from '../../facts/syntax.ts';

/** What an expression stands for. Two expressions with the same key stand for the same thing. */
export type Value = {
  readonly key: string;
  readonly depth: number;
  /**
   * Paths from `this` and from variables are the commonest values, so each is made once and kept here. It is null on
   * such a path until it has one, and undefined on any other value.
   */
  places?: Map<string | undefined, Value> | null;
} & (
  | { readonly kind: 'unknown' }
  | { readonly kind: 'constant'; readonly value: Constant }
  | { readonly kind: 'self'; readonly class: ClassFacts }
  /** A parameter, a variable that changes, or a module's variable. Other constants stand for their value. */
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'global'; readonly name: string }
  | { readonly kind: 'import'; readonly specifier: string; readonly name: string }
  | { readonly kind: 'member'; readonly object: Value; readonly name: string }
  /** Any element of a collection. */
  | { readonly kind: 'element'; readonly object: Value }
  | { readonly kind: 'class'; readonly class: ClassFacts; readonly frames: Frames }
  | { readonly kind: 'function'; readonly fn: FunctionFacts; readonly frames: Frames }
  | { readonly kind: 'object'; readonly site: ObjectExpr; readonly frames: Frames }
  | { readonly kind: 'array'; readonly site: ArrayExpr; readonly frames: Frames }
  /** A new object, from `new` or from a call that is known to make one. */
  | { readonly kind: 'made'; readonly site: CallExpr; readonly frames: Frames }
  | { readonly kind: 'bound'; readonly site: CallExpr; readonly frames: Frames }
  /** What some other call returns. Calls that are written alike are taken to return the same thing. */
  | { readonly kind: 'result'; readonly site: CallExpr; readonly callee: Value; readonly args: readonly Value[] }
  | { readonly kind: 'either'; readonly options: readonly Value[] }
);

export type ValueOf<Kind extends Value['kind']> = Extract<Value, { kind: Kind }>;
export type Created = Extract<Value, { frames: Frames }>;

/** One call of a function: what its parameters and `this` stand for there. */
export interface Frame {
  readonly fn: FunctionFacts;
  readonly site: CallExpr;
  readonly self: Value | undefined;
  readonly args: readonly Value[];
  /** The calls that the function itself came out of, if it is a closure. */
  readonly closure: Frames;
}

/** The calls through which a value left the function that created it, innermost first. */
export type Frames = readonly Frame[];

/** Paths and nested calls in real code that matter to ownership are shorter; recursion would grow them for ever. */
export const MAX_DEPTH = 7;
const MAX_OPTIONS = 6;
export const NO_FRAMES: Frames = [];

export const UNKNOWN: Value = { kind: 'unknown', key: '?', depth: 0 };

export function constantValue(value: Constant): Value {
  return { kind: 'constant', key: typeof value === 'string' ? `'${value}'` : String(value), depth: 0, value };
}

export const UNDEFINED = constantValue(undefined);

const roots = new WeakMap<ClassFacts | Variable, Value>();

/** A class and its relatives are analysed together, so they share one `this`. */
export function selfValue(of: ClassFacts): Value {
  let value = roots.get(of);
  if (!value) {
    value = { kind: 'self', key: of.form === 'class' ? 'this' : `this${of.id}`, depth: 0, places: null, class: of };
    roots.set(of, value);
  }
  return value;
}

export function variableValue(variable: Variable): Value {
  let value = roots.get(variable);
  if (!value)
    roots.set(variable, (value = { kind: 'variable', key: `$${variable.id}`, depth: 0, places: null, variable }));
  return value;
}

export function globalValue(name: string): Value {
  return { kind: 'global', key: `@${name}`, depth: 0, name };
}

export const GLOBAL_OBJECT = globalValue('window');

export function importValue(specifier: string, name: string): Value {
  return { kind: 'import', key: `<${specifier}>${name}`, depth: 0, specifier, name };
}

export function functionValue(fn: FunctionFacts): Value {
  return { kind: 'function', key: `#${fn.id}`, depth: 0, fn, frames: NO_FRAMES };
}

export function classValue(of: ClassFacts): Value {
  return { kind: 'class', key: `#${of.id}`, depth: 0, class: of, frames: NO_FRAMES };
}

export function createdAt(kind: 'made' | 'bound', site: CallExpr): Value {
  return { kind, key: `#${site.id}`, depth: 0, site, frames: NO_FRAMES };
}

export function literalValue(site: ObjectExpr | ArrayExpr): Value {
  const key = `#${site.id}`;
  return site.kind === 'object'
    ? { kind: 'object', key, depth: 0, site, frames: NO_FRAMES }
    : { kind: 'array', key, depth: 0, site, frames: NO_FRAMES };
}

/** The place `object.name`, or any element of `object` without a name. */
export function placeIn(object: Value, name: string | undefined): Value {
  if (object.kind === 'either') return either(object.options.map((option) => placeIn(option, name)));
  if (object.kind === 'unknown' || object.kind === 'constant' || object.depth >= MAX_DEPTH) return UNKNOWN;
  const known = object.places?.get(name);
  if (known) return known;
  const depth = object.depth + 1;
  const places = object.places === undefined ? undefined : null;
  const place: Value =
    name === undefined
      ? { kind: 'element', key: `${object.key}[]`, depth, places, object }
      : { kind: 'member', key: `${object.key}.${name}`, depth, places, object, name };
  if (places === null) (object.places ??= new Map()).set(name, place);
  return place;
}

export function resultValue(site: CallExpr, callee: Value, args: readonly Value[], isUnique = false): Value {
  const depth = Math.max(callee.depth, ...args.map((argument) => argument.depth)) + 1;
  const isComparable =
    !isUnique && depth <= MAX_DEPTH && callee.kind !== 'unknown' && args.every((it) => it.kind !== 'unknown');
  const key = isComparable ? `${callee.key}(${args.map((argument) => argument.key).join()})` : `#${site.id}`;
  return { kind: 'result', key, depth: isComparable ? depth : 1, site, callee, args };
}

export function isNullish(value: Value | undefined): boolean {
  return value?.kind === 'constant' && (value.value === null || value.value === undefined);
}

export function optionsOf(value: Value): readonly Value[] {
  return value.kind === 'either' ? value.options : [value];
}

/** One of several values. `null` and `undefined` hold nothing, so they are left out where there is another. */
export function either(values: readonly Value[]): Value {
  const [first] = values;
  if (first && values.length === 1) return first;
  const distinct: Value[] = [];
  for (const value of values) {
    for (const option of optionsOf(value)) {
      const known = distinct.findIndex(({ key }) => key === option.key);
      distinct[known < 0 ? distinct.length : known] = option;
    }
    // Two more, for `null` and `undefined`.
    if (distinct.length > MAX_OPTIONS + 2) return UNKNOWN;
  }
  const options = distinct.filter((value) => !isNullish(value));
  if (options.length <= 1) return options[0] ?? distinct[0] ?? UNKNOWN;
  if (options.length > MAX_OPTIONS) return UNKNOWN;
  const depth = Math.max(...options.map((option) => option.depth));
  return { kind: 'either', key: `(${options.map((option) => option.key).join('|')})`, depth, options };
}

export function isPlace(value: Value): value is ValueOf<'member' | 'element'> {
  return value.kind === 'member' || value.kind === 'element';
}

export function isCreated(value: Value): value is Created {
  return 'frames' in value;
}

/** What a path starts from, through members, elements and calls of methods. */
export function rootOf(value: Value): Value {
  let root = value;
  while (isPlace(root) || root.kind === 'result') root = root.kind === 'result' ? root.callee : root.object;
  return root;
}

/** The value, then the objects that it is a member or element of. */
export function prefixesOf(value: Value): Value[] {
  const prefixes = [value];
  for (let at = value; isPlace(at); at = at.object) prefixes.push(at.object);
  return prefixes;
}

/** `path`, with the prefix `from` replaced by `to`. */
export function rebase(path: Value, from: Value, to: Value): Value {
  if (path.key === from.key || !isPlace(path)) return to;
  return placeIn(rebase(path.object, from, to), path.kind === 'member' ? path.name : undefined);
}

/** The name of the field of `this` that a path goes through. */
export function fieldOf(value: Value): string | undefined {
  const first = prefixesOf(value).at(-2);
  return first?.kind === 'member' && first.object.kind === 'self' ? first.name : undefined;
}

export function isWithin(inner: FunctionFacts | undefined, outer: FunctionFacts): boolean {
  let fn = inner;
  while (fn && fn !== outer) fn = fn.parent;
  return fn !== undefined;
}

/** The function in whose code a created value first appears. */
export function homeOf(value: Created): FunctionFacts | undefined {
  const last = value.frames.at(-1);
  if (last) return last.site.scope;
  return value.kind === 'function' ? value.fn.parent : value.kind === 'class' ? value.class.scope : value.site.scope;
}

/** The function whose every call makes this path anew, if there is one. */
export function scopeOf(value: Value): FunctionFacts | undefined {
  const root = rootOf(value);
  return root.kind === 'variable' ? root.variable.scope : isCreated(root) ? homeOf(root) : undefined;
}

export function parameterOf(value: Value, fn: FunctionFacts): number | undefined {
  return value.kind === 'variable' && value.variable.scope === fn ? value.variable.parameter : undefined;
}
