import { commands, ProgressLocation, type TextDocument, window, workspace, WorkspaceEdit } from 'vscode';
import { type LanguageClient, LSPErrorCodes, ResponseError } from 'vscode-languageclient/node';
import {
  ANALYZE_WORKSPACE,
  FIX_ALL,
  type FixAllParams,
  type FixAllResult,
  type WorkspaceSummary,
} from '../../server/src/lsp/messages.ts';
import { requestWithProgress } from './progress.ts';
import { count, tallyOf } from './text.ts';

/** Long enough to read a few words in the status bar. */
const STATUS_MS = 5000;

export async function analyzeWorkspace(client: LanguageClient): Promise<void> {
  const summary = await requestWithProgress<WorkspaceSummary>(client, 'Tenure: analyzing', ANALYZE_WORKSPACE);
  if (summary === undefined) return;
  const { skippedFiles, findings, faint = 0, problems } = summary;
  const sentences = [`Tenure: ${tallyOf(summary)}.`];
  if (skippedFiles > 0) sentences.push(`Skipped ${count(skippedFiles, 'file')}: Tenure's output says why.`);
  if (problems > 0) sentences.push(`The configuration has ${count(problems, 'mistake')}.`);
  void window.showInformationMessage(sentences.join(' '));
  if (findings - faint + problems > 0) await commands.executeCommand('workbench.panel.markers.view.focus');
}

/** Applies the safe fixes, then offers the ones that need a look. */
export async function fixAllInFile(client: LanguageClient): Promise<void> {
  const document = window.activeTextEditor?.document;
  if (document === undefined) {
    void window.showInformationMessage('Tenure: open a TypeScript or JavaScript file to fix.');
    return;
  }
  const safe = await requestFixes(client, document, false);
  if (safe === undefined || !(await applyFixes(client, document, safe))) return;

  const rest = await requestFixes(client, document, true);
  if (rest === undefined) return;
  if (rest.edits.length === 0) {
    if (safe.edits.length === 0) void window.showInformationMessage('Tenure: no warning in this file has a fix.');
    return;
  }
  const lead = safe.edits.length > 0 ? 'Tenure applied the safe fixes. The others' : "Tenure's fixes for this file";
  if (await window.showInformationMessage(`${lead} need a review, such as who calls a new teardown.`, 'Apply Them')) {
    // Asked for again: the message may have been up through many edits.
    const fresh = await requestFixes(client, document, true);
    if (fresh !== undefined) await applyFixes(client, document, fresh);
  }
}

export async function restartServer(client: LanguageClient): Promise<void> {
  // Stopping fails where the server has hung or never started, which is when a restart is wanted most.
  await client.stop().catch(() => undefined);
  await client.start();
  window.setStatusBarMessage('Tenure restarted', STATUS_MS);
}

/** Undefined where there are no edits to be had, and the user has been told why. */
async function requestFixes(
  client: LanguageClient,
  document: TextDocument,
  unsafe: boolean,
): Promise<FixAllResult | undefined> {
  const params: FixAllParams = { uri: client.code2ProtocolConverter.asUri(document.uri), unsafe };
  try {
    const result = await window.withProgress(
      { location: ProgressLocation.Window, title: 'Tenure: working out fixes' },
      () => client.sendRequest<FixAllResult | null>(FIX_ALL, params),
    );
    if (result !== null) return result;
    void window.showInformationMessage('Tenure does not analyze this file.');
  } catch (error) {
    if (!(error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified)) throw error;
    tellChanged();
  }
  return undefined;
}

async function applyFixes(client: LanguageClient, document: TextDocument, fixes: FixAllResult): Promise<boolean> {
  if (fixes.edits.length === 0) return true;
  const edit = new WorkspaceEdit();
  edit.set(document.uri, await client.protocol2CodeConverter.asTextEdits(fixes.edits));
  const applied = document.version === fixes.version && (await workspace.applyEdit(edit));
  if (!applied) tellChanged();
  return applied;
}

function tellChanged(): void {
  void window.showWarningMessage('Tenure: the file changed while its fixes were worked out. Run the command again.');
}
