import { isDeepStrictEqual } from 'node:util';
import { CONFIG_NAME } from '../config/config.ts';
import { lineStartsOf, positionAt } from '../config/lines.ts';
import { isFixedByDefault } from '../config/severities.ts';
import type { Span } from '../facts/span.ts';
import type { Fix, TextEdit } from '../fixes/fix.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import { BUILT_IN_MODELS } from '../models/built-in.ts';
import type { Model } from '../models/model.ts';
import type { Finding } from '../rules/finding.ts';
import { isNoise } from '../workspace/disk-changes.ts';
import { childOf, folderOf, isWithin } from '../workspace/paths.ts';
import { Supervisor } from '../workspace/supervisor.ts';
import { reasonLeftOut, Workspace } from '../workspace/workspace.ts';
import type {
  Analysis,
  AnalysisOptions,
  FileChange,
  FileReport,
  FixScope,
  Overview,
  Position,
  Preferences,
  Problem,
} from './api.ts';
import { Configuration } from './configuration.ts';
import { FactStore, reasonOf } from './fact-store.ts';
import { fixUntilStable } from './fix-all.ts';
import { MIN_FILES_UNREAD, glimpseOf } from './glimpse.ts';
import { Memory } from './memory.ts';
import { overviewOf } from './overview.ts';
import { Recall } from './recall.ts';
import type { Result } from './results.ts';
import { reportOf, resultOf } from './results.ts';
import { Recollection } from './stored-results.ts';
import { Turns } from './turns.ts';

export function openAnalysis({ roots, log = () => {}, warn = log, ...choices }: AnalysisOptions): Analysis {
  return new WorkspaceAnalysis(
    roots.map((root) => root.replace(/(?<=[^:])\/+$/, '')),
    log,
    warn,
    choices,
  );
}

/** For faults of ours. The rest of the analysis goes on, so the first is also shown, or a clean run would mislead. */
function faultLog(log: (message: string) => void, warn: (message: string) => void): (message: string) => void {
  let hasWarned = false;
  return (message) => {
    log(message);
    if (!hasWarned) warn(`Part of the analysis failed, so findings or fixes may be missing: ${message.split('\n')[0]}`);
    hasWarned = true;
  };
}

/** A step's answer, or undefined where it must be taken again. */
type Attempt<T> = { readonly value: T } | undefined;

class WorkspaceAnalysis implements Analysis {
  private readonly logFault: (message: string) => void;
  private readonly supervisor: Supervisor;
  private readonly workspace: Workspace;
  private readonly facts: FactStore;
  private readonly configuration: Configuration;
  private readonly recall: Recall | undefined;
  /** The user's models in use. */
  private models: readonly Model[] | undefined;
  /** Of the reports since the last change. */
  private readonly results = new Map<string, Result>();
  private readonly glimpses = new Map<string, Result | undefined>();
  private hasFault = false;
  private readonly turns = new Turns();
  /** Counts the changes that callers have announced. */
  private revision = 0;
  /** The user's text of the file that `fixAll` is trying other texts for. */
  private underTrial: { readonly file: string; readonly text: string } | undefined;
  private readonly lines = new Map<string, { readonly text: string; readonly starts: readonly number[] }>();

  constructor(
    private readonly roots: readonly string[],
    log: (message: string) => void,
    warn: (message: string) => void,
    private choices: Omit<AnalysisOptions, 'roots' | 'log' | 'warn'>,
  ) {
    const { baseline, ignore, projects = [], store, onTsconfigMistake = log } = choices;
    this.configuration = new Configuration(roots, baseline, ignore);
    this.supervisor = new Supervisor(log, warn, choices.startCompiler);
    this.workspace = new Workspace(log, projects, this.supervisor, onTsconfigMistake);
    const tell = faultLog(log, warn);
    this.logFault = (message) => {
      this.hasFault = true;
      tell(message);
    };
    const memory = store === undefined ? undefined : new Memory(store, roots, projects, this.workspace, log);
    this.recall = memory && new Recall(memory, this.workspace, this.configuration, onTsconfigMistake, choices.isAfresh);
    this.facts = new FactStore(this.workspace, this.logFault, choices.onProgress);
  }

  setText(file: string, text: string | undefined): void {
    this.noteChange();
    this.workspace.setText(file, text);
  }

  filesChanged(changes: readonly FileChange[]): void {
    this.noteChange();
    if (!changes.every(isNoise)) this.recall?.forget();
    this.configuration.filesChanged(changes);
    this.workspace.filesChanged(changes);
  }

  setPreferences({ strict, levels, ignore }: Preferences): void {
    this.noteChange();
    if (this.configuration.setIgnore(ignore)) this.recall?.reconsider();
    this.choices = { ...this.choices, strict, levels };
  }

  files(): Promise<readonly string[]> {
    return this.untilAnswered(async () => ({ value: (await this.recallOrSync())?.stored.files ?? this.ownFiles() }));
  }

  report(file: string): Promise<FileReport> {
    return this.untilAnswered(async () => {
      const stored = this.storedReport(file, await this.recallOrSync());
      if (stored) return { value: stored };
      return (await this.prepare(file)) ? { value: this.reportOn(file) } : undefined;
    }, file);
  }

  glimpse(file: string): ReturnType<Analysis['glimpse']> {
    return this.untilAnswered<Awaited<ReturnType<Analysis['glimpse']>>>(async () => {
      const recollection = await this.recallOrSync();
      const unread = this.workspace.layout() ? this.facts.unread() : (recollection?.stored.sources.length ?? 0);
      if (unread < MIN_FILES_UNREAD) return { value: undefined };
      const stored = this.storedReport(file, recollection);
      if (stored) return { value: { ...stored, isProvisional: false } };
      await this.sync();
      const { revision, facts, models = [] } = this;
      const result = this.glimpses.has(file)
        ? this.glimpses.get(file)
        : await glimpseOf(file, facts, [...models, ...BUILT_IN_MODELS], this.logFault);
      if (revision === this.revision) this.glimpses.set(file, result);
      return {
        value: result && {
          ...this.withSettings(file, result, () => this.workspace.textOf(file) ?? ''),
          isProvisional: true,
        },
      };
    });
  }

  keep(): Promise<void> {
    return this.turns.take(async () => {
      const extractions = this.facts.complete();
      if (!extractions || this.results.size === 0 || this.hasFault || this.workspace.isOutdated()) return;
      const outcome = { models: JSON.stringify(this.models), files: this.ownFiles(), results: this.results };
      await this.recall?.keep(outcome, extractions);
    }, true);
  }

  async lookups(file: string): Promise<Lookups> {
    // A run that only checks never loads them.
    const { lookupsOf } = await import('../graph/lookups/answers.ts');
    return this.untilAnswered(async () =>
      (await this.prepare(file)) ? { value: lookupsOf(this.facts.graph.current()) } : undefined,
    );
  }

  fixes(finding: Finding): Promise<readonly Fix[]> {
    const { file, start, end } = finding.at;
    return this.untilAnswered(async () => {
      if (!(await this.prepare(file))) return undefined;
      // The finding may be from before an edit, and only the current one describes the current text.
      const report = this.reportOn(file);
      const current = (report.status === 'analysed' ? report.findings : []).find(
        ({ rule, message, at }) =>
          rule === finding.rule && message === finding.message && at.start === start && at.end === end,
      );
      return { value: current ? await this.fixesFor(current) : [] };
    });
  }

  fixAll(file: string, { unsafe, info = false }: FixScope): Promise<readonly TextEdit[]> {
    return this.untilAnswered<readonly TextEdit[]>(async () => {
      if (!(await this.prepare(file))) return undefined;
      const report = this.reportOn(file);
      const isWanted = (finding: Finding): boolean => info || isFixedByDefault(finding, this.choices);
      if (report.status === 'skipped' || !report.findings.some(isWanted)) return { value: [] };
      // The trial still sees the other findings, since a fix must not do damage of any severity.
      const fixesFor = async (finding: Finding): Promise<Fix[]> => (isWanted(finding) ? this.fixesFor(finding) : []);
      const findingsWith = async (text: string): Promise<readonly Finding[] | undefined> => {
        this.workspace.tryText(file, text);
        while (!(await this.prepare(file)));
        const tried = this.reportOn(file);
        return tried.status === 'analysed' ? tried.findings : undefined;
      };
      this.underTrial = { file, text: report.text };
      try {
        return { value: await fixUntilStable(report.text, { findingsWith, fixesFor }, unsafe) };
      } finally {
        this.workspace.tryText(file, undefined);
        await this.sync().finally(() => (this.underTrial = undefined));
      }
    });
  }

  problems(): Promise<readonly Problem[]> {
    return this.untilAnswered(async () => {
      await this.recallOrSync();
      return { value: this.configuration.files.problems() };
    });
  }

  overview(): Promise<Overview> {
    return this.untilAnswered(async () => {
      const stored = (await this.recallOrSync())?.stored.overview;
      const layout = this.workspace.layout();
      return { value: stored && !layout ? stored : overviewOf(layout) };
    });
  }

  configurationFor(file: string): string {
    const root = this.roots.find((it) => isWithin(file, it)) ?? folderOf(file);
    return this.configuration.files.of(file)?.configFile ?? childOf(root, CONFIG_NAME);
  }

  settingsFiles(): readonly string[] {
    return this.configuration.files.files();
  }

  rangeOf({ file, start, end }: Span): { readonly start: Position; readonly end: Position } {
    const text =
      this.underTrial?.file === file
        ? this.underTrial.text
        : (this.recall?.current()?.textOf(file) ?? this.workspace.textOf(file) ?? '');
    let lines = this.lines.get(file);
    if (lines?.text !== text) this.lines.set(file, (lines = { text, starts: lineStartsOf(text) }));
    return { start: positionAt(lines.starts, start), end: positionAt(lines.starts, end) };
  }

  close(): Promise<void> {
    return this.workspace.close();
  }

  /**
   * Steps run one at a time, so no snapshot is replaced while it is in use. A step is taken again, after those that
   * are waiting, if a change was announced while it ran, or if it failed with the compiler. A step for a closed
   * `file` lets all others go first, and so does one that is waiting for the workspace to be read.
   */
  private async untilAnswered<T>(step: () => Promise<Attempt<T>>, file?: string): Promise<T> {
    for (let isFirst = true; ; isFirst = false) {
      let revision = this.revision;
      const isUrgent = (file === undefined || this.workspace.isOpen(file)) && (isFirst || this.facts.unread() === 0);
      const attempt = await this.turns.take(async () => {
        revision = this.revision;
        const losses = this.supervisor.losses();
        try {
          return await step();
        } catch (error) {
          if (this.workspace.hasLostCompiler() || this.supervisor.losses() > losses) return undefined;
          throw error;
        }
      }, isUrgent);
      if (attempt && revision === this.revision) return attempt.value;
    }
  }

  private noteChange(): void {
    this.revision++;
    this.results.clear();
    this.glimpses.clear();
  }

  /** The stored results while they stand. Without them, the workspace is brought up to date. */
  private async recallOrSync(): Promise<Recollection | undefined> {
    const recollection = await this.recall?.find(() => this.sync());
    if (!recollection) await this.sync();
    return recollection;
  }

  private async sync(): Promise<void> {
    const { workspace } = this;
    const roots = this.configuration.newRoots();
    if (roots) workspace.setRoots(roots);
    await this.recall?.beforeFacts();
    const update = workspace.isOutdated() ? await workspace.sync() : undefined;
    if (update) this.facts.invalidate(update);
    const ready = (): string[] =>
      [...workspace.sources()].flatMap(([file, { status }]) => (status === 'ready' ? [file] : []));
    const models = await this.configuration.complete(ready, update?.kind === 'reloaded');
    if (!models || isDeepStrictEqual(models, this.models)) return;
    this.models = models;
    // The user's models come first, so that they can correct ours.
    this.facts.setModels([...models, ...BUILT_IN_MODELS]);
  }

  /** Whether all that a report on the file needs is now current. */
  private async prepare(file: string): Promise<boolean> {
    await this.sync();
    if (this.workspace.sources().get(file)?.status !== 'ready') return true;
    await this.recall?.restore(this.facts);
    const isReady = await this.facts.refreshFor(file);
    if (this.choices.onlyReports && this.facts.isSettled()) await this.workspace.dismissCompiler();
    return isReady;
  }

  private ownFiles(): string[] {
    const own = [...this.workspace.sources()].filter(
      ([file, { status }]) =>
        status !== 'excluded' && this.workspace.isChosen(file) && this.roots.some((root) => isWithin(file, root)),
    );
    return own.map(([file]) => file).sort();
  }

  private storedReport(file: string, recollection: Recollection | undefined): FileReport | undefined {
    const result = recollection?.stored.results.get(file);
    return recollection && result && this.withSettings(file, result, () => recollection.textOf(file));
  }

  private reportOn(file: string): FileReport {
    const source = this.workspace.sources().get(file);
    const extraction = this.facts.get(file);
    if (source?.status !== 'ready') {
      const skipped = { status: 'skipped', reason: source?.reason ?? reasonLeftOut(file) } as const;
      this.results.set(file, skipped);
      return { ...skipped, file };
    }
    if (extraction?.status !== 'extracted') return { status: 'skipped', file, reason: extraction?.reason ?? '' };
    try {
      const result = resultOf(extraction.facts, this.facts.graph.graphOf(file), this.logFault);
      if (!this.underTrial && this.facts.isSettled()) this.results.set(file, result);
      return this.withSettings(file, result, () => extraction.facts.text);
    } catch (error) {
      return { status: 'skipped', file, reason: reasonOf(error, file, this.logFault) };
    }
  }

  private withSettings(file: string, result: Result, textOf: () => string): FileReport {
    return reportOf(file, result, textOf, this.configuration.files.of(file), this.choices);
  }

  private async fixesFor(finding: Finding): Promise<Fix[]> {
    const { file } = finding.at;
    // A run that only checks never loads the fixes.
    const { fixesFor } = await import('../fixes/fixes.ts');
    return fixesFor(finding, this.facts.graph.graphOf(file), await this.workspace.unitOf(file), (error) => {
      if (this.workspace.hasLostCompiler()) throw error;
      reasonOf(error, `${file}: a fix for ${finding.rule}`, this.logFault);
    });
  }
}
