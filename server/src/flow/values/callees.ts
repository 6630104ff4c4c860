import type { ClassFacts, Declaration, FunctionFacts, Tag } from '../../facts/facts.ts';
import { containerKey } from '../../facts/key.ts';
import type { CallExpr, Expr } from '../../facts/syntax.ts';
import type { CallModel, HandleModel, ListenerModel, Operand, ScopeModel } from '../../models/model.ts';
import type { Identity } from '../../program/catalog.ts';
import type { Program } from '../../program/program.ts';
import { calleeOf, lineageOf } from '../queries.ts';
import { appliesTo, callbackPosition } from './arguments.ts';
import { valueOf, valueOfDeclared } from './evaluate.ts';
import { findMember, implementationsOf } from './members.ts';
import { packageOf, provenanceOf } from './provenance.ts';
import { through } from './substitution.ts';
import { NO_FRAMES, UNKNOWN, type Frame, type Value } from './values.ts';
import * as values from './values.ts';
import { isForVersion } from './versions.ts';

/** What a call calls: the bodies that it may run, or the model that describes it. */
export interface Callee {
  readonly site: CallExpr;
  readonly value: Value;
  readonly name: string;
  readonly identity: Identity;
  readonly declaration: Declaration | undefined;
  readonly receiver: Value | undefined;
  readonly args: readonly Value[];
  readonly frames: readonly Frame[];
  /** The workspace class that `new` makes. */
  readonly class: ClassFacts | undefined;
  readonly tags: readonly Tag[];
  readonly handle: HandleModel | undefined;
  readonly listener: ListenerModel | undefined;
  readonly model: CallModel | undefined;
  readonly scope: ScopeModel | undefined;
}

/** With more implementations than this, what they do has too little in common to be of use. */
const MAX_IMPLEMENTATIONS = 3;
const PLATFORMS = ['dom', 'node', 'es'];

export function isPlatform(declaration: Declaration | undefined): boolean {
  return declaration !== undefined && PLATFORMS.includes(declaration.from);
}

export function declarationOf(expr: Expr): Declaration | undefined {
  if (expr.kind === 'member') return expr.declaration;
  return expr.kind === 'name' ? (expr.variable?.declaration ?? expr.declaration) : undefined;
}

export function operandOf(callee: Callee, operand: Operand | undefined): Value | undefined {
  return operand === 'receiver' ? callee.receiver : operand === undefined ? undefined : callee.args[operand];
}

/** The packages that a name with no import may come from. */
function autoImportedIn(program: Program, file: string): readonly string[] {
  const facts = program.factsOf(file);
  const packages = program.catalog.words('autoImported');
  return facts?.component?.format === 'vue' || packages.some((it) => facts?.majors.has(it)) ? packages : [];
}

/** An API is known by its declaration; failing that, by the import or global that it is reached through. */
export function identityOf(program: Program, expr: Expr, value = valueOf(program, expr)): Identity {
  const declaration = declarationOf(expr);
  const written = expr.kind === 'name' || expr.kind === 'member' ? expr.name : undefined;
  const isNamed = value.kind === 'global' || value.kind === 'member' || value.kind === 'import';
  const name = (isNamed && value.name !== 'default' && value.name !== '*' ? value.name : written) ?? '';
  const holder = value.kind === 'member' ? value.object : value;
  const origins = declaration ? [declaration.from] : [];
  let container = declaration?.container;
  if (holder.kind === 'import' && (value.kind === 'import' || !declaration)) {
    origins.push(packageOf(holder.specifier), holder.specifier);
    container ??= holder === value || holder.name === 'default' ? holder.specifier.replace('node:', '') : holder.name;
  } else if (
    holder.kind === 'global' &&
    (!declaration || (holder === value && !declaration.isMethod && !declaration.key))
  ) {
    origins.push(...PLATFORMS);
    if (holder !== value) container = holder.name;
  } else if (holder.kind === 'global' && holder === value && declaration?.key !== undefined) origins.push(...PLATFORMS);
  else if (!declaration && holder.kind === 'self') origins.push('workspace');
  else if (value.kind === 'function' || value.kind === 'class') origins.push('workspace');
  if (value.kind === 'global' && !isPlatform(declaration)) origins.push(...autoImportedIn(program, expr.file));
  return {
    name,
    origins,
    container,
    isImported: value.kind === 'import',
    valueType: declaration?.valueType ?? (value.kind === 'variable' ? value.variable.typeName : undefined),
    provenance: !declaration && expr.kind === 'member' ? () => provenanceOf(program, expr.object) : undefined,
  };
}

/** The function that a value stands for, with its `this` and any arguments bound to it. */
export function framesOf(
  program: Program,
  value: Value,
  site: CallExpr,
  self: Value | undefined,
  args: readonly Value[],
): Frame[] {
  return values.optionsOf(value).flatMap((option): Frame[] => {
    if (option.kind === 'function') return [{ fn: option.fn, site, self, args, closure: option.frames }];
    if (option.kind === 'bound') {
      const { target, receiver, fixed } = unbind(program, option);
      return target.kind === 'bound' ? [] : framesOf(program, target, site, receiver, [...fixed, ...args]);
    }
    const fn = methodOf(program, option);
    return fn && option.kind === 'member' ? [{ fn, site, self: option.object, args, closure: NO_FRAMES }] : [];
  });
}

export function unbind(
  program: Program,
  bound: Value & { kind: 'bound' },
): { target: Value; receiver: Value | undefined; fixed: Value[] } {
  const { callee, args } = bound.site;
  const seen = (expr: Expr): Value => through(program, valueOf(program, expr), bound.frames);
  const [receiver, ...fixed] = args.map(seen);
  return { target: callee.kind === 'member' ? seen(callee.object) : UNKNOWN, receiver, fixed };
}

/** The workspace class of `this` or of a new object. */
export function classOf(program: Program, value: Value): ClassFacts | undefined {
  if (value.kind === 'self') return value.class;
  return value.kind === 'made' && value.site.isNew ? calleeOf(program, value.site).class : undefined;
}

/** The method that `object.name` stands for, where the object's class is known. */
export function methodOf(program: Program, value: Value): FunctionFacts | undefined {
  if (value.kind !== 'member') return undefined;
  const { object, name } = value;
  const owner = object.kind === 'class' ? object.class : classOf(program, object);
  const fn = owner && findMember(program, owner, object.kind === 'class' ? `static ${name}` : name)?.fn;
  return fn?.form === 'getter' ? undefined : fn;
}

function framesByDeclaration(
  program: Program,
  { key, name }: Declaration,
  call: Omit<Frame, 'fn' | 'closure'>,
): Frame[] {
  const declared = valueOfDeclared(program, key);
  if (declared) {
    const frames = framesOf(program, declared, call.site, call.self, call.args);
    return frames.filter(({ fn }) => fn.form !== 'getter' && fn.form !== 'setter');
  }
  const bodies = key === undefined ? [] : implementationsOf(program, containerKey(key, name), name);
  if (bodies.length > MAX_IMPLEMENTATIONS) return [];
  return bodies.filter((fn) => fn.form !== 'getter').map((fn) => ({ ...call, fn, closure: NO_FRAMES }));
}

function initialiserFrames(classes: readonly ClassFacts[], call: Omit<Frame, 'fn' | 'closure'>): Frame[] {
  // A constructor that was not written passes its arguments on, so the nearest written one gets them.
  const written = classes.find(({ initialiser, at }) => initialiser && initialiser.at !== at) ?? classes[0];
  const fn = (classes[0]?.initialiser?.form === 'constructor' ? written : classes[0])?.initialiser;
  return fn ? [{ ...call, fn, closure: NO_FRAMES }] : [];
}

function superFrames(
  program: Program,
  callee: Expr,
  call: Omit<Frame, 'fn' | 'closure' | 'self'>,
): Frame[] | undefined {
  const keyword = callee.kind === 'member' ? callee.object : callee;
  if (keyword.kind !== 'this' || !keyword.isSuper) return undefined;
  const owner = keyword.binder.class;
  if (!owner) return [];
  const self = values.selfValue(owner);
  if (callee.kind !== 'member') return initialiserFrames(lineageOf(program, owner).classes.slice(1), { ...call, self });
  const fn = findMember(program, owner, callee.name ?? '', 1)?.fn;
  return fn ? [{ ...call, self, fn, closure: NO_FRAMES }] : [];
}

export function mayBeCallback(value: Value | undefined): boolean {
  return value !== undefined && !['constant', 'array', 'object', 'made', 'class'].includes(value.kind);
}

/** It describes an emitter's method, which an imported function of the same name is not. */
function isMethodModel({ paired, removeAll }: ListenerModel): boolean {
  return paired === true || removeAll !== undefined;
}

/** A listener model that goes by shape needs arguments of that shape, and the other half of the pair. */
function fitsListener(
  program: Program,
  model: ListenerModel,
  declaration: Declaration | undefined,
  args: readonly Value[],
): boolean {
  if (model.slot) return false;
  const callback = args[callbackPosition(model, args)];
  if (!model.paired) return callback !== undefined && callback.kind !== 'constant';
  const event = model.event === undefined ? undefined : args[model.event];
  if (!mayBeCallback(callback) || (event && values.isCreated(event))) return false;
  if (args.length > Math.max(model.callback, model.thisArg ?? 0, model.options ?? 0) + 1) return false;
  if (declaration) return model.remove.some((name) => declaration.siblings?.has(name));
  if (event) return event.kind !== 'global' && event.kind !== 'self' && !values.isNullish(event);
  return (
    callback?.kind === 'function' ||
    callback?.kind === 'bound' ||
    (callback !== undefined && methodOf(program, callback) !== undefined)
  );
}

function scopeFor(model: ScopeModel | undefined, args: readonly Value[]): ScopeModel | undefined {
  const dependencies = args[model?.dependencies ?? -1];
  return model && dependencies?.kind === 'array' && dependencies.site.items.length === 0
    ? { ...model, repeats: false }
    : model;
}

export function resolveCallee(program: Program, site: CallExpr): Callee {
  let expr = site.callee;
  let args = site.args.map((argument) => valueOf(program, argument));
  let receiver = expr.kind === 'member' ? valueOf(program, expr.object) : undefined;
  if (
    expr.kind === 'member' &&
    (expr.name === 'call' || expr.name === 'apply') &&
    expr.declaration?.key === undefined
  ) {
    [receiver] = args;
    args = expr.name === 'call' ? args.slice(1) : args.slice(1, 2).map((list) => values.placeIn(list, undefined));
    expr = expr.object;
  }
  const value = valueOf(program, expr);
  const identity = identityOf(program, expr, value);
  const declaration = declarationOf(expr);
  const { catalog } = program;
  const made = site.isNew ? (valueOfDeclared(program, declaration?.key) ?? value) : undefined;
  const constructed = made?.kind === 'class' ? made.class : made?.kind === 'function' ? made.fn.class : undefined;
  const call = { site, self: site.isNew ? values.createdAt('made', site) : receiver, args };
  let frames = constructed
    ? initialiserFrames(lineageOf(program, constructed).classes, call)
    : superFrames(program, expr, call);
  frames ??= framesOf(program, value, site, call.self, args);
  if (frames.length === 0 && declaration?.key !== undefined && !site.isNew)
    frames = framesByDeclaration(program, declaration, call);
  // A body that can be read is better evidence than a name, unless the model says where the name is declared.
  if (frames.length > 0 && identity.origins.length === 0) (identity.origins as string[]).push('workspace');
  const isOwnMethod = frames.length > 0 && (!declaration || !receiver);
  const isImported = !receiver && value.kind === 'import';
  const registers = isOwnMethod
    ? undefined
    : catalog.listeners
        .matching(identity)
        .find((it) => !(isImported && isMethodModel(it)) && fitsListener(program, it, declaration, args));
  const takesCallback = ({ callback, stream }: HandleModel): boolean =>
    callback === undefined || stream === true || mayBeCallback(args[callback]);
  // A model that goes only by shape gives way to any other. `subscribe(topic, listener)` is not a stream's.
  const isByShape = registers === undefined || (registers.paired === true && registers.event === undefined);
  const isByOrigin = ({ api }: HandleModel): boolean =>
    registers?.paired === true && api.from !== undefined && !(api.untyped && identity.origins.length === 0);
  const handle = catalog.handles
    .matching(identity)
    .find((it) => (isByShape || isByOrigin(it)) && takesCallback(it) && appliesTo(program, it, args));
  const listener = handle ? undefined : registers;
  const model = catalog.calls.matching(identity).find((it) => appliesTo(program, it, args));
  const scope = scopeFor(
    catalog.scopes
      .matching(identity)
      .find((it) => !it.attribute && appliesTo(program, it, args) && isForVersion(program, site.file, it.version)),
    args,
  );
  const tags = frames[0]?.fn.tags.length ? frames[0].fn.tags : (declaration?.tags ?? []);
  if (listener ?? handle ?? model ?? scope) frames = [];
  const { name } = identity;
  return {
    site,
    value,
    name,
    identity,
    declaration,
    receiver,
    args,
    frames,
    class: constructed,
    tags,
    handle,
    listener,
    model,
    scope,
  };
}
