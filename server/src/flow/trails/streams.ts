import type { Span } from '../../facts/span.ts';
import type { StreamRole } from '../../models/model.ts';
import { calleeOf, originsOf, returnedBy } from '../queries.ts';
import { valueOf } from '../values/evaluate.ts';
import { either, isPlace, optionsOf, prefixesOf, type Value } from '../values/values.ts';
import type { Unit } from './unit.ts';

/** How long a stream goes on. */
export interface Stream {
  readonly completes: boolean;
  readonly isEndless: boolean;
  /** The objects whose life it shares. */
  readonly sources: readonly Value[];
  /** The operator that ends it when a notifier fires, or when the owner ends if there is no notifier. */
  readonly until: { readonly at: Span; readonly notifier: Value | undefined } | undefined;
  /** An operator after `until` that subscribes again. */
  readonly resubscribes: Span | undefined;
}

const OPEN: Stream = { completes: false, isEndless: false, sources: [], until: undefined, resubscribes: undefined };
/** Streams are built from streams a few levels deep; one that is built from itself would never end. */
const MAX_NESTING = 6;

/** Without types, an injected object is known by its annotation or by the token that it was asked for with. */
function typeNameOf(unit: Unit, object: Value): string | undefined {
  return originsOf(unit, object).flatMap((origin) => {
    if (origin.kind === 'variable') return origin.variable.typeName ?? [];
    const [token] = origin.kind === 'result' ? origin.args : [];
    return token?.kind === 'import' ? [token.name] : [];
  })[0];
}

function roleOf(unit: Unit, value: Value): StreamRole | undefined {
  if (value.kind !== 'result' && value.kind !== 'made') return undefined;
  const { identity: known, args, receiver } = calleeOf(unit.program, value.site);
  const identity = { ...known, container: known.container ?? (receiver && typeNameOf(unit, receiver)) };
  return unit.program.catalog.streams
    .matching(identity)
    .find(({ maxArguments = Infinity }) => args.length <= maxArguments)?.role;
}

function combine(streams: readonly Stream[]): Stream {
  const open = streams.filter((stream) => !stream.completes);
  return {
    completes: streams.length > 0 && open.length === 0,
    isEndless: open.some((stream) => stream.isEndless),
    sources: open.flatMap((stream) => stream.sources),
    until: open.length > 0 && open.every((stream) => stream.until) ? open[0]?.until : undefined,
    resubscribes: open.find((stream) => stream.resubscribes)?.resubscribes,
  };
}

function applyOperator(unit: Unit, stream: Stream, operator: Value, depth: number): Stream {
  const role = roleOf(unit, operator);
  // An operator that is not known may well be one that completes.
  if (operator.kind !== 'result') return { ...stream, isEndless: false, sources: [] };
  if (role === 'completes') return { ...OPEN, completes: true };
  if (role === 'until' || role === 'untilEnd') {
    return {
      ...stream,
      resubscribes: undefined,
      until: { at: operator.site, notifier: role === 'until' ? operator.args[0] : undefined },
    };
  }
  if (role === 'resubscribes') {
    const inner = operator.args.flatMap((it) =>
      it.kind === 'function' ? it.fn.returns.map((expr) => valueOf(unit.program, expr)) : [it],
    );
    const further = combine(inner.map((it) => streamOf(unit, it, depth + 1)));
    if (further.completes || further.until || inner.length === 0) return stream;
    return {
      ...combine([stream, further]),
      until: stream.until,
      resubscribes: stream.until ? operator.site : undefined,
    };
  }
  return role === 'passes' ? stream : { ...stream, isEndless: false, sources: [] };
}

function streamOfCall(unit: Unit, call: Value & { kind: 'result' }, role: StreamRole, depth: number): Stream {
  const receiver = either(optionsOf(call.callee).flatMap((callee) => (isPlace(callee) ? [callee.object] : [])));
  const inner = (value: Value | undefined): Stream => (value ? streamOf(unit, value, depth + 1) : OPEN);
  switch (role) {
    case 'pipe':
      return call.args.reduce((stream, operator) => applyOperator(unit, stream, operator, depth), inner(receiver));
    case 'combines': {
      const parts = call.args.flatMap((it) =>
        it.kind === 'array' ? it.site.items.map((item) => valueOf(unit.program, item)) : [it],
      );
      return combine(parts.filter((it) => it.kind !== 'function').map(inner));
    }
    case 'wraps':
      return inner(call.args[0] ?? receiver);
    case 'endless':
      return { ...OPEN, isEndless: true };
    default:
      return { ...OPEN, completes: role === 'completes' };
  }
}

export function streamOf(unit: Unit, value: Value, depth = 0): Stream {
  // A stream that is kept under a key is one of many, which its keeper may complete at any time.
  const isOneOfMany = optionsOf(value).some((option) =>
    prefixesOf(option).some((it) => it.kind === 'element' && it.depth > 2),
  );
  const plain = { ...OPEN, sources: isOneOfMany ? [] : [value] };
  if (depth > MAX_NESTING) return plain;
  const [frame] = value.kind === 'result' ? calleeOf(unit.program, value.site).frames : [];
  const inner = frame && streamOf(unit, returnedBy(unit.program, frame.fn), depth + 1);
  // What another function's stream is made of means nothing here, but how it ends does.
  if (inner?.completes) return inner;
  const calls = (value.kind === 'result' ? [value] : originsOf(unit, value)).flatMap((origin) => {
    const role = roleOf(unit, origin);
    return role && role !== 'passes' && origin.kind === 'result' ? [streamOfCall(unit, origin, role, depth)] : [];
  });
  return calls.length > 0 ? combine(calls) : plain;
}
