import type { Cell } from './dependencies.ts';
import { Program } from './program.ts';
import { cellFor, type Key, type Query } from './query.ts';

interface Definition<Subject, State> {
  readonly start: () => State;
  /** Adds to what is known, and says whether that changed. */
  readonly round: (program: Program, key: Subject, known: State) => boolean;
}

interface Entry<State> {
  readonly known: State;
  state: 'stale' | 'open' | 'provisional' | 'final';
  /** While it is not final: the position of the outermost open key that it depends on. */
  reaches: number;
  readonly cell: Cell | undefined;
}

interface Solver<Subject, State> extends Definition<Subject, State> {
  readonly entries: Map<Subject, Entry<State>>;
  readonly open: Entry<State>[];
  readonly provisional: Entry<State>[];
  changed: boolean;
}

/** Each round carries effects once more round a cycle of calls. Summaries are bounded, and settle in two or three. */
const MAX_ROUNDS = 4;
/** Deeper chains of calls would overflow the stack. A key past it keeps the state that it starts with. */
const MAX_DEPTH_OPEN = 220;

/** Works out a key after those that it asks about. The first key of a cycle repeats the cycle to a fixed point. */
function solve<Subject extends Key, State>(program: Program, solver: Solver<Subject, State>, key: Subject): State {
  const { entries, open, provisional } = solver;
  let entry = entries.get(key);
  const { dependencies } = program;
  if (!entry) {
    const cell = dependencies && cellFor(dependencies, key, () => entries.delete(key));
    entries.set(key, (entry = { known: solver.start(), state: 'stale', reaches: Infinity, cell }));
  }
  dependencies?.read(entry.cell);
  if (entry.state === 'stale' && open.length < MAX_DEPTH_OPEN) {
    const position = open.length;
    const mark = provisional.length;
    const changedBefore = solver.changed;
    entry.state = 'open';
    open.push(entry);
    const reader = dependencies?.current;
    if (dependencies) dependencies.current = entry.cell;
    try {
      for (let round = 1; ; round++) {
        entry.reaches = Infinity;
        solver.changed = false;
        if (solver.round(program, key, entry.known)) solver.changed = true;
        if (entry.reaches !== position || !solver.changed || round === MAX_ROUNDS) break;
        for (const member of provisional.splice(mark)) member.state = 'stale';
      }
    } catch (error) {
      for (const member of [entry, ...provisional.splice(mark)]) member.state = 'stale';
      throw error;
    } finally {
      open.pop();
      if (dependencies) dependencies.current = reader;
    }
    if (entry.reaches < position) {
      entry.state = 'provisional';
      provisional.push(entry);
      solver.changed ||= changedBefore;
    } else {
      for (const member of [entry, ...provisional.splice(mark)]) member.state = 'final';
      solver.changed = changedBefore;
    }
  }
  const caller = open.at(-1);
  if (caller && entry.state === 'open') caller.reaches = Math.min(caller.reaches, open.indexOf(entry));
  if (caller && entry.state === 'provisional') caller.reaches = Math.min(caller.reaches, entry.reaches);
  return entry.known;
}

/** Declares a question whose cycles are repeated until their answers settle. */
export function fixedPointQuery<Subject extends Key, State>(): Query<Program, Subject, State> {
  const solvers = new WeakMap<Program, Solver<Subject, State>>();
  return function ask(program, key) {
    let solver = solvers.get(program);
    if (!solver) {
      const definition = program.table.get(ask) as Definition<Subject, State>;
      solvers.set(program, (solver = { ...definition, entries: new Map(), open: [], provisional: [], changed: false }));
    }
    return solve(program, solver, key);
  };
}

/** A row of the table. */
export function defineFixedPoint<Subject, State>(
  declared: Query<Program, Subject, State>,
  round: NoInfer<Definition<Subject, State>['round']>,
  start: NoInfer<() => State>,
): [unknown, unknown] {
  return [declared, { round, start }];
}
