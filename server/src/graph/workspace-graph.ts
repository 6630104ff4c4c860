import type { FileFacts } from '../facts/facts.ts';
import { asLimitError, Budget, type LimitError } from '../facts/limits.ts';
import type { Model } from '../models/model.ts';
import { Catalog } from '../program/catalog.ts';
import { Dependencies } from '../program/dependencies.ts';
import { Program } from '../program/program.ts';
import { graphOf } from './file-graph.ts';
import type { FileGraph } from './graph.ts';
import { QUERY_TABLE } from './query-table.ts';

/** The ownership graph of a workspace. Each file's part is worked out when it is asked for. */
export class WorkspaceGraph {
  private readonly catalog: Catalog;

  private readonly changes = new Map<string, FileFacts | undefined>();
  private program: Program | undefined;
  /** Files past a limit. Each is tried again only when a file that its analysis went into has changed. */
  private readonly refusals = new Map<string, { readonly error: LimitError; readonly uses: ReadonlySet<string> }>();

  constructor(
    models: readonly Model[],
    private readonly log: (message: string) => void,
    private readonly expectsEdits: () => boolean = () => false,
  ) {
    this.catalog = new Catalog(models);
  }

  update(facts: FileFacts): void {
    this.change(facts.file, facts);
  }

  remove(file: string): void {
    this.change(file, undefined);
  }

  graphOf(file: string): FileGraph {
    const program = this.current();
    const facts = program.factsOf(file);
    if (!facts) return { file, owners: [], resources: [], hazards: [] };
    const refusal = this.refusals.get(file);
    if (refusal) throw refusal.error;
    const budget = new Budget();
    try {
      return program.limited(() => graphOf(program, facts), budget);
    } catch (thrown) {
      const error = asLimitError(thrown);
      if (!error) throw thrown;
      const uses = budget.files.add(file);
      for (const user of uses) for (const used of program.factsOf(user)?.dependsOn ?? []) uses.add(used);
      this.refusals.set(file, { error, uses });
      // The answers on the way to the limit may fill the memory.
      this.program = new Program(
        this.catalog,
        QUERY_TABLE,
        program.allFacts(),
        this.log,
        program.dependencies && new Dependencies(),
      );
      throw error;
    }
  }

  /** The workspace with every update so far. */
  current(): Program {
    if (this.program && this.changes.size === 0) return this.program;
    if (this.program?.dependencies) this.program.update(this.changes);
    else {
      // Only a run that has seen an edit, or expects one, pays for knowing what each answer came from.
      const files = [
        ...(this.program?.allFacts() ?? []).filter(({ file }) => !this.changes.has(file)),
        ...this.changes.values(),
      ];
      this.program = new Program(
        this.catalog,
        QUERY_TABLE,
        files.filter((it) => it !== undefined),
        this.log,
        this.program || this.expectsEdits() ? new Dependencies() : undefined,
      );
    }
    this.changes.clear();
    return this.program;
  }

  private change(file: string, facts: FileFacts | undefined): void {
    this.changes.set(file, facts);
    for (const [refused, { uses }] of this.refusals) if (uses.has(file)) this.refusals.delete(refused);
  }
}
