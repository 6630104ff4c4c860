// The one place that remembers answers, records what they came from, and cuts recursion.
import type { Span } from '../facts/span.ts';
import { Dependencies, type Cell } from './dependencies.ts';
import { Program } from './program.ts';

/** A piece of one file's facts, a name, or nothing for a question about the whole program. */
export type Key = Pick<Span, 'file'> | { readonly at: Span } | string | undefined;

/** A part of the program with answers of its own, which are all forgotten with its cell. */
export interface Part {
  readonly program: Program;
  readonly cell: Cell | undefined;
  readonly answers: Map<unknown, unknown>[];
}

export type Query<Asker, Subject, Answer> = (asker: Asker, key: Subject) => Answer;

interface Definition<Asker, Subject, Answer> {
  readonly compute: Query<Asker, Subject, Answer>;
  /** The answer that a recursive question about the same key gets. */
  readonly whileOpen?: ((key: Subject) => Answer) | undefined;
  readonly isSame?: (a: Answer, b: Answer) => boolean;
}

/** How each declared query is answered. */
export type QueryTable = ReadonlyMap<unknown, unknown>;

/** A row of the table. */
export function define<Asker, Subject, Answer>(
  declared: Query<Asker, Subject, Answer>,
  compute: NoInfer<Query<Asker, Subject, Answer>>,
  whileOpen?: NoInfer<(key: Subject) => Answer>,
): [unknown, unknown] {
  return [declared, { compute, whileOpen }];
}

let programSlots = 0;
let partSlots = 0;

/** The cell of an answer about `key`, which goes when the key's file changes. */
export function cellFor(dependencies: Dependencies, key: Key, forget: () => void): Cell {
  const cell: Cell = { readers: [], forget };
  if (typeof key === 'object') dependencies.readInput('file' in key ? key.file : key.at.file, cell);
  return cell;
}

function remember<Answer>(
  table: Map<unknown, Answer>,
  name: unknown,
  whileOpen: (() => Answer) | undefined,
  compute: () => Answer,
): Answer {
  if (whileOpen) table.set(name, whileOpen());
  try {
    const answer = compute();
    table.set(name, answer);
    return answer;
  } catch (error) {
    table.delete(name);
    throw error;
  }
}

function ofProgram<Subject extends Key, Answer>(
  own?: Definition<Program, Subject, Answer>,
): Query<Program, Subject, Answer> {
  const slot = programSlots++;

  function answer(program: Program, table: Map<unknown, Answer>, key: Subject): Answer {
    const { compute, whileOpen, isSame } = own ?? (program.table.get(ask) as Definition<Program, Subject, Answer>);
    const { dependencies } = program;
    return remember(table, key, whileOpen && (() => whileOpen(key)), () => {
      if (!dependencies) return compute(program, key);
      const cells = (program.cells[slot] ??= new Map<unknown, Cell>());
      const cell = cellFor(dependencies, key, () => table.delete(key) && cells.delete(key));
      const tracked = (): Answer => dependencies.within(cell, () => compute(program, key));
      if (isSame) cell.renew = () => !isSame(table.get(key) as Answer, tracked());
      cells.set(key, cell);
      dependencies.read(cell);
      return tracked();
    });
  }

  function ask(program: Program, key: Subject): Answer {
    const table = (program.answers[slot] ??= new Map()) as Map<unknown, Answer>;
    program.spend(0);
    const known = table.get(key);
    if (known === undefined && !table.has(key)) return answer(program, table, key);
    program.dependencies?.read(program.cells[slot]?.get(key));
    return known as Answer;
  }

  return ask;
}

/** Values are made anew wherever they are met, and are the same if their `key` is. */
function nameOf(key: unknown): unknown {
  const value = key as { readonly depth?: number; readonly key?: string } | undefined;
  return value?.depth === undefined ? key : value.key;
}

function ofPart<Asker extends Part, Subject, Answer>(
  own?: Definition<Asker, Subject, Answer>,
): Query<Asker, Subject, Answer> {
  const slot = partSlots++;

  function answer(part: Asker, table: Map<unknown, Answer>, key: Subject): Answer {
    const { program, cell } = part;
    const { compute, whileOpen } = own ?? (program.table.get(ask) as Definition<Asker, Subject, Answer>);
    program.spend(1);
    return remember(table, nameOf(key), whileOpen && (() => whileOpen(key)), () =>
      program.dependencies ? program.dependencies.within(cell, () => compute(part, key)) : compute(part, key),
    );
  }

  function ask(part: Asker, key: Subject): Answer {
    const table = (part.answers[slot] ??= new Map()) as Map<unknown, Answer>;
    const name = nameOf(key);
    part.program.spend(0);
    const known = table.get(name);
    return known !== undefined || table.has(name) ? (known as Answer) : answer(part, table, key);
  }

  return ask;
}

/** Declares a question that may lead back to itself. The table says how it is answered. */
export function query<Subject extends Key, Answer>(): Query<Program, Subject, Answer> {
  return ofProgram();
}

export function partQuery<Asker extends Part, Subject, Answer>(): Query<Asker, Subject, Answer> {
  return ofPart();
}

/** A question that never leads back to itself, and so needs no row in the table. */
export function memo<Subject extends Key, Answer>(
  compute: Query<Program, Subject, Answer>,
): Query<Program, Subject, Answer> {
  return ofProgram({ compute });
}

export function partMemo<Asker extends Part, Subject, Answer>(
  compute: Query<Asker, Subject, Answer>,
): Query<Asker, Subject, Answer> {
  return ofPart({ compute });
}

/** A list by name that is drawn from the whole program. Its readers stay while an edit leaves it as it was. */
export function listMemo<Item>(
  compute: Query<Program, string, readonly Item[]>,
): Query<Program, string, readonly Item[]> {
  return ofProgram({
    compute,
    isSame: (a, b) => a.length === b.length && a.every((item, position) => item === b[position]),
  });
}
