import type { ClassFacts, FunctionFacts } from '../../facts/facts.ts';
import type { Span } from '../../facts/span.ts';
import type { AssignExpr, CallExpr, Expr, LoopStmt } from '../../facts/syntax.ts';
import type { CallModel, HandleModel, ListenerModel, Release, ResourceFamily, ScopeModel } from '../../models/model.ts';
import { NO_FRAMES, type Frame, type Value } from '../values/values.ts';
import type { Condition } from './conditions.ts';

/** Where and when in a function something happens. */
export interface Moment {
  readonly fn: FunctionFacts;
  /** In `fn`. For the effect of a helper, the call of that helper. */
  readonly at: Span;
  /** The code that does it, however deep in helpers. */
  readonly origin: Span;
  readonly when: Condition;
  /** Grows in the order of execution. */
  readonly order: number;
  /** How many `await`s came before it. */
  readonly awaits: number;
  readonly loop: LoopStmt | CallExpr | undefined;
  /** The code after which it runs however that code is left, as a `finally` block or `using` does. */
  readonly finalizes: Span | undefined;
}

/** A resource coming into being. */
export interface Acquisition {
  readonly family: ResourceFamily;
  readonly kind: string;
  readonly label: string | undefined;
  readonly handle: Value | undefined;
  readonly release: Release;
  /** Absent where the program itself keeps it alive. */
  readonly source: Value | undefined;
  readonly sourceAt: Span | undefined;
  /** The type that declares the method which added it. */
  readonly sourceType: string | undefined;
  readonly callback: Value | undefined;
  readonly callbackAt: Span | undefined;
  readonly event: Value | undefined;
  readonly options: Value | undefined;
  readonly thisArg: Value | undefined;
  readonly once: boolean;
  readonly listener: ListenerModel | undefined;
  readonly model: HandleModel | undefined;
  /** The workspace class that it is an instance of, which decides whether it needs releasing. */
  readonly class: ClassFacts | undefined;
  /** The arguments of that class's constructor, or of a call whose model needs them. */
  readonly args: readonly Value[];
  /** Only its type says that it needs releasing. */
  readonly byType: boolean;
  /** Not even that: only its release, or that of another like it, says so. */
  readonly byUse: boolean;
  /** A library's object made it, and may keep and release it itself. */
  readonly mayBeKept: boolean;
  /** It ends with the component or scope that is being set up when it is made. */
  readonly scoped: boolean;
  /** What a returned disposer ends. */
  readonly wrapped: Acquisition | undefined;
}

export interface AcquireEffect extends Moment {
  readonly kind: 'acquire';
  readonly acquisition: Acquisition;
}

export interface CallEffect extends Moment {
  readonly kind: 'call';
  readonly site: CallExpr | undefined;
  readonly callee: Value;
  readonly name: string;
  readonly receiver: Value | undefined;
  readonly args: readonly Value[];
  readonly frames: readonly Frame[];
  /** Its result is not used. */
  readonly discarded: boolean;
  /** A library makes this call, of a callback that it was given. */
  readonly indirect: boolean;
  /** When its result exists: after the `await`, if it has one. */
  settled: Moment | undefined;
}

export interface StoreEffect extends Moment {
  readonly kind: 'store';
  readonly place: Value;
  readonly value: Value;
  /** The key of a map's entry. */
  readonly key: Value | undefined;
  /** The place as the class that does the storing knows it, where that is another object's class. */
  readonly keeper: { readonly class: ClassFacts; readonly object: Value; readonly place: Value } | undefined;
  readonly assignment: AssignExpr | undefined;
}

export interface DropEffect extends Moment {
  readonly kind: 'drop';
  readonly collection: Value;
  readonly how: NonNullable<CallModel['drops']>;
}

/**
 * `own`: something takes it over. `escape`: it goes where it cannot be followed. `render`: markup is given it.
 * `mention`: it is named, no more. `move`: it becomes unusable. `weak`: it is held only weakly.
 */
export interface PassEffect extends Moment {
  readonly kind: 'own' | 'escape' | 'render' | 'mention' | 'move' | 'weak';
  readonly value: Value;
  /** What takes it, as the user wrote it. */
  readonly to: Span;
  readonly holder: Value | undefined;
}

/** A callback is left to run at the owner's end, at some later time, or as an owner of its own. */
export interface DeferEffect extends Moment {
  readonly kind: 'defer';
  readonly value: Value;
  readonly until: 'end' | 'later' | ScopeModel;
  /** What the callback is called with. */
  readonly argument: Value | undefined;
}

export interface ExitEffect extends Moment {
  readonly kind: 'exit';
  readonly how: 'return' | 'throw' | 'reject' | 'end';
  readonly value: Value | undefined;
  readonly expr: Expr | undefined;
}

export type Effect = AcquireEffect | CallEffect | StoreEffect | DropEffect | PassEffect | DeferEffect | ExitEffect;

/** A property of `object` is read. Reads are many and few rules need them, so they are kept apart from effects. */
export interface Use extends Pick<Moment, 'at' | 'when' | 'order' | 'awaits' | 'finalizes'> {
  readonly object: Value;
  readonly objectAt: Expr;
  readonly name: string | undefined;
  readonly optional: boolean;
  /** It is in a `try` that has a `catch`. */
  readonly isCaught: boolean;
}

export function momentOf({ fn, at, origin, when, order, awaits, loop, finalizes }: Moment): Moment {
  return { fn, at, origin, when, order, awaits, loop, finalizes };
}

/** Whether the function does it itself, and not through a helper. */
export function isDirect(effect: Moment): boolean {
  return effect.at === effect.origin;
}

// The commonest effects are written out field by field: spreading them made up a tenth of a run.

export function calling(
  { fn, at, origin, when, order, awaits, loop, finalizes }: Moment,
  call: Pick<CallEffect, 'callee' | 'name' | 'receiver' | 'args'> & Partial<CallEffect>,
): CallEffect {
  const { site, callee, name, receiver, args, frames = NO_FRAMES, discarded = true, indirect = false } = call;
  return {
    kind: 'call',
    fn,
    at,
    origin,
    when,
    order,
    awaits,
    loop,
    finalizes,
    site,
    callee,
    name,
    receiver,
    args,
    frames,
    discarded,
    indirect,
    settled: undefined,
  };
}

export function storing(
  { fn, at, origin, when, order, awaits, loop, finalizes }: Moment,
  place: Value,
  value: Value,
  key?: Value,
  keeper?: StoreEffect['keeper'],
  assignment?: AssignExpr,
): StoreEffect {
  return { kind: 'store', fn, at, origin, when, order, awaits, loop, finalizes, place, value, key, keeper, assignment };
}

export function passingTo(
  { fn, at, origin, when, order, awaits, loop, finalizes }: Moment,
  kind: PassEffect['kind'],
  value: Value,
  to: Span,
  holder?: Value,
): PassEffect {
  return { kind, fn, at, origin, when, order, awaits, loop, finalizes, value, to, holder };
}

export function acquisition(fields: Pick<Acquisition, 'family' | 'kind'> & Partial<Acquisition>): Acquisition {
  return {
    label: undefined,
    handle: undefined,
    release: {},
    source: undefined,
    sourceAt: undefined,
    sourceType: undefined,
    callback: undefined,
    callbackAt: undefined,
    event: undefined,
    options: undefined,
    thisArg: undefined,
    once: false,
    listener: undefined,
    model: undefined,
    class: undefined,
    args: [],
    byType: false,
    byUse: false,
    mayBeKept: false,
    scoped: false,
    wrapped: undefined,
    ...fields,
  };
}
