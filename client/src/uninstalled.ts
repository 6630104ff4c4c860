import { commands, type Memento, Uri, window, workspace } from 'vscode';
import { UNINSTALLED_COST } from '../../server/src/lsp/messages.ts';
import { count, withoutLinks } from './text.ts';

const TOLD = 'toldOfUninstalledDependencies';

/** Says once in a workspace's life that its packages' dependencies are missing. The status item goes on saying it. */
export async function tellOfUninstalled(folders: readonly string[] | undefined, memory: Memento): Promise<void> {
  const [first, ...others] = folders ?? [];
  if (first === undefined || memory.get(TOLD)) return;
  await memory.update(TOLD, true);
  const name = workspace.asRelativePath(Uri.joinPath(Uri.parse(first), 'package.json'));
  const subject = withoutLinks(name) + (others.length > 0 ? ` and ${count(others.length, 'other package')}` : '');
  const message = `Tenure: the dependencies of ${subject} are not installed. ${UNINSTALLED_COST}`;
  if (await window.showInformationMessage(message, 'Show Output')) await commands.executeCommand('tenure.showOutput');
}
