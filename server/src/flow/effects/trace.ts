import type { FunctionFacts } from '../../facts/facts.ts';
import type { Span } from '../../facts/span.ts';
import type { ExitStmt, LoopStmt, Stmt, SwitchStmt, TryStmt, UsingStmt } from '../../facts/syntax.ts';
import { memo } from '../../program/query.ts';
import { valueOf } from '../values/evaluate.ts';
import { placeIn } from '../values/values.ts';
import { and, anyOf, atom, not, or, sizeOf, type Condition } from './conditions.ts';
import type { Effect, Moment, Use } from './effects.ts';
import { conditionOf } from './tests.ts';
import { Tracer } from './tracer.ts';

/** What a function's own code does, in order. */
export interface Trace {
  readonly effects: readonly Effect[];
  readonly uses: readonly Use[];
  readonly waits: readonly Moment[];
}

/** When control goes on to the next statement, and when it leaves for the end of a loop or switch. */
interface Flow {
  readonly next: Condition;
  readonly breaks: Condition;
}

const GOES_ON: Flow = { next: true, breaks: false };
const LEAVES: Flow = { next: false, breaks: false };
/** A path condition with more tests than this is replaced by one unknown test. */
const MAX_CONDITION_SIZE = 200;

function bounded(condition: Condition, at: Span): Condition {
  return sizeOf(condition) > MAX_CONDITION_SIZE ? atom('opaque', at) : condition;
}

function choose(test: Condition, whenTrue: Condition, whenFalse: Condition): Condition {
  if (whenTrue === whenFalse) return whenTrue;
  if (whenTrue === true) return or(test, whenFalse);
  if (whenFalse === true) return or(not(test), whenTrue);
  return or(and(test, whenTrue), and(not(test), whenFalse));
}

/** Flows are relative to the start of the statement, which keeps conditions linear in the size of the code. */
function runBlock(tracer: Tracer, body: readonly Stmt[], under: Condition = true): Flow {
  const outer = tracer.when;
  const entry = and(outer, under);
  let next: Condition = true;
  let breaks: Condition = false;
  for (const stmt of body) {
    tracer.when = and(entry, next);
    if (tracer.when === false) break;
    const flow = run(tracer, stmt);
    const here = { ...tracer.fn.at, start: tracer.order };
    if (flow.breaks !== false) breaks = bounded(or(breaks, and(next, flow.breaks)), here);
    if (flow.next !== true) next = bounded(and(next, flow.next), here);
  }
  tracer.when = outer;
  return { next, breaks };
}

function run(tracer: Tracer, stmt: Stmt): Flow {
  switch (stmt.kind) {
    case 'expr':
      return { next: tracer.statement(stmt.expr), breaks: false };
    case 'block':
      return runBlock(tracer, stmt.body);
    case 'if': {
      const survives = tracer.value(stmt.test);
      const test = conditionOf(tracer, stmt.test);
      const whenTrue = runBlock(tracer, stmt.whenTrue, and(survives, test));
      const whenFalse = runBlock(tracer, stmt.whenFalse, and(survives, not(test)));
      const next = and(survives, choose(test, whenTrue.next, whenFalse.next));
      return { next, breaks: choose(test, whenTrue.breaks, whenFalse.breaks) };
    }
    case 'loop':
      return runLoop(tracer, stmt);
    case 'switch':
      return runSwitch(tracer, stmt);
    case 'try':
      return runTry(tracer, stmt);
    case 'using':
      return runUsing(tracer, stmt);
    default:
      return runExit(tracer, stmt);
  }
}

function runExit(tracer: Tracer, stmt: ExitStmt): Flow {
  if (stmt.kind === 'break' || stmt.kind === 'continue') return { next: false, breaks: true };
  if (stmt.value) tracer.when = and(tracer.when, tracer.value(stmt.value));
  if (stmt.kind === 'throw' && tracer.failures) {
    tracer.failures.push(tracer.when);
    return LEAVES;
  }
  const value = stmt.value && valueOf(tracer.program, stmt.value);
  tracer.effects.push({ kind: 'exit', ...tracer.moment(stmt), how: stmt.kind, value, expr: stmt.value });
  return LEAVES;
}

function runLoop(tracer: Tracer, stmt: LoopStmt): Flow {
  if (stmt.over) tracer.value(stmt.over);
  if (stmt.over && stmt.awaits) {
    const [receiver, name] = [valueOf(tracer.program, stmt.over), '[Symbol.asyncIterator]'];
    tracer.call(tracer.moment(stmt.over), { callee: placeIn(receiver, name), name, receiver, args: [] });
  }
  if (stmt.test) tracer.value(stmt.test);
  const isEndless = !stmt.over && !stmt.reactive && (!stmt.test || conditionOf(tracer, stmt.test) === true);
  const subjects = [stmt.over, stmt.test].flatMap((expr) => (expr ? [valueOf(tracer.program, expr)] : []));
  const runs = isEndless || atom('loop', stmt, subjects, tracer.awaits);
  const outer = tracer.loop;
  tracer.loop = stmt;
  const { next, breaks } = runBlock(tracer, stmt.body, runs);
  tracer.loop = outer;
  return { next: isEndless ? breaks : or(not(runs), or(next, breaks)), breaks: false };
}

function runSwitch(tracer: Tracer, stmt: SwitchStmt): Flow {
  tracer.value(stmt.subject);
  const before = [tracer.effects.length, tracer.failures?.length ?? 0] as const;
  const matches = stmt.cases.map(
    ({ test }) =>
      test && conditionOf(tracer, { ...test, kind: 'compare', equal: true, left: stmt.subject, right: test }),
  );
  const noneMatches = bounded(not(anyOf(matches.map((match) => match ?? false))), stmt);
  let earlier: Condition = false;
  let fallsThrough: Condition = false;
  let next: Condition = matches.includes(undefined) ? false : noneMatches;
  for (const [position, { body }] of stmt.cases.entries()) {
    const match = matches[position];
    const entered = or(fallsThrough, match === undefined ? noneMatches : and(match, not(earlier)));
    const flow = runBlock(tracer, body, entered);
    const here = { ...stmt, end: stmt.start + position };
    earlier = bounded(or(earlier, match ?? false), here);
    fallsThrough = bounded(and(entered, flow.next), here);
    next = bounded(or(next, and(entered, flow.breaks)), stmt);
  }
  return tracer.hasExitsSince(...before) ? { next: or(next, fallsThrough), breaks: false } : GOES_ON;
}

function runGuarded(tracer: Tracer, stmt: TryStmt, handler: readonly Stmt[]): Flow {
  const outer = tracer.failures;
  const failures: Condition[] = (tracer.failures = []);
  // Any call may throw. The last statement is taken not to have run then, and a lone one not to have given a result.
  const throws = atom('failure', stmt);
  const head = runBlock(tracer, stmt.body.slice(0, -1));
  const first = tracer.effects.length;
  const last = runBlock(tracer, stmt.body.slice(-1), stmt.body.length > 1 ? and(head.next, not(throws)) : true);
  for (const effect of tracer.effects.slice(first)) {
    if (effect.kind !== 'call') continue;
    const settled = effect.settled ?? effect;
    effect.settled = { ...settled, when: and(settled.when, not(throws)) };
  }
  tracer.failures = outer;
  const caught = bounded(or(throws, anyOf(failures)), stmt);
  const handled = runBlock(tracer, handler, caught);
  const next = or(and(and(head.next, last.next), not(throws)), and(caught, handled.next));
  const breaks = or(or(head.breaks, and(head.next, last.breaks)), and(caught, handled.breaks));
  return { next: head.next === true && last.next === true && handled.next === true ? true : next, breaks };
}

function runTry(tracer: Tracer, stmt: TryStmt): Flow {
  const flow = stmt.handler ? runGuarded(tracer, stmt, stmt.handler) : runBlock(tracer, stmt.body);
  const outer = tracer.finalizes;
  tracer.finalizes = outer ?? stmt;
  const final = runBlock(tracer, stmt.finalizer);
  tracer.finalizes = outer;
  return { next: and(flow.next, final.next), breaks: flow.breaks };
}

function runUsing(tracer: Tracer, stmt: UsingStmt): Flow {
  const receiver = valueOf(tracer.program, stmt.value);
  const name = '[Symbol.dispose]';
  const finalizes = { ...stmt, end: tracer.fn.extent.end };
  tracer.call({ ...tracer.moment(stmt), finalizes }, { callee: placeIn(receiver, name), name, receiver, args: [] });
  return GOES_ON;
}

export const traceOf = memo((program, fn: FunctionFacts): Trace => {
  const tracer = new Tracer(program, fn);
  tracer.when = runBlock(tracer, fn.body).next;
  if (tracer.when !== false) {
    const at = { ...fn.extent, start: Math.max(fn.extent.start, fn.extent.end - 1) };
    tracer.effects.push({ kind: 'exit', ...tracer.moment(at), how: 'end', value: undefined, expr: undefined });
  }
  return { effects: tracer.effects, uses: tracer.uses, waits: tracer.waits };
});
