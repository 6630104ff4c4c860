import { isDeepStrictEqual } from 'node:util';
import { extractFacts } from '../facts/extract.ts';
import type { FileFacts } from '../facts/facts.ts';
import { asLimitError } from '../facts/limits.ts';
import { WorkspaceGraph } from '../graph/workspace-graph.ts';
import type { Model } from '../models/model.ts';
import { isGlobal } from '../workspace/imports.ts';
import type { Update, Workspace } from '../workspace/workspace.ts';
import { Dependents } from './dependents.ts';
import { Quarantine } from './quarantine.ts';

/** How many files are fetched ahead of the walk. */
const FILES_IN_FLIGHT = 64;
/** Work that no open file waits for is done in turns of about this much text, with waiting requests in between. */
const CHARACTERS_A_TURN = 40_000;
const IMPORTERS_A_TURN = 64;
/** Of the first reading, where an editor is waiting. Each pause leaves the compiler idle for a moment. */
const FIRST_FILES_A_TURN = 96;

export type Extraction =
  | { readonly status: 'extracted'; readonly facts: FileFacts; readonly isGlobal: boolean }
  | { readonly status: 'failed'; readonly reason: string };

export type Extracted = Extract<Extraction, { status: 'extracted' }>;

/** What other files can see of one. Undefined where that is not known. */
type Outside = { readonly shape: string; readonly isGlobal: boolean } | undefined;

/** The facts of every file, and the knowledge of which ones a change has outdated. */
export class FactStore {
  graph: WorkspaceGraph;
  private readonly extractions = new Map<string, Extraction>();
  /** Files with no facts yet. */
  private readonly stale = new Set<string>();
  /** Files whose text is the same, but whose names may now lead to other declarations. */
  private readonly doubtful = new Set<string>();
  /** Edited files, each as it was when other files' facts were extracted. */
  private readonly edited = new Map<string, Outside>();
  /** Edited files that others see differently, until those others are marked as doubtful. */
  private readonly reshaped = new Set<string>();
  /** Files that have been extracted since a shape last changed. */
  private readonly fresh = new Set<string>();
  /** Stored facts may be behind by many edits, so no file is answered for until the doubts from those are settled. */
  private isCatchingUp = false;
  private readonly dependents: Dependents;
  private readonly quarantine = new Quarantine(() => this.workspace.hasLostCompiler());

  constructor(
    private readonly workspace: Workspace,
    private readonly log: (message: string) => void,
    private readonly onProgress: (done: number, total: number) => void = () => {},
  ) {
    this.graph = new WorkspaceGraph([], log);
    this.dependents = new Dependents(workspace);
  }

  get(file: string): Extraction | undefined {
    return this.extractions.get(file);
  }

  setModels(models: readonly Model[]): void {
    this.graph = new WorkspaceGraph(models, this.log, () => this.workspace.hasOpenFiles());
    for (const it of this.extractions.values()) if (it.status === 'extracted') this.graph.update(it.facts);
  }

  /** Every file's facts, unless some are missing or in doubt. */
  complete(): Extracted[] | undefined {
    const all = [...this.extractions].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, it]) => it);
    return this.isSettled() && all.every((it) => it.status === 'extracted') ? all : undefined;
  }

  isSettled(): boolean {
    return this.stale.size + this.doubtful.size + this.edited.size + this.reshaped.size === 0;
  }

  /** How many files have no facts yet. */
  unread(): number {
    return this.stale.size;
  }

  /** Takes the facts of the same files from an earlier run. Those whose text or template has changed count as edited. */
  adopt(extractions: readonly Extracted[], retemplated: ReadonlySet<string>): void {
    this.isCatchingUp = true;
    for (const extraction of extractions) {
      const { facts, isGlobal } = extraction;
      const { file, text, shape } = facts;
      if (this.workspace.textOf(file) !== text || retemplated.has(file)) this.edited.set(file, { shape, isGlobal });
      if (!this.stale.delete(file)) continue;
      this.extractions.set(file, extraction);
      this.graph.update(facts);
    }
  }

  /** A file's facts ahead of the others, with those of the files that it uses, nearest first, up to an amount of text. */
  async readAround(file: string, characters: number): Promise<{ facts: FileFacts[]; isWhole: boolean } | undefined> {
    const found = new Set([file]);
    let isWhole = true;
    for (let next = [file], room = characters; next.length > 0;) {
      if (!(await this.extract(next.filter((it) => this.stale.has(it) || this.edited.has(it))))) return undefined;
      const used = new Set(next.flatMap((it) => [...(this.factsOf(it)?.dependsOn ?? [])]));
      const unseen = [...used].filter((it) => !found.has(it));
      next = unseen.filter((it) => (room -= this.workspace.textOf(it)?.length ?? 0) >= 0);
      isWhole &&= next.length === unseen.length;
      for (const it of next) found.add(it);
    }
    return { facts: [...found].flatMap((it) => this.factsOf(it) ?? []), isWhole };
  }

  invalidate(update: Update): void {
    if (update.kind === 'edited') {
      for (const file of update.files) {
        if (!this.edited.has(file)) this.edited.set(file, this.outsideOf(file));
        this.dependents.forget(file);
      }
      return;
    }
    const sources = this.workspace.sources();
    for (const [file, extraction] of this.extractions) {
      const source = sources.get(file);
      if (source?.status === 'ready' && extraction.status === 'extracted' && extraction.facts.text === source.text) {
        continue;
      }
      this.extractions.delete(file);
      this.graph.remove(file);
    }
    for (const known of [this.stale, this.doubtful, this.edited]) known.clear();
    for (const [file, { status }] of sources)
      if (status === 'ready' && !this.extractions.has(file)) this.stale.add(file);
    this.doubtEverything();
  }

  /**
   * Works towards the facts that a report on `file` needs, and says whether they are all there. Someone is waiting for
   * an open file, so it waits only for its own doubt, and one turn of those about the files that it uses.
   */
  async refreshFor(file: string): Promise<boolean> {
    const unread = (): string[] =>
      [...this.stale].slice(0, this.workspace.hasOpenFiles() ? FIRST_FILES_A_TURN : undefined);
    if (!(await this.extractEdited()) || !(await this.extract(unread())) || this.stale.size > 0) return false;
    this.isCatchingUp &&= !this.isSettled();
    if (this.workspace.isOpen(file) && !this.isCatchingUp)
      return !this.mayBeOutdated(file) || this.extractWithUsed(file);
    return (
      (await this.doubtDependents()) && (await this.extract(this.turnOf(this.doubtful))) && this.doubtful.size === 0
    );
  }

  private mayBeOutdated(file: string): boolean {
    return this.doubtful.has(file) || (this.reshaped.size > 0 && this.extractions.has(file) && !this.fresh.has(file));
  }

  /** The first of these, as many as make one turn. */
  private turnOf(files: Iterable<string>): string[] {
    const turn: string[] = [];
    let size = 0;
    for (const file of files) {
      turn.push(file);
      if ((size += this.factsOf(file)?.text.length ?? 0) >= CHARACTERS_A_TURN) break;
    }
    return turn;
  }

  private factsOf(file: string): FileFacts | undefined {
    const extraction = this.extractions.get(file);
    return extraction?.status === 'extracted' ? extraction.facts : undefined;
  }

  private outsideOf(file: string): Outside {
    const it = this.extractions.get(file);
    return it?.status === 'extracted' ? { shape: it.facts.shape, isGlobal: it.isGlobal } : undefined;
  }

  private async extractEdited(): Promise<boolean> {
    const files = [...this.edited.keys()];
    // All of them again after an interruption, since each must have seen the others' last text.
    if (!(await this.extract(files))) return false;
    for (const [file, before] of this.edited) {
      const now = this.outsideOf(file);
      if (before && before.shape === now?.shape) continue;
      this.fresh.clear();
      if (before?.isGlobal === false && now?.isGlobal === false) this.reshaped.add(file);
      else this.doubtEverything();
    }
    for (const file of files) this.settle(file);
    this.edited.clear();
    return true;
  }

  private async extractWithUsed(file: string): Promise<boolean> {
    if (!(await this.extract([file]))) return false;
    const used = [...(this.factsOf(file)?.dependsOn ?? [])];
    return this.extract(this.turnOf(used.filter((other) => this.mayBeOutdated(other))));
  }

  private doubtEverything(): void {
    this.dependents.forgetAll();
    this.reshaped.clear();
    this.fresh.clear();
    for (const file of this.extractions.keys()) this.doubtful.add(file);
  }

  private async doubtDependents(): Promise<boolean> {
    if (this.reshaped.size === 0) return true;
    if (!(await this.dependents.learn(IMPORTERS_A_TURN))) return false;
    for (const file of this.dependents.of(this.reshaped) ?? this.extractions.keys()) {
      if (this.extractions.has(file) && !this.fresh.has(file)) this.doubtful.add(file);
    }
    this.reshaped.clear();
    return true;
  }

  private settle(file: string): void {
    this.stale.delete(file);
    this.doubtful.delete(file);
    this.fresh.add(file);
  }

  /** Says whether the workspace is still the same. If not it stops early, and what is left stays outdated. */
  private async extract(files: readonly string[]): Promise<boolean> {
    const queue = files.values();
    const underWay: Promise<void>[] = [];
    const finish = async (file: string, onWalked: () => void): Promise<void> => {
      const extraction = await this.extractOne(file, onWalked).finally(onWalked);
      if (!extraction) return;
      // All that was worked out from the old facts stays with them.
      if (!isSame(this.extractions.get(file), extraction)) this.extractions.set(file, extraction);
      if (this.stale.has(file)) this.onProgress(this.extractions.size, this.extractions.size + this.stale.size - 1);
      this.settle(file);
    };
    // The next file is fetched as soon as this one is walked, so there is always work while the compiler answers.
    const work = async (): Promise<void> => {
      for (const file of queue) {
        if (this.workspace.isOutdated()) return;
        await new Promise<void>((onWalked) => void underWay.push(finish(file, onWalked)));
      }
    };
    const before = files.map((file) => this.extractions.get(file));
    await Promise.all(Array.from({ length: Math.min(files.length, FILES_IN_FLIGHT) }, work));
    await Promise.all(underWay);
    // In a fixed order, so that results do not depend on which answer came first.
    files.forEach((file, index) => {
      const extraction = this.extractions.get(file);
      if (extraction === before[index]) return;
      if (extraction?.status === 'extracted') this.graph.update(extraction.facts);
      else this.graph.remove(file);
    });
    return !this.workspace.isOutdated();
  }

  private async extractOne(file: string, onWalked: () => void): Promise<Extraction | undefined> {
    const source = this.workspace.sources().get(file);
    try {
      return await this.quarantine.run<Extraction>(file, source?.status === 'ready' ? source.text : '', async () => {
        const unit = await this.workspace.unitOf(file);
        return { status: 'extracted', facts: await extractFacts(unit, onWalked), isGlobal: isGlobal(unit.sourceFile) };
      });
    } catch (error) {
      // The failure may be the compiler's end, or our own. If not, it will happen again.
      if (this.workspace.isOutdated()) return undefined;
      return { status: 'failed', reason: reasonOf(error, file, this.log) };
    }
  }
}

function isSame(old: Extraction | undefined, now: Extraction): boolean {
  if (old?.status !== 'extracted' || now.status !== 'extracted') return false;
  if (old.facts.text !== now.facts.text || old.isGlobal !== now.isGlobal) return false;
  const toldOf = ({ answers, templates, classes, majors, isApplication }: FileFacts): unknown => [
    majors,
    isApplication,
    answers,
    templates,
    classes.map((it) => it.implements),
  ];
  return isDeepStrictEqual(toldOf(old.facts), toldOf(now.facts));
}

/** The reason to skip a file whose analysis threw. A fault of ours is logged with its stack. */
export function reasonOf(error: unknown, file: string, log: (message: string) => void): string {
  const limit = asLimitError(error);
  if (limit) return limit.message;
  log(`${file}: ${error instanceof Error ? error.stack : String(error)}`);
  return `the analysis failed: ${(error instanceof Error ? error.message : String(error)).split('\n')[0]}`;
}
