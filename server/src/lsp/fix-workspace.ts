import { diffLines } from 'diff';
import {
  type CancellationToken,
  LSPErrorCodes,
  ResponseError,
  TextEdit,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { openAnalysis } from '../analysis/analysis.ts';
import { fixFiles } from '../analysis/fix-files.ts';
import { storeFolder } from '../store/location.ts';
import type { FileFixes, FixWorkspaceParams } from './messages.ts';
import { fileCounter } from './progress.ts';
import type { Session } from './session.ts';

/** One edit for each run of changed lines, which is what a preview lists. */
function editsBetween(before: string, after: string): TextEdit[] {
  const document = TextDocument.create('', '', 0, before);
  const edits: { start: number; end: number; text: string }[] = [];
  let offset = 0;
  for (const { value, added, removed } of diffLines(before, after)) {
    if (added || removed) {
      let edit = edits.at(-1);
      if (edit?.end !== offset) edits.push((edit = { start: offset, end: offset, text: '' }));
      if (added) edit.text += value;
      else edit.end += value.length;
    }
    if (!added) offset += value.length;
  }
  return edits.map(({ start, end, text }) =>
    TextEdit.replace({ start: document.positionAt(start), end: document.positionAt(end) }, text),
  );
}

/** Each file must see the fixes to the others, so they are tried in an analysis of their own, unseen by the editor. */
export async function fixWorkspace(
  { unsafe }: FixWorkspaceParams,
  session: Session,
  token: CancellationToken,
  progress: WorkDoneProgressReporter,
): Promise<FileFixes[]> {
  const { roots, preferences, log, warn } = session;
  const count = fileCounter(progress);
  const onProgress = (done: number, total: number): void => count('Reading', done, total);
  const analysis = openAnalysis({ roots, ...preferences, store: storeFolder(), log, warn, onProgress });
  for (const file of session.openFiles()) analysis.setText(file, session.documentOf(file)?.getText());
  const cancelled = new ResponseError(LSPErrorCodes.RequestCancelled, 'Fixing was cancelled.');
  // Closing it ends whatever it is at.
  const cancellation = token.onCancellationRequested(() => void analysis.close());
  progress.begin('Working out fixes', 0, 'Finding the files', true);
  try {
    if (token.isCancellationRequested) throw cancelled;
    const files = await analysis.files();
    const fixed = await fixFiles(analysis, files, {
      unsafe,
      onProgress: (done, total) => count('Fixing', done, total),
    });
    return fixed.map(({ file, before, after }) => ({
      uri: session.uriOf(file),
      text: before,
      edits: editsBetween(before, after),
    }));
  } catch (error) {
    throw token.isCancellationRequested ? cancelled : error;
  } finally {
    cancellation.dispose();
    progress.done();
    await analysis.close();
  }
}
