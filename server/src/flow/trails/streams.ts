import type { ClassFacts, FunctionFacts } from '../../facts/facts.ts';
import type { Span } from '../../facts/span.ts';
import type { StreamModel } from '../../models/model.ts';
import { calleeOf, originsOf } from '../queries.ts';
import { valueOf } from '../values/evaluate.ts';
import { findMember } from '../values/members.ts';
import { memberOf, propertyOf, substitute } from '../values/substitution.ts';
import * as values from '../values/values.ts';
import type { Frame, Value, ValueOf } from '../values/values.ts';
import { classHolding, typeNameOf } from './object-types.ts';
import { functionsUnder, unitOf, unitOfClass, type Unit } from './unit.ts';

/** How long a stream goes on. One that neither completes, nor is endless, nor has sources could not be followed. */
export interface Stream {
  readonly completes: boolean;
  readonly isEndless: boolean;
  /** The objects whose life it shares. */
  readonly sources: readonly Value[];
  /** It was followed all the way to a subject, an event or a clock. */
  readonly isTraced: boolean;
  /** The operator that ends it when a notifier fires, or when the owner ends if there is no notifier. */
  readonly until: { readonly at: Span; readonly notifier: Value | undefined } | undefined;
  /** An operator whose own subscription `until` does not end. */
  readonly resubscribes: Span | undefined;
  /** An operator that stays subscribed when its last subscriber has left. */
  readonly pinned: Span | undefined;
}

type Call = ValueOf<'result'>;

/** Where a stream is looked at, and the streams that are being built from it. */
interface Walk {
  readonly unit: Unit;
  readonly open: readonly { readonly unit: Unit; readonly key: string }[];
}

const OPAQUE: Stream = {
  completes: false,
  isEndless: false,
  sources: [],
  isTraced: false,
  until: undefined,
  resubscribes: undefined,
  pinned: undefined,
};
const FINITE: Stream = { ...OPAQUE, completes: true };
const ENDLESS: Stream = { ...OPAQUE, isEndless: true, isTraced: true };
/** Each service on the way to a request adds a method, a pipe and perhaps a cache; real chains have a few services. */
const MAX_NESTING = 16;

function isOpaque({ completes, isEndless, sources }: Stream): boolean {
  return !completes && !isEndless && sources.length === 0;
}

function modelOf(unit: Unit, value: Value): StreamModel | undefined {
  const { streams } = unit.program.catalog;
  if (value.kind === 'import') {
    const origins = [value.specifier];
    return streams.matching({ name: value.name, origins, container: undefined, valueType: undefined })[0];
  }
  if (value.kind !== 'result' && value.kind !== 'made') return undefined;
  const { identity: known, args, receiver } = calleeOf(unit.program, value.site);
  const identity = { ...known, container: known.container ?? (receiver && typeNameOf(unit, receiver)) };
  const count = args.filter((it) => it.kind !== 'import' || modelOf(unit, it)?.role !== 'scheduler').length;
  return streams.matching(identity).find(({ maxArguments = Infinity, property }) => !property && count <= maxArguments);
}

function completesAsProperty(unit: Unit, { object, name }: ValueOf<'member'>): boolean {
  const identity = { name, origins: [], container: typeNameOf(unit, object), valueType: undefined };
  return unit.program.catalog.streams.matching(identity).some(({ property, role }) => property && role === 'completes');
}

function combine(streams: readonly Stream[]): Stream {
  const open = streams.filter((stream) => !stream.completes);
  return {
    completes: streams.length > 0 && open.length === 0,
    isEndless: open.some((stream) => stream.isEndless),
    sources: open.flatMap((stream) => stream.sources),
    isTraced: open.some((stream) => stream.isTraced),
    until: open.length > 0 && open.every((stream) => stream.until) ? open[0]?.until : undefined,
    resubscribes: open.find((stream) => stream.resubscribes)?.resubscribes,
    pinned: open.find((stream) => stream.pinned)?.pinned,
  };
}

function returnsOf(walk: Walk, fn: FunctionFacts): Stream {
  if (fn.isAsync) return FINITE;
  return combine(fn.returns.map((expr) => trace(walk, valueOf(walk.unit.program, expr))));
}

/** An operator's argument is a stream, a list of them, or a function that gives one. */
function streamsIn(walk: Walk, args: readonly Value[]): Stream[] {
  return args.flatMap((it) => {
    if (it.kind === 'function') return returnsOf(walk, it.fn);
    if (it.kind === 'array') return it.site.items.map((item) => trace(walk, valueOf(walk.unit.program, item)));
    return it.kind === 'constant' ? [] : trace(walk, it);
  });
}

function continuing(stream: Stream, further: Stream, operator: Span): Stream {
  if (further.completes || further.until) return stream;
  if (!stream.until) return combine([stream, further]);
  return isOpaque(further) ? stream : { ...further, until: stream.until, resubscribes: operator };
}

/** Whether the option that takes an operator's role away is given, or may be. */
function isExempt({ unit }: Walk, { args: [first] }: Call, option: string | undefined): boolean {
  if (option === undefined || first?.kind !== 'object') return false;
  const given = propertyOf(unit.program, first, option);
  return given !== undefined && !(given.kind === 'constant' && !given.value);
}

function applyOperator(walk: Walk, stream: Stream, operator: Value, previous: Value | undefined): Stream {
  const model = modelOf(walk.unit, operator);
  // An operator that is not known may well be one that completes.
  const unknown = { ...stream, isEndless: false, sources: [] };
  if (operator.kind !== 'result' || !model) return unknown;
  if (isExempt(walk, operator, model.unless)) return stream;
  const { site, args } = operator;
  switch (model.role) {
    case 'completes':
      return FINITE;
    case 'until':
    case 'untilEnd': {
      const until = { at: site, notifier: model.role === 'until' ? args[0] : undefined };
      return { ...stream, until, resubscribes: stream.pinned };
    }
    case 'resubscribes': {
      const inner = streamsIn(walk, args[0]?.kind === 'function' ? args.slice(0, 1) : args);
      return inner.length === 0 ? stream : continuing(stream, combine(inner), site);
    }
    case 'flattens': {
      const [project] = previous?.kind === 'result' ? previous.args : [];
      return project?.kind === 'function' ? continuing(stream, returnsOf(walk, project.fn), site) : stream;
    }
    case 'repeats': {
      // A number is a count, and a function decides for itself whether to go on.
      const [first] = args;
      if (first && first.kind !== 'object') return stream;
      const isDecided = first?.site.properties.some(({ value }) => value.kind === 'function') ?? false;
      return isDecided ? stream : continuing(stream, ENDLESS, site);
    }
    case 'pins':
      return stream.completes || stream.until ? stream : { ...stream, pinned: site };
    case 'passes':
    case 'follows':
      return stream;
    default:
      return unknown;
  }
}

function streamByModel(walk: Walk, call: Call, model: StreamModel): Stream {
  const { args } = call;
  const receiver = values.either(
    values.optionsOf(call.callee).flatMap((callee) => (values.isPlace(callee) ? [callee.object] : [])),
  );
  const parts = (): Stream[] =>
    streamsIn(
      walk,
      args.filter((it) => it.kind !== 'function'),
    );
  switch (model.role) {
    case 'pipe':
      return args.reduce((stream, it, at) => applyOperator(walk, stream, it, args[at - 1]), trace(walk, receiver));
    case 'combines':
      return combine(parts());
    case 'pairs':
      return parts().some((it) => it.completes) ? FINITE : combine(parts());
    case 'defers':
      return combine(streamsIn(walk, args.slice(-2)));
    case 'wraps':
      return trace(walk, args[0] ?? receiver);
    case 'converts': {
      const inner = trace(walk, args[0] ?? values.UNKNOWN);
      return inner.isTraced ? inner : FINITE;
    }
    case 'follows': {
      const source = typeof model.source === 'number' ? args[model.source] : receiver;
      return { ...OPAQUE, isTraced: true, sources: source ? [source] : [] };
    }
    case 'endless':
      return ENDLESS;
    default:
      return model.role === 'completes' ? FINITE : OPAQUE;
  }
}

/** The stream that a workspace function returns, as its caller knows it. */
function streamByBody(walk: Walk, frame: Frame): Stream {
  const { program } = walk.unit;
  const isOwn = walk.unit.has(frame.fn);
  const inner = returnsOf(isOwn ? walk : { ...walk, unit: unitOf(program, frame.fn) }, frame.fn);
  if (inner.completes) return inner;
  // Another object's notifier may fire at any time.
  if (inner.until && !isOwn) return OPAQUE;
  const seen = (value: Value): Value => substitute(program, value, frame);
  const given = inner.sources.filter((source) => values.parameterOf(source, frame.fn) !== undefined);
  const until = inner.until && { ...inner.until, notifier: inner.until.notifier && seen(inner.until.notifier) };
  const sources = inner.sources.filter((source) => !given.includes(source)).map(seen);
  const rest = { ...inner, sources, until, pinned: isOwn ? inner.pinned : undefined };
  if (given.length === 0) return rest;
  const whole = combine([...given.map((source) => trace(walk, seen(source))), ...(isOpaque(rest) ? [] : [rest])]);
  return until ? { ...whole, until, resubscribes: inner.resubscribes } : whole;
}

function streamOfCall(walk: Walk, call: Call): Stream {
  const { program } = walk.unit;
  const model = modelOf(walk.unit, call);
  if (model) return streamByModel(walk, call, model);
  const callee = calleeOf(program, call.site);
  if (callee.frames.length > 0) return combine(callee.frames.map((frame) => streamByBody(walk, frame)));
  if (callee.declaration?.returnsPromise === true || callee.model?.continues) return FINITE;
  // These give an object, such as a store, and not a stream that is derived from something unseen.
  const isObject =
    callee.model?.returns !== undefined || (!callee.receiver && program.catalog.says('factories', callee.name));
  return isObject ? { ...OPAQUE, sources: [call] } : OPAQUE;
}

function streamOfMade({ unit }: Walk, made: ValueOf<'made'>, holder: Value): Stream {
  const model = modelOf(unit, made);
  const [producer] = calleeOf(unit.program, made.site).args;
  const mayComplete =
    producer?.kind === 'function' &&
    functionsUnder(producer.fn)
      .flatMap(unit.effectsIn)
      .some((it) => it.kind === 'call' && it.name === model?.completedBy);
  if (model?.role === 'completes' || mayComplete) return FINITE;
  return { ...OPAQUE, sources: [holder], isTraced: model?.role === 'subject' };
}

/** What is kept elsewhere lasts as long as its keeper, whatever is to end it along with the keeper. */
function keptAt(place: Value, inner: Stream): Stream {
  if (inner.completes) return inner;
  return isOpaque(inner) ? OPAQUE : { ...OPAQUE, sources: [place], isTraced: inner.isTraced };
}

function streamOfField(walk: Walk, of: ClassFacts, name: string): Stream {
  const { program } = walk.unit;
  const there = { ...walk, unit: unitOfClass(program, of) };
  const getter = findMember(program, of, name)?.fn;
  return getter?.form === 'getter'
    ? returnsOf(there, getter)
    : trace(there, memberOf(program, values.selfValue(of), name));
}

function streamOfPlace(walk: Walk, place: Value): Stream {
  const { unit } = walk;
  const { program } = unit;
  // A stream that is kept under a key is one of many, which its keeper may complete at any time.
  const isOneOfMany = values.prefixesOf(place).some((it) => it.kind === 'element' && it.depth > 2);
  const plain = { ...OPAQUE, sources: isOneOfMany ? [] : [place] };
  if (place.kind === 'variable' && place.variable.scope.form === 'module') {
    const { scope, initial, reassigned } = place.variable;
    const inner =
      initial && !reassigned ? trace({ ...walk, unit: unitOf(program, scope) }, valueOf(program, initial)) : OPAQUE;
    return isOpaque(inner) ? plain : keptAt(place, inner);
  }
  const built = new Map<Span, Stream>();
  for (const origin of originsOf(unit, place)) {
    if ((origin.kind !== 'result' && origin.kind !== 'made') || built.has(origin.site)) continue;
    const stream = origin.kind === 'made' ? streamOfMade(walk, origin, place) : trace(walk, origin);
    built.set(origin.site, stream.sources[0] === origin ? { ...stream, sources: [place] } : stream);
  }
  if (built.size > 0) return combine([...built.values()]);
  if (place.kind !== 'member') return plain;
  if (place.object.kind === 'self') {
    const getter = findMember(program, place.object.class, place.name)?.fn;
    return getter?.form === 'getter' ? returnsOf(walk, getter) : plain;
  }
  if (completesAsProperty(unit, place)) return FINITE;
  const holder = classHolding(unit, place);
  return holder && !isOneOfMany ? keptAt(place, streamOfField(walk, holder, place.name)) : plain;
}

function trace({ unit, open }: Walk, value: Value): Stream {
  // A stream that is built from itself, as a cache or a next page is, goes on no longer for that.
  if (open.some((it) => it.unit === unit && it.key === value.key)) return FINITE;
  if (open.length > MAX_NESTING) return OPAQUE;
  unit.program.spend(1);
  const walk = { unit, open: [...open, { unit, key: value.key }] };
  switch (value.kind) {
    case 'unknown':
      return OPAQUE;
    case 'constant':
    case 'array':
      return FINITE;
    case 'either':
      return combine(value.options.map((option) => trace(walk, option)));
    case 'result':
      return streamOfCall(walk, value);
    case 'made':
      return streamOfMade(walk, value, value);
    case 'import':
      return modelOf(unit, value)?.role === 'completes' ? FINITE : { ...OPAQUE, sources: [value] };
    default:
      return streamOfPlace(walk, value);
  }
}

export function streamOf(unit: Unit, value: Value): Stream {
  return trace({ unit, open: [] }, value);
}
