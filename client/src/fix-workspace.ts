import { window, workspace, WorkspaceEdit } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { type FileFixes, FIX_WORKSPACE } from '../../server/src/lsp/messages.ts';
import { requestWithProgress } from './progress.ts';

const SAFE = {
  label: 'Safe fixes',
  description: "A file's changes belong together",
  needsConfirmation: false,
};
const UNSAFE = {
  label: 'Fixes that need a review',
  description: 'Tick the files to fix',
  needsConfirmation: true,
};
const NO_CHANGE = {
  label: 'Review, then press Apply',
  description: 'This entry changes nothing',
  needsConfirmation: true,
};

function isSameText(a: string, b: string): boolean {
  return a.replace(/\r\n?/g, '\n') === b.replace(/\r\n?/g, '\n');
}

/** Shows the safe fixes in the refactor preview. Where there are none, offers those that need a review. */
export async function fixAllInWorkspace(client: LanguageClient, unsafe = false): Promise<void> {
  const files = await requestWithProgress<FileFixes[]>(client, 'Tenure: working out fixes', FIX_WORKSPACE, { unsafe });
  if (files === undefined) return;
  if (files.length === 0) {
    if (unsafe) return void window.showInformationMessage('Tenure: no warning in this workspace has a fix.');
    const wanted = await window.showInformationMessage(
      'Tenure has no safe fix for this workspace.',
      'Look for Fixes That Need a Review',
    );
    return wanted === undefined ? undefined : fixAllInWorkspace(client, true);
  }

  const converter = client.protocol2CodeConverter;
  const documents = await Promise.all(files.map(async ({ uri }) => workspace.openTextDocument(converter.asUri(uri))));
  if (!documents.every((document, index) => isSameText(document.getText(), files[index]?.text ?? ''))) {
    return void window.showWarningMessage(
      'Tenure: a file changed while its fixes were worked out. Run the command again.',
    );
  }
  const edit = new WorkspaceEdit();
  for (const { uri, edits } of files) {
    for (const { range, newText } of edits)
      edit.replace(converter.asUri(uri), converter.asRange(range), newText, unsafe ? UNSAFE : SAFE);
  }
  // VS Code previews only if some edit needs confirmation, and leaves those unticked. This lets the rest start ticked.
  const last = documents.at(-1);
  if (last && !unsafe) edit.insert(last.uri, last.positionAt(last.getText().length), '', NO_CHANGE);
  await workspace.applyEdit(edit, { isRefactoring: true });
}
