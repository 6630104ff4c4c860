import { commands, type ExtensionContext, ExtensionMode, Uri, window } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import {
  STATUS,
  TURN_OFF_RULE,
  type GraphParams,
  type InitializationOptions,
  type Status,
} from '../../server/src/lsp/messages.ts';
import { analyzeWorkspace, fixAllInFile, restartServer } from './commands.ts';
import { fixAllInWorkspace } from './fix-workspace.ts';
import { GraphPanel } from './graph-panel.ts';
import { LifetimeMarks } from './lifetime.ts';
import { goTo } from './navigation.ts';
import { OwnershipView } from './ownership-view.ts';
import { StatusItem } from './status.ts';
import { turnOffRule } from './turn-off-rule.ts';
import { tellOfUninstalled } from './uninstalled.ts';

const DOCUMENTS = [
  ...['typescript', 'typescriptreact', 'javascript', 'javascriptreact'].map((language) => ({
    scheme: 'file',
    language,
  })),
  // By name, because these have a language only where their own extension is installed.
  { scheme: 'file', pattern: '**/*.{vue,svelte}' },
];
/** They have no findings of their own, but say how often the components in them are made. */
const TEMPLATES = { scheme: 'file', pattern: '**/*.{html,pug}' };

let running: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  // Ours and not the client's, so that the log outlasts a restart.
  const outputChannel = window.createOutputChannel('Tenure', { log: true });
  const client = new LanguageClient(
    'tenure',
    'Tenure',
    { module: context.asAbsolutePath('dist/cli.js'), args: ['lsp'], transport: TransportKind.stdio },
    {
      documentSelector: [...DOCUMENTS, TEMPLATES],
      outputChannel,
      initializationOptions: { views: true } satisfies InitializationOptions,
      synchronize: { configurationSection: 'tenure' },
    },
  );
  running = client;
  const statusItem = new StatusItem(client, DOCUMENTS);
  const lifetime = new LifetimeMarks(client);
  const view = new OwnershipView(client);
  const graph = new GraphPanel(client, Uri.joinPath(context.extensionUri, 'dist'));
  // Packaging rewrites the README for the extension's page, and keeps the original under this name.
  const manual = context.extensionMode === ExtensionMode.Development ? 'README.md' : 'manual.md';
  context.subscriptions.push(
    outputChannel,
    statusItem,
    lifetime,
    view,
    graph,
    client.onNotification(STATUS, async (status: Status) => {
      statusItem.set(status);
      if (status.state !== 'ready') return;
      await Promise.all([
        view.refresh(),
        graph.refresh(),
        tellOfUninstalled(status.uninstalled, context.workspaceState),
      ]);
    }),
    commands.registerCommand('tenure.showLifetime', () => lifetime.show()),
    commands.registerCommand('tenure.hideLifetime', () => lifetime.set(undefined)),
    commands.registerCommand('tenure.goToRelease', () => goTo(client, 'release')),
    commands.registerCommand('tenure.goToOwner', () => goTo(client, 'owner')),
    commands.registerCommand('tenure.whoHoldsThis', () => goTo(client, 'holders')),
    commands.registerCommand('tenure.showGraph', (subject?: GraphParams | Uri) => graph.show(subject)),
    commands.registerCommand('tenure.showLeaksOnly', () => view.filter(true)),
    commands.registerCommand('tenure.showAllResources', () => view.filter(false)),
    commands.registerCommand('tenure.fixAllInWorkspace', () => fixAllInWorkspace(client)),
    commands.registerCommand('tenure.analyzeWorkspace', () => analyzeWorkspace(client)),
    commands.registerCommand('tenure.fixAllInFile', () => fixAllInFile(client)),
    commands.registerCommand(TURN_OFF_RULE, turnOffRule),
    commands.registerCommand('tenure.openDocumentation', () =>
      commands.executeCommand('markdown.showPreview', Uri.joinPath(context.extensionUri, manual)),
    ),
    commands.registerCommand('tenure.showOutput', () => outputChannel.show(true)),
    commands.registerCommand('tenure.restartServer', () => restartServer(client)),
  );
  void commands.executeCommand('setContext', 'tenure.active', true);
  // The client tells the user why it failed. Activation still succeeds, so that Restart Server can try again.
  await client.start().catch(() => undefined);
}

export async function deactivate(): Promise<void> {
  await running?.dispose();
}
