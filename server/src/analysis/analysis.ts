import { isDeepStrictEqual } from 'node:util';
import { CONFIG_NAME } from '../config/config.ts';
import { lineStartsOf, positionAt } from '../config/lines.ts';
import { SettingsFiles } from '../config/settings-files.ts';
import { applySeverities, isFixedByDefault } from '../config/severities.ts';
import { applySuppressions } from '../config/suppressions.ts';
import type { Span } from '../facts/span.ts';
import type { Fix, TextEdit } from '../fixes/fix.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import { BUILT_IN_MODELS } from '../models/built-in.ts';
import type { Finding } from '../rules/finding.ts';
import { findingsOf } from '../rules/run.ts';
import { underlineOf } from '../rules/underline.ts';
import type { Root } from '../workspace/discovery.ts';
import { isNoise } from '../workspace/disk-changes.ts';
import { ignoreRules } from '../workspace/ignore-rules.ts';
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
import { FactStore, reasonOf } from './fact-store.ts';
import { fixUntilStable } from './fix-all.ts';
import { overviewOf } from './overview.ts';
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
  private settings: SettingsFiles;
  private settingsState: 'outdated' | 'incomplete' | 'current' = 'outdated';
  /** The user's models in use, as JSON. */
  private models: string | undefined;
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
    this.settings = new SettingsFiles(roots, choices.baseline);
    this.supervisor = new Supervisor(log, warn, choices.startCompiler);
    this.workspace = new Workspace(log, choices.projects, this.supervisor, choices.onTsconfigMistake);
    this.logFault = faultLog(log, warn);
    this.facts = new FactStore(this.workspace, this.logFault, choices.onProgress);
  }

  setText(file: string, text: string | undefined): void {
    this.revision++;
    this.workspace.setText(file, text);
  }

  filesChanged(changes: readonly FileChange[]): void {
    this.revision++;
    if (changes.some((change) => !isNoise(change) && this.settings.isOutdatedBy(change)))
      this.settingsState = 'outdated';
    this.workspace.filesChanged(changes);
  }

  setPreferences({ strict, levels, ignore }: Preferences): void {
    this.revision++;
    if (!isDeepStrictEqual(ignore, this.choices.ignore)) this.settingsState = 'outdated';
    this.choices = { ...this.choices, strict, levels, ignore };
  }

  files(): Promise<readonly string[]> {
    return this.untilAnswered(async () => {
      await this.sync();
      const own = [...this.workspace.sources()].filter(
        ([file, { status }]) =>
          status !== 'excluded' && this.workspace.isChosen(file) && this.roots.some((root) => isWithin(file, root)),
      );
      return { value: own.map(([file]) => file).sort() };
    });
  }

  report(file: string): Promise<FileReport> {
    return this.untilAnswered(
      async () => ((await this.prepare(file)) ? { value: this.reportOn(file) } : undefined),
      file,
    );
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
      this.underTrial = report;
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
      await this.sync();
      return { value: this.settings.problems() };
    });
  }

  overview(): Promise<Overview> {
    return this.untilAnswered(async () => {
      await this.sync();
      return { value: overviewOf(this.workspace.layout()) };
    });
  }

  configurationFor(file: string): string {
    const root = this.roots.find((it) => isWithin(file, it)) ?? folderOf(file);
    return this.settings.of(file)?.configFile ?? childOf(root, CONFIG_NAME);
  }

  settingsFiles(): readonly string[] {
    return this.settings.files();
  }

  rangeOf({ file, start, end }: Span): { readonly start: Position; readonly end: Position } {
    const text = this.underTrial?.file === file ? this.underTrial.text : (this.workspace.textOf(file) ?? '');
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
   * `file` lets all others go first.
   */
  private async untilAnswered<T>(step: () => Promise<Attempt<T>>, file?: string): Promise<T> {
    for (;;) {
      let revision = this.revision;
      const isUrgent = file === undefined || this.workspace.isOpen(file);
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

  private async sync(): Promise<void> {
    if (this.settingsState === 'outdated') {
      this.settingsState = 'incomplete';
      const settings = (this.settings = new SettingsFiles(this.roots, this.choices.baseline));
      const { ignore = [] } = this.choices;
      const configurationOf = (root: string): Root['configuration'] => ({
        name: CONFIG_NAME,
        ignoredIn: async (folder) => [
          ...(await settings.ignoredIn(folder)),
          ...(ignore.length > 0 ? [ignoreRules(root, ignore)] : []),
        ],
      });
      this.workspace.setRoots(this.roots.map((folder) => ({ folder, configuration: configurationOf(folder) })));
    }
    if (this.workspace.isOutdated()) {
      const update = await this.workspace.sync();
      this.facts.invalidate(update);
      if (update.kind === 'reloaded' && this.settingsState === 'current') this.settingsState = 'incomplete';
    }
    if (this.settingsState === 'incomplete') await this.completeSettings();
  }

  private async completeSettings(): Promise<void> {
    this.settingsState = 'current';
    const files = [...this.workspace.sources()].flatMap(([file, { status }]) => (status === 'ready' ? [file] : []));
    await this.settings.readFor([...this.roots, ...files.map(folderOf)]);
    const models = this.settings.models();
    if (this.models === JSON.stringify(models)) return;
    this.models = JSON.stringify(models);
    // The user's models come first, so that they can correct ours.
    this.facts.setModels([...models, ...BUILT_IN_MODELS]);
  }

  /** Whether all that a report on the file needs is now current. */
  private async prepare(file: string): Promise<boolean> {
    await this.sync();
    return this.workspace.sources().get(file)?.status !== 'ready' || this.facts.refreshFor(file);
  }

  private reportOn(file: string): FileReport {
    const source = this.workspace.sources().get(file);
    if (source?.status !== 'ready') return { status: 'skipped', file, reason: source?.reason ?? reasonLeftOut(file) };
    const extraction = this.facts.get(file);
    if (extraction?.status !== 'extracted') return { status: 'skipped', file, reason: extraction?.reason ?? '' };
    const { text, comments } = extraction.facts;
    try {
      const graph = this.facts.graph.graphOf(file);
      const all = findingsOf(graph, (rule, error) => reasonOf(error, `${file}: ${rule}`, this.logFault));
      const { settings = {}, baseline, baselineFile } = this.settings.of(file) ?? {};
      const { rules = [] } = this.choices;
      const isChosen = (rule: string): boolean => rules.length === 0 || rules.some((it) => it === rule);
      // Suppressions go first, so that switching a rule off does not make its comments unused.
      const current = applySeverities(applySuppressions(all, comments, text), settings, this.choices)
        .filter(({ rule }) => isChosen(rule))
        .map((finding): Finding => ({ ...finding, underline: underlineOf(extraction.facts, finding.at) }))
        .sort((a, b) => a.at.start - b.at.start);
      const outline = extraction.facts;
      const { findings = current, accepted = [], gone = [] } = baseline?.sift(file, current, outline) ?? {};
      const report = { status: 'analysed', file, text, graph, outline, findings } as const;
      if (baselineFile === undefined) return report;
      return { ...report, baseline: { file: baselineFile, accepted, gone: gone.filter(isChosen) } };
    } catch (error) {
      return { status: 'skipped', file, reason: reasonOf(error, file, this.logFault) };
    }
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
