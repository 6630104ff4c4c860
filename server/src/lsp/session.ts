import { isDeepStrictEqual } from 'node:util';
import { type Location, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { openAnalysis } from '../analysis/analysis.ts';
import { CompilerGivenUp, type Analysis, type FileChange, type FileReport, type Preferences } from '../analysis/api.ts';
import { asLimitError } from '../facts/limits.ts';
import type { Span } from '../facts/span.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import type { Finding } from '../rules/finding.ts';
import { storeFolder } from '../store/location.ts';
import type { ClientFeatures } from './features.ts';
import { fileOf, uriOf } from './uris.ts';

export type AnalysedReport = Extract<FileReport, { status: 'analysed' }>;

/** The editor's workspace: its folders, its open documents, and the analysis that is kept in step with them. */
export class Session {
  /** Counts changes. An answer that was begun under another revision may be about outdated text. */
  revision = 0;
  analysis: Analysis;
  preferences: Preferences = {};
  /** The user has cancelled the first run, so nothing is analysed until they ask. */
  isPaused = false;
  onProgress: ((done: number, total: number) => void) | undefined;
  /** By file, the most recently edited last. */
  private readonly documents = new Map<string, TextDocument>();

  constructor(
    public roots: readonly string[],
    readonly features: ClientFeatures,
    readonly log: (message: string) => void,
    readonly warn: (message: string) => void,
  ) {
    this.analysis = this.open();
  }

  private open(isAfresh = false): Analysis {
    const { roots, preferences, log, warn } = this;
    return openAnalysis({
      roots,
      ...preferences,
      store: storeFolder(),
      isAfresh,
      log,
      warn,
      onProgress: (done, total) => this.onProgress?.(done, total),
    });
  }

  /** Starts again from the disk and the open documents, and takes nothing from the store. */
  reopen(roots: readonly string[]): void {
    this.analysis.close().catch((error: unknown) => this.log(`The compiler did not stop cleanly: ${String(error)}`));
    this.revision++;
    this.roots = roots;
    this.analysis = this.open(true);
    for (const [file, document] of this.documents) this.analysis.setText(file, document.getText());
  }

  setDocument(file: string, document: TextDocument | undefined): void {
    this.revision++;
    this.documents.delete(file);
    if (document) this.documents.set(file, document);
    this.analysis.setText(file, document?.getText());
  }

  filesChanged(changes: readonly FileChange[]): void {
    this.revision++;
    this.analysis.filesChanged(changes);
  }

  /** Returns whether that is a change. */
  setPreferences(preferences: Preferences): boolean {
    if (isDeepStrictEqual(preferences, this.preferences)) return false;
    this.revision++;
    this.preferences = preferences;
    this.analysis.setPreferences(preferences);
    return true;
  }

  /** The most recently edited first. */
  openFiles(): string[] {
    return [...this.documents.keys()].reverse();
  }

  documentOf(file: string): TextDocument | undefined {
    return this.documents.get(file);
  }

  documentAt(uri: string): TextDocument | undefined {
    const file = fileOf(uri);
    return file === undefined ? undefined : this.documents.get(file);
  }

  /** Clients escape URIs differently, so an open document keeps the spelling that it came with. */
  uriOf(file: string): string {
    return this.documents.get(file)?.uri ?? uriOf(file);
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.file), range: this.analysis.rangeOf(span) };
  }

  /** Like `answer`, for a question that goes beyond the report. */
  explain<T>(
    uri: string,
    respond: (lookups: Lookups, file: string, document: TextDocument, findings: readonly Finding[]) => T,
  ): Promise<T | null> {
    return this.answer(uri, async ({ file, findings }, document) =>
      respond(await this.analysis.lookups(file), file, document, findings),
    );
  }

  /** Answers from what is known of an open document before the workspace has been read. Null where `answer` must. */
  async glimpse<T>(
    uri: string,
    respond: (report: AnalysedReport & { isProvisional: boolean }, document: TextDocument) => T,
  ): Promise<T | null> {
    const [file, document] = [fileOf(uri), this.documentAt(uri)];
    if (file === undefined || document === undefined || this.isPaused) return null;
    const { version } = document;
    const report = await this.analysis.glimpse(file).catch(() => undefined);
    if (this.documentAt(uri) !== document || document.version !== version) throw changed();
    return report?.status === 'analysed' ? respond(report, document) : null;
  }

  /** Does some work again until no change has come in the middle of it. */
  async settled<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      const { revision } = this;
      try {
        const result = await work();
        if (revision === this.revision) return result;
      } catch (error) {
        if (revision === this.revision) throw error;
      }
    }
  }

  /**
   * Answers a request from an open document's report, or with null where there is none. A change elsewhere in the
   * workspace starts it again. A change to the document voids the request, whose positions were for the old text.
   */
  async answer<T>(
    uri: string,
    respond: (report: AnalysedReport, document: TextDocument) => T | Promise<T>,
  ): Promise<T | null> {
    const file = fileOf(uri);
    const document = file === undefined ? undefined : this.documents.get(file);
    if (file === undefined || document === undefined) return null;
    const { version } = document;

    while (this.documents.get(file) === document && document.version === version) {
      if (this.isPaused) return null;
      const { revision } = this;
      try {
        const report = await this.analysis.report(file);
        if (revision !== this.revision) continue;
        const result = report.status === 'analysed' ? await respond(report, document) : null;
        if (revision === this.revision) return result;
      } catch (error) {
        // The user has been told, and editors show every failed request.
        if (error instanceof CompilerGivenUp) return null;
        if (revision !== this.revision) continue;
        if (asLimitError(error)) return null;
        throw error;
      }
    }
    throw changed();
  }
}

function changed(): ResponseError {
  return new ResponseError(LSPErrorCodes.ContentModified, 'The document changed.');
}
