import { setImmediate as yieldToRequests } from 'node:timers/promises';
import {
  type CancellationToken,
  type Connection,
  type Diagnostic,
  LSPErrorCodes,
  MessageType,
  type PublishDiagnosticsParams,
  ResponseError,
  ShowMessageNotification,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { CompilerGivenUp, type FileReport, isTemplateName } from '../analysis/api.ts';
import { diagnosticOfProblem, diagnosticsOfReport } from './diagnostics.ts';
import type { Status, WorkspaceSummary } from './messages.ts';
import { fileCounter } from './progress.ts';
import type { Session } from './session.ts';
import { uriOf } from './uris.ts';
import { WorkspaceLog } from './workspace-log.ts';

/** Longer than the gap between keystrokes in a burst of typing, and too short to feel like waiting. */
export const DEBOUNCE_MS = 120;

/** Ends a pass whose results could be about outdated text. */
class Outdated extends Error {}

interface Published {
  readonly uri: string;
  /** Versions start again when a file is reopened, but the document is then another. */
  readonly document: TextDocument | undefined;
  readonly version: number | undefined;
  readonly json: string;
}

interface Waiter {
  /** Its failure is then shown by whoever asked. */
  readonly isRequest: boolean;
  readonly count: ReturnType<typeof fileCounter>;
  resolve(summary: WorkspaceSummary): void;
  reject(error: unknown): void;
}

/** Keeps the client's diagnostics equal to the analysis: open files first, then the rest of the workspace. */
export class Publisher {
  private timer: NodeJS.Timeout | undefined;
  /** Counts passes. Only the latest may publish. */
  private pass = 0;
  private stopped = false;
  private readonly published = new Map<string, Published>();
  private readonly log: WorkspaceLog;
  private hasFinished = false;
  private lastFailure: string | undefined;
  private waiting: Waiter[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
    private readonly send: (params: PublishDiagnosticsParams) => void,
    private readonly onStatus: (status: Status) => void,
  ) {
    this.log = new WorkspaceLog(connection, session);
    session.onProgress = (done, total) => this.waiting.forEach(({ count }) => count('Reading', done, total));
  }

  /** The first pass, with its progress where the client can show that. */
  start(): void {
    this.schedule(0);
    if (this.session.features.showsProgress) this.showFirstPass().catch(() => {});
  }

  private async showFirstPass(): Promise<void> {
    const progress = await this.connection.window.createWorkDoneProgress();
    if (this.hasFinished) return;
    await this.follow(progress.token, progress, true);
  }

  /** Call after every change to the session. */
  schedule(delay: number = this.hasFinished ? DEBOUNCE_MS : 0): void {
    clearTimeout(this.timer);
    const pass = ++this.pass;
    if (!this.stopped && !this.session.isPaused) this.timer = setTimeout(() => void this.run(pass), delay);
  }

  /** Resolves when a pass gets to its end, which edits in the meantime put off. */
  refresh(token: CancellationToken, progress: WorkDoneProgressReporter): Promise<WorkspaceSummary> {
    this.log.startAgain();
    this.schedule(0);
    return this.follow(token, progress, false);
  }

  private async follow(
    token: CancellationToken,
    progress: WorkDoneProgressReporter,
    isFirstPass: boolean,
  ): Promise<WorkspaceSummary> {
    progress.begin(isFirstPass ? 'Tenure' : 'Analyzing the workspace', 0, 'Finding the files', true);
    const cancellation = token.onCancellationRequested(() => {
      this.cancel();
      // Any request would start the first pass again, and editors send one at each move of the cursor.
      this.session.isPaused = isFirstPass;
      // Closing the analysis is what ends its work.
      this.session.reopen(this.session.roots);
    });
    try {
      return await new Promise((resolve, reject) => {
        this.waiting.push({ isRequest: !isFirstPass, count: fileCounter(progress), resolve, reject });
        // A request that was cancelled while it was queued never hears the event.
        if (token.isCancellationRequested) this.cancel();
      });
    } finally {
      cancellation.dispose();
      progress.done();
    }
  }

  /** What is published stays. The next change starts a pass as usual. */
  private cancel(): void {
    this.pass++;
    clearTimeout(this.timer);
    const cancelled = new ResponseError(LSPErrorCodes.RequestCancelled, 'The analysis was cancelled.');
    for (const waiter of this.waiting.splice(0)) waiter.reject(cancelled);
    this.onStatus({ state: 'cancelled' });
  }

  stop(): void {
    this.stopped = true;
    this.pass++;
    clearTimeout(this.timer);
  }

  private async run(pass: number): Promise<void> {
    const { revision } = this.session;
    const outdated = (): boolean => pass !== this.pass || revision !== this.session.revision;
    this.onStatus({ state: 'analysing' });
    try {
      const status = await this.publishAll(async (work) => {
        const result = await work;
        if (outdated()) throw new Outdated();
        return result;
      });
      this.lastFailure = undefined;
      const isFirst = !this.hasFinished || this.waiting.length > 0;
      this.hasFinished = true;
      for (const waiter of this.waiting.splice(0)) waiter.resolve(status.summary);
      this.onStatus(status);
      if (isFirst) await this.session.analysis.keep();
      // Stored results leave the workspace unread, and the first edit or quick fix should not wait for that.
      const [file] = this.session.openFiles();
      if (file !== undefined) await this.session.analysis.lookups(file);
    } catch (error) {
      if (!outdated()) this.fail(error);
    }
  }

  /** Everything that is awaited goes through `current`, which throws once the workspace has changed. */
  private async publishAll(current: <T>(work: Promise<T>) => Promise<T>): Promise<Status & { state: 'ready' }> {
    const { analysis } = this.session;
    const summary = { analysedFiles: 0, skippedFiles: 0, findings: 0, problems: 0 };
    let faint = 0;
    const files = new Set(await current(analysis.files()));
    const problems = await current(analysis.problems());
    summary.problems = problems.length;
    const overview = await current(analysis.overview());
    this.log.noteProjects(overview);

    const configFiles = new Set(problems.map((problem) => problem.file));
    for (const file of configFiles) {
      this.publish(file, problems.filter((problem) => problem.file === file).map(diagnosticOfProblem));
    }
    const open = this.session.openFiles().filter((file) => !configFiles.has(file) && !isTemplateName(file));
    // Open files go first, before a change has reached every other file, and again once it has.
    const queue = new Set([...[...files].filter((file) => !this.session.documentOf(file)), ...open]);
    for (const file of this.published.keys()) {
      if (!queue.has(file) && !configFiles.has(file)) this.publish(file, []);
    }

    // Only at the start: later, a glimpse would hide findings that are already shown.
    for (const file of this.hasFinished ? [] : open) {
      const glimpse = this.published.has(file) ? undefined : await current(analysis.glimpse(file));
      if (glimpse?.status === 'analysed' && glimpse.findings.length > 0) this.publishReport(glimpse);
    }
    for (const file of open) this.publishReport(await current(analysis.report(file)));
    for (const [done, file] of [...queue].entries()) {
      const report = await current(analysis.report(file));
      this.publishReport(report);
      const findings = report.status === 'analysed' ? report.findings : [];
      summary.findings += findings.length;
      faint += findings.filter(({ isFaint }) => isFaint).length;
      if (report.status === 'analysed') summary.analysedFiles++;
      else if (files.has(file)) summary.skippedFiles++;
      this.log.noteSkipped(file, report.status === 'skipped' ? report.reason : undefined);
      for (const { count } of this.waiting) count('Checking', done + 1, queue.size);
      await current(yieldToRequests());
    }
    const skipped = [...this.log.skipReasons].flatMap(([file, reason]) =>
      queue.has(file) ? [{ uri: this.session.uriOf(file), reason }] : [],
    );
    const [mistake] = problems.map(({ file, position }) => ({
      uri: uriOf(file),
      range: { start: position, end: position },
    }));
    this.log.noteEnd(summary);
    const uninstalled = overview.uninstalled.length > 0 ? { uninstalled: overview.uninstalled.map(uriOf) } : {};
    return { state: 'ready', summary: faint > 0 ? { ...summary, faint } : summary, skipped, mistake, ...uninstalled };
  }

  private publishReport(report: FileReport): void {
    this.publish(report.file, diagnosticsOfReport(report, this.session));
  }

  /** An open document hears once about each version, since the editor moves its squiggles as the text is edited. */
  private publish(file: string, diagnostics: Diagnostic[]): void {
    const document = this.session.documentOf(file);
    const version = document?.version;
    const json = JSON.stringify(diagnostics);
    const last = this.published.get(file);
    // A closed document is cleared or updated under the spelling that the client knows it by.
    const uri = document?.uri ?? last?.uri ?? uriOf(file);
    if (document === undefined && diagnostics.length === 0) this.published.delete(file);
    else this.published.set(file, { uri, document, version, json });

    const newText = document !== undefined && (document !== last?.document || version !== last.version);
    if (!newText && json === (last?.json ?? '[]')) return;
    this.send({ uri, version, diagnostics });
  }

  /** Every edit tries again, so the user is told about a cause only once. */
  private fail(error: unknown): void {
    const advice =
      error instanceof CompilerGivenUp ? ' Run Analyze Workspace, or restart the server, to try again.' : '';
    const cause = (error instanceof Error ? error.message : String(error)) + advice;
    for (const file of this.published.keys()) this.publish(file, []);
    this.hasFinished = true;
    const waiting = this.waiting.splice(0);
    for (const waiter of waiting) waiter.reject(error);
    this.onStatus({ state: 'failed', cause });
    if (cause === this.lastFailure) return;
    this.lastFailure = cause;
    this.connection.console.error(error instanceof Error ? (error.stack ?? cause) : cause);
    if (waiting.some(({ isRequest }) => isRequest)) return;
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Error,
      message: `Tenure could not analyse the workspace: ${cause}`,
    });
  }
}
