import type { OnMistake } from '../workspace/tsconfigs.ts';
import { Workspace } from '../workspace/workspace.ts';
import type { Configuration } from './configuration.ts';
import type { Extracted, FactStore } from './fact-store.ts';
import type { Memory, Outcome } from './memory.ts';
import { Recollection } from './stored-results.ts';

/** When an analysis turns to its memory: for results at the start, and for facts once it has to work anything out. */
export class Recall {
  private recollection: Recollection | undefined;
  private hasLooked: boolean;
  private isLooking = false;
  /** Counts the changes that void a recollection, also one that is still being found. */
  private changes = 0;
  private facts: 'unasked' | 'expected' | 'done';

  constructor(
    private readonly memory: Memory,
    private readonly workspace: Workspace,
    private readonly configuration: Configuration,
    private readonly onMistake: OnMistake,
    isAfresh = false,
  ) {
    this.hasLooked = isAfresh;
    this.facts = isAfresh ? 'done' : 'unasked';
  }

  current(): Recollection | undefined {
    return this.recollection;
  }

  /** The disk has changed. */
  forget(): void {
    this.changes++;
    this.hasLooked = true;
    this.recollection = undefined;
  }

  /** Other files are wanted than were, which may be the ones that the stored results are for. */
  reconsider(): void {
    this.changes++;
    this.hasLooked = this.facts !== 'unasked';
    this.recollection = undefined;
  }

  async find(load: () => Promise<void>): Promise<Recollection | undefined> {
    if (!this.hasLooked) {
      this.hasLooked = true;
      this.recollection = await this.look(load);
    }
    if (this.recollection?.suits(this.workspace.unsavedTexts()) === false) this.recollection = undefined;
    return this.recollection;
  }

  async beforeFacts(): Promise<void> {
    if (this.facts !== 'unasked') return;
    this.facts = 'expected';
    await this.memory.expectFacts(!this.isLooking && !this.workspace.hasOpenFiles());
  }

  async restore(facts: FactStore): Promise<void> {
    if (this.facts !== 'expected') return;
    this.facts = 'done';
    await this.memory.restore(facts);
  }

  /** Results that still stand are kept beside the new ones, since a run may ask about only some files. */
  keep(outcome: Outcome, extractions: readonly Extracted[]): Promise<void> {
    const results = new Map([...(this.recollection?.stored.results ?? []), ...outcome.results]);
    return this.memory.keep({ ...outcome, results }, extractions);
  }

  private async look(load: () => Promise<void>): Promise<Recollection | undefined> {
    const { memory, configuration, workspace, changes } = this;
    const roots = configuration.newRoots();
    if (!roots) return undefined;
    workspace.setRoots(roots);
    const stored = await memory.recall(roots);
    const models = stored && (await configuration.complete(() => stored.sources, true));
    if (!stored || JSON.stringify(models) !== stored.models) return undefined;
    this.isLooking = true;
    const isConfirmed = await memory.confirms(stored, load).finally(() => (this.isLooking = false));
    if (!isConfirmed || changes !== this.changes) return undefined;
    if (!workspace.layout()) for (const mistake of stored.mistakes) this.onMistake(...mistake);
    return new Recollection(stored);
  }
}
