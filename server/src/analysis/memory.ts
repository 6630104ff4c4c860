import { Entry } from '../store/entries.ts';
import { stampOf, stillHolds, vanishedAt, type Stamp } from '../store/stamps.ts';
import { filesBehind, openingsOf } from '../store/surroundings.ts';
import { digestOf, textOnDisk } from '../workspace/contents.ts';
import type { Root } from '../workspace/discovery.ts';
import { discover, listingOf } from '../workspace/discovery.ts';
import type { Layout } from '../workspace/layout.ts';
import { isDeclarationFile, isWithin } from '../workspace/paths.ts';
import type { Reading } from '../workspace/programs.ts';
import { STALLING } from '../workspace/stalls.ts';
import { Workspace, programsOf } from '../workspace/workspace.ts';
import type { Extracted, Extraction, FactStore } from './fact-store.ts';
import { overviewOf } from './overview.ts';
import { readFacts, reserveIds, writeFacts, type FactsHead, type StoredFacts } from './stored-facts.ts';
import type { StoredResults } from './stored-results.ts';

/** The stored facts are written again once more than this share of the files is not in them as it is now. */
const MAX_NEW_SHARE = 0.1;

/** What a run has come to, as far as the workspace does not hold it. */
export type Outcome = Pick<StoredResults, 'models' | 'files' | 'results'>;

/** What the compiler was given and has read. */
interface Survey extends Reading {
  readonly layout: Layout;
  readonly behind: readonly Stamp[];
  readonly setting: string;
}

/** One workspace's entries in the store. Whatever goes wrong with them is logged, and costs only time. */
export class Memory {
  private readonly results: Entry;
  private readonly facts: Entry;
  /** Anything that has changed since may have been read either way. */
  private readonly startedAt = Date.now();
  private stamps = new Map<string, Stamp>();
  private head: FactsHead | undefined;
  private reading: Promise<StoredFacts | undefined> | undefined;
  private adopted = new WeakSet<Extraction>();

  constructor(
    folder: string,
    private readonly roots: readonly string[],
    projects: readonly string[],
    private readonly workspace: Workspace,
    private readonly log: (message: string) => void,
  ) {
    this.results = new Entry(folder, [roots, projects], 'results');
    this.facts = new Entry(folder, [roots, projects], 'facts');
  }

  /** The stored results, if the same files are there with the same bytes. */
  recall(roots: readonly Root[]): Promise<StoredResults | undefined> {
    return this.attempt('results were not read', async () => {
      const [stored] = [...this.results.read()] as [StoredResults];
      this.stamps = new Map([...stored.stamps, ...(stored.openings ?? [])].map((stamp) => [stamp.path, stamp]));
      return stored.stamps.every(stillHolds) && listingOf(await discover(roots, [])) === stored.listing
        ? stored
        : undefined;
    });
  }

  /** Whether every import still leads where it did. `load` starts the compiler, which is done only if need be. */
  async confirms(stored: StoredResults, load: () => Promise<void>): Promise<boolean> {
    if (!stored.openings?.every(stillHolds)) {
      await load();
      const survey = await this.survey();
      if (survey?.setting !== stored.setting) return false;
      // So that the next run need not ask again.
      await this.attempt('nothing was stored', () => this.results.write([{ ...stored, ...this.around(survey) }]));
    }
    this.log('Took the results from the store');
    return true;
  }

  /** Call before any facts are made. With `readsAhead` the stored ones are read while the compiler loads. */
  async expectFacts(readsAhead: boolean): Promise<void> {
    this.head = await this.attempt('facts were not read', () => reserveIds(this.facts));
    if (readsAhead) void this.storedFacts();
  }

  async restore(facts: FactStore): Promise<void> {
    const stored =
      this.head?.setting === (this.head && (await this.survey())?.setting) ? await this.storedFacts() : undefined;
    this.head = this.reading = undefined;
    if (!stored) return;
    const { templates } = this.workspace;
    const retemplated = stored.templates.flatMap(([file, text, owners]) =>
      owners.filter((it) => templates.readFor(it, file) !== text),
    );
    facts.adopt(stored.extractions, new Set(retemplated));
    this.adopted = new WeakSet(stored.extractions);
    this.log(`Took the facts of ${stored.extractions.length} files from the store`);
  }

  /** Stores nothing unless the disk holds just what was analysed. */
  keep(outcome: Outcome, extractions: readonly Extracted[]): Promise<void> {
    const { workspace } = this;
    return this.attempt('nothing was stored', async () => {
      const survey = await this.survey();
      if (!survey?.behind.every(this.isOld) || workspace.isOutdated()) return;
      const { layout, foreign, behind, setting } = survey;
      // Whether a file stalls the compiler may depend on how busy the machine is.
      if ([...layout.sources.values()].includes(STALLING) || !foreign.every((it) => this.stamps.get(it)?.digest))
        return;
      const templates = workspace.templates.all();
      const own = [...layout.realPaths.keys(), ...templates.map(([file]) => file)].map((path) => this.stampOf(path));
      const unsaved = new Map(workspace.unsavedTexts());
      const isAsRead = (it: Stamp): boolean =>
        (this.isOld(it) && !unsaved.has(it.path)) || workspace.textOf(it.path) === textOnDisk(it.path);
      if (own.every(isAsRead)) {
        const sources = extractions.map(({ facts }) => facts.file);
        const read = { listing: layout.listing, stamps: [...behind, ...own], setting, sources };
        this.results.write([{ ...outcome, ...read, ...this.around(survey) } satisfies StoredResults]);
      }
      if (extractions.filter((it) => !this.adopted.has(it)).length <= extractions.length * MAX_NEW_SHARE) return;
      this.adopted = new WeakSet(extractions);
      writeFacts(this.facts, { setting, templates, extractions });
    });
  }

  /** What may change while the results stay the same. */
  private around({ layout, foreign }: Survey): Pick<StoredResults, 'openings' | 'overview' | 'mistakes'> {
    const openings = openingsOf(this.roots, layout, foreign)?.map((path) => this.stampOf(path));
    return {
      openings: openings?.every(this.isOld) ? openings : undefined,
      overview: overviewOf(layout),
      mistakes: layout.mistakes,
    };
  }

  /** The folders above the workspace change all the time for other reasons, so they say nothing of what is missing. */
  private readonly isOld = ({ path, digest, changedAt }: Stamp): boolean => {
    const mayHaveGone = digest === '' && this.roots.some((root) => isWithin(path, root));
    return (mayHaveGone ? vanishedAt(path) : changedAt) < this.startedAt;
  };

  private storedFacts(): Promise<StoredFacts | undefined> | undefined {
    const { head } = this;
    return head && (this.reading ??= this.attempt('facts were not read', () => readFacts(this.facts, head)));
  }

  private async survey(): Promise<Survey | undefined> {
    const [layout, reading] = [this.workspace.layout(), await this.workspace.reading()];
    if (!layout || !reading) return undefined;
    const { lists, foreign } = reading;
    const behind = filesBehind(this.roots, layout, foreign).map((path) => this.stampOf(path));
    // A declaration file with tags is a source too, and may be unsaved.
    const declared = [...layout.sources.keys()].filter(isDeclarationFile).map((file) => this.workspace.textOf(file));
    const setting = digestOf(
      JSON.stringify([programsOf(layout), lists, declared, behind.map(({ path, digest }) => [path, digest])]),
    );
    return { ...reading, layout, behind, setting };
  }

  private stampOf(path: string): Stamp {
    const stamp = stampOf(path, this.stamps.get(path));
    this.stamps.set(path, stamp);
    return stamp;
  }

  private async attempt<T>(failure: string, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== 'ENOENT') this.log(`In the store, ${failure}: ${message}`);
      return undefined;
    }
  }
}
