import { createHash } from 'node:crypto';
import { setImmediate as yieldToRequests } from 'node:timers/promises';
import {
  type CancellationToken,
  type Connection,
  type Diagnostic,
  type FullDocumentDiagnosticReport,
  LSPErrorCodes,
  ResponseError,
  type UnchangedDocumentDiagnosticReport,
  type WorkspaceDiagnosticParams,
  type WorkspaceDiagnosticReport,
} from 'vscode-languageserver';
import { CompilerGivenUp } from '../analysis/api.ts';
import { diagnosticOfProblem, diagnosticsOfReport } from './diagnostics.ts';
import type { Session } from './session.ts';
import { fileOf } from './uris.ts';

/** Diagnostics for a client that asks for them. */
export class PulledDiagnostics {
  private hasNews = false;
  /** Clients ask about the workspace every few seconds, whether or not anything has changed. */
  private known = { revision: -1, byFile: new Map<string, Diagnostic[]>() };

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
  ) {
    connection.languages.diagnostics.on(async ({ textDocument, previousResultId }) => {
      const file = fileOf(textDocument.uri);
      const diagnostics = file === undefined ? [] : await session.settled(() => this.of(file)).catch(noneIfGivenUp);
      return reportOf(diagnostics, previousResultId);
    });
    connection.languages.diagnostics.onWorkspace((params, token) => session.settled(() => this.all(params, token)));
  }

  noteChange(uri: string): void {
    this.known.byFile.delete(fileOf(uri) ?? '');
    this.hasNews = true;
  }

  /** Tells the client to ask again, if any file's diagnostics have changed. */
  announce(): void {
    if (!this.hasNews || !this.session.features.refreshesDiagnostics) return;
    this.hasNews = false;
    this.connection.sendRequest('workspace/diagnostic/refresh').catch(() => {});
  }

  private async all(params: WorkspaceDiagnosticParams, token: CancellationToken): Promise<WorkspaceDiagnosticReport> {
    const { session } = this;
    const { analysis, revision } = session;
    const previous = new Map(params.previousResultIds.map((it) => [fileOf(it.uri), it]));
    const faulty = (await analysis.problems().catch(noneIfGivenUp)).map(({ file }) => file);
    const items: WorkspaceDiagnosticReport['items'] = [];
    // A file that has gone is answered once more, so that its diagnostics go too.
    for (const file of new Set([...faulty, ...(await analysis.files().catch(noneIfGivenUp)), ...previous.keys()])) {
      if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'It was cancelled.');
      if (revision !== session.revision) break;
      if (file === undefined) continue;
      const [diagnostics, last] = [await this.of(file).catch(noneIfGivenUp), previous.get(file)];
      if (diagnostics.length === 0 && !last) continue;
      const version = session.documentOf(file)?.version ?? null;
      items.push({ uri: last?.uri ?? session.uriOf(file), version, ...reportOf(diagnostics, last?.value) });
    }
    return { items };
  }

  private async of(file: string): Promise<Diagnostic[]> {
    const { analysis, revision, isPaused } = this.session;
    if (isPaused) return [];
    if (this.known.revision !== revision) this.known = { revision, byFile: new Map() };
    const { byFile } = this.known;
    let diagnostics = byFile.get(file);
    if (diagnostics) return diagnostics;
    await yieldToRequests();
    const problems = (await analysis.problems()).filter((problem) => problem.file === file);
    const report = await analysis.report(file);
    diagnostics =
      report.status === 'analysed' ? diagnosticsOfReport(report, this.session) : problems.map(diagnosticOfProblem);
    byFile.set(file, diagnostics);
    return diagnostics;
  }
}

/** A client keeps its old diagnostics when a request fails. */
function noneIfGivenUp(error: unknown): never[] {
  if (error instanceof CompilerGivenUp) return [];
  throw error;
}

function reportOf(
  items: Diagnostic[],
  previousId: string | undefined,
): FullDocumentDiagnosticReport | UnchangedDocumentDiagnosticReport {
  const resultId = createHash('sha256').update(JSON.stringify(items)).digest('base64url');
  return resultId === previousId ? { kind: 'unchanged', resultId } : { kind: 'full', resultId, items };
}
