import type { ClassFacts, FileFacts, FunctionFacts, Variable } from '../facts/facts.ts';
import { fileOfKey } from '../facts/key.ts';
import { Budget } from '../facts/limits.ts';
import type { Span } from '../facts/span.ts';
import type { CallExpr } from '../facts/syntax.ts';
import type { Catalog } from './catalog.ts';
import type { Cell, Dependencies } from './dependencies.ts';
import { NameIndex } from './name-index.ts';
import type { QueryTable } from './query.ts';

/** Longer code does not read as a name in a message. */
const MAX_QUOTE = 48;

/** The input that stands for every file. */
const ALL_FILES = '*';

/** The workspace's facts, with the answers worked out from them so far. */
export class Program {
  readonly answers: Map<unknown, unknown>[] = [];
  readonly cells: Map<unknown, Cell>[] = [];
  /** Of the question that is being asked. */
  private budget: Budget | undefined;
  private readonly files = new Map<string, FileFacts>();
  private readonly names = new NameIndex();
  private sorted: readonly FileFacts[] | undefined;

  /** Without `dependencies` it is quicker, and cannot be updated. */
  constructor(
    readonly catalog: Catalog,
    readonly table: QueryTable,
    files: readonly FileFacts[],
    readonly log: (message: string) => void,
    readonly dependencies?: Dependencies,
  ) {
    for (const facts of files) {
      this.files.set(facts.file, facts);
      this.names.replace(undefined, facts);
    }
  }

  /** Gives files new facts, or none, and forgets the answers that came from the old ones. */
  update(changes: ReadonlyMap<string, FileFacts | undefined>): void {
    const inputs = [ALL_FILES, ...changes.keys()];
    for (const [file, facts] of changes) {
      const { calls, members } = this.names.replace(this.files.get(file), facts);
      for (const name of calls) inputs.push(`call ${name}`);
      for (const name of members) inputs.push(`member ${name}`);
      if (facts) this.files.set(file, facts);
      else this.files.delete(file);
    }
    this.sorted = undefined;
    this.dependencies?.changed(inputs);
  }

  /** In path order, so that no answer depends on the order of edits. */
  allFacts(): readonly FileFacts[] {
    this.dependencies?.readInput(ALL_FILES);
    return (this.sorted ??= [...this.files.values()].toSorted((a, b) => (a.file < b.file ? -1 : 1)));
  }

  factsOf(file: string): FileFacts | undefined {
    this.dependencies?.readInput(file);
    return this.files.get(file);
  }

  declared(key: string | undefined): Variable | FunctionFacts | undefined {
    return key === undefined ? undefined : this.factsOf(fileOfKey(key))?.declared.get(key);
  }

  classByKey(key: string | undefined): ClassFacts | undefined {
    return key === undefined ? undefined : this.factsOf(fileOfKey(key))?.classes.find((it) => it.key === key);
  }

  callsNamed(name: string): readonly CallExpr[] {
    this.dependencies?.readInput(`call ${name}`);
    return this.names.callsNamed(name);
  }

  /** Whether any file reads this property from something other than `this`. */
  isUsedFromOutside(member: string): boolean {
    this.dependencies?.readInput(`member ${member}`);
    return this.names.isRead(member);
  }

  /** Runs a question about one file under the limits on steps, time and memory. */
  limited<T>(ask: () => T, budget: Budget = new Budget()): T {
    this.budget = budget;
    try {
      return ask();
    } finally {
      this.budget = undefined;
    }
  }

  spendOn(fn: FunctionFacts): void {
    this.budget?.files.add(fn.at.file);
  }

  spend(steps: number): void {
    this.budget?.spend(steps);
  }

  /** The user's code, on one line and short enough for a message. */
  quote(at: Span): string {
    const text = (this.factsOf(at.file)?.text ?? '').slice(at.start, Math.min(at.end, at.start + 4 * MAX_QUOTE));
    const line = text
      .replace(/\s*\n\s*(?=[.?)])/g, '')
      .replace(/\s+/g, ' ')
      .replaceAll('`', "'");
    return line.length > MAX_QUOTE ? `${line.slice(0, MAX_QUOTE - 1)}…` : line;
  }
}
