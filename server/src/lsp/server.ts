import { Console } from 'node:console';
import { setTimeout as sleep } from 'node:timers/promises';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CancellationToken,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
  MessageType,
  type PublishDiagnosticsParams,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
  type WorkDoneProgressParams,
} from 'vscode-languageserver/node';
import { Annotations } from './annotations.ts';
import { ClientSettings, preferencesOf } from './client-settings.ts';
import {
  APPLY_FIX,
  CODE_ACTION_KINDS,
  codeActions,
  editOfCommand,
  fixAll,
  fixCommands,
  resolveAction,
} from './code-actions.ts';
import { COMPLETION_TRIGGERS, completions } from './completion.ts';
import { type ClientFeatures, featuresOf } from './features.ts';
import { fixWorkspace } from './fix-workspace.ts';
import { hover } from './hover.ts';
import {
  ANALYZE_WORKSPACE,
  FIX_ALL,
  FIX_WORKSPACE,
  type FixAllParams,
  type FixWorkspaceParams,
  GRAPH,
  type GraphParams,
  LIFETIME,
  OUTLINE,
  PLACES,
  type PlacesParams,
  STATUS,
} from './messages.ts';
import { Publisher } from './publisher.ts';
import { PulledDiagnostics } from './pulling.ts';
import { Session } from './session.ts';
import { answerRefused, refusingAfterShutdown } from './shutdown.ts';
import { fileOf } from './uris.ts';
import { graph, lifetime, outline, places } from './views.ts';
import { changesOf, SettingsWatcher, WATCHERS } from './watching.ts';

const KEEPING_MS = 500;

/**
 * Serves the protocol on standard input and output until the client says `exit` or goes away.
 * @permanent
 */
export function serve(version: string): void {
  // Standard output carries the protocol: one stray line would break it.
  globalThis.console = new Console(process.stderr);
  const connection = createConnection(process.stdin, process.stdout, { messageStrategy: refusingAfterShutdown() });
  answerRefused(connection);

  // A client that has closed its end can be told nothing more.
  process.stdout.on('error', () => process.exit(1));

  connection.onInitialize((params) => {
    const log = (message: string): void => connection.console.info(message);
    const warn = (message: string): void => {
      connection.console.warn(message);
      void connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message: `Tenure: ${message}`,
      });
    };
    const session = new Session(rootsOf(params), featuresOf(params), log, warn);
    const clientSettings = new ClientSettings(connection, session, () => {
      annotations.refresh();
      followPreferences(clientSettings, session, publisher);
    });
    const annotations = new Annotations(connection, session, clientSettings);
    const pulled = session.features.pullsDiagnostics ? new PulledDiagnostics(connection, session) : undefined;
    const send = (diagnostics: PublishDiagnosticsParams): void =>
      pulled ? pulled.noteChange(diagnostics.uri) : void connection.sendDiagnostics(diagnostics);
    const settings = new SettingsWatcher(session, (change) => {
      session.filesChanged([change]);
      publisher.schedule();
    });
    const publisher = new Publisher(connection, session, send, (status) => {
      if (session.features.views) void connection.sendNotification(STATUS, status);
      if (status.state === 'failed') pulled?.announce();
      if (status.state !== 'ready') return;
      settings.update();
      pulled?.announce();
      // An edit in one file changes what another file's owners hold.
      annotations.refreshIfShown();
    });
    const documents = followDocuments(connection, session, publisher);
    answerRequests(connection, session, publisher, documents);

    connection.onInitialized(() => {
      session.log(`Tenure ${version} started in ${session.roots.join(', ') || 'no folder'}`);
      followWorkspace(connection, session, publisher);
      followPreferences(clientSettings, session, publisher);
      publisher.start();
    });
    connection.onShutdown(async () => {
      publisher.stop();
      // Editors give a server about two seconds to end, and one that is still at work has nothing whole to keep.
      await Promise.race([session.analysis.keep().catch(() => {}), sleep(KEEPING_MS, undefined, { ref: false })]);
      await session.analysis.close();
    });
    return { capabilities: capabilitiesFor(session.features), serverInfo: { name: 'tenure', version } };
  });
  connection.listen();
}

function rootsOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  return foldersOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
}

function foldersOf(folders: readonly { uri: string }[]): string[] {
  return folders.flatMap(({ uri }) => fileOf(uri)?.replace(/(?<=[^:])\/$/, '') ?? []);
}

function capabilitiesFor(features: ClientFeatures): ServerCapabilities {
  const { codeActionLiterals, resolvesEdits, appliesEdits } = features;
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    inlayHintProvider: true,
    codeLensProvider: {},
    codeActionProvider: codeActionLiterals
      ? { codeActionKinds: CODE_ACTION_KINDS, resolveProvider: resolvesEdits }
      : appliesEdits,
    ...(!codeActionLiterals && appliesEdits && { executeCommandProvider: { commands: [APPLY_FIX] } }),
    ...(features.pullsDiagnostics && {
      diagnosticProvider: { identifier: 'tenure', interFileDependencies: true, workspaceDiagnostics: true },
    }),
    completionProvider: { triggerCharacters: COMPLETION_TRIGGERS },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

function followDocuments(connection: Connection, session: Session, publisher: Publisher): TextDocuments<TextDocument> {
  const documents = new TextDocuments(TextDocument);
  const change = (uri: string, apply: (file: string) => void): void => {
    const file = fileOf(uri);
    if (file === undefined) return;
    apply(file);
    publisher.schedule();
  };
  documents.onDidChangeContent(({ document }) => change(document.uri, (file) => session.setDocument(file, document)));
  documents.onDidClose(({ document }) => change(document.uri, (file) => session.setDocument(file, undefined)));
  // A save is all that we hear of the disk from a client that cannot watch it.
  if (!session.features.watchesFiles) {
    documents.onDidSave(({ document }) =>
      change(document.uri, (file) => session.filesChanged([{ file, type: 'changed' }])),
    );
  }
  documents.listen(connection);
  return documents;
}

function followWorkspace(connection: Connection, session: Session, publisher: Publisher): void {
  connection.onDidChangeWatchedFiles((params) => {
    const changes = changesOf(params.changes);
    if (changes.length === 0) return;
    session.filesChanged(changes);
    publisher.schedule();
  });
  if (session.features.watchesFiles) {
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: WATCHERS })
      .catch((error: unknown) => session.log(`Changes on disk will be missed: ${String(error)}`));
  }
  if (session.features.workspaceFolders) {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const gone = foldersOf(removed);
      session.reopen([...session.roots.filter((root) => !gone.includes(root)), ...foldersOf(added)]);
      publisher.schedule();
    });
  }
}

function followPreferences(settings: ClientSettings, session: Session, publisher: Publisher): void {
  settings.read().then(
    (section) => session.setPreferences(preferencesOf(section, session.warn)) && publisher.schedule(),
    (error: unknown) => session.log(`The editor's settings could not be read: ${String(error)}`),
  );
}

function answerRequests(
  connection: Connection,
  session: Session,
  publisher: Publisher,
  documents: TextDocuments<TextDocument>,
): void {
  connection.onHover((params) => hover(params, session));
  connection.onCodeAction((params) =>
    (session.features.codeActionLiterals ? codeActions : fixCommands)(params, session),
  );
  connection.onCodeActionResolve((action) => resolveAction(action, session));
  connection.onExecuteCommand(async ({ command, arguments: given = [] }) => {
    if (command === APPLY_FIX) await connection.workspace.applyEdit({ edit: editOfCommand(given, session) });
  });
  connection.onCompletion(({ textDocument, position }) => {
    const document = documents.get(textDocument.uri);
    return document ? completions(document, position) : null;
  });
  connection.onRequest(FIX_ALL, (params: FixAllParams) => fixAll(params, session));
  connection.onRequest(LIFETIME, (params: TextDocumentPositionParams) => lifetime(params, session));
  connection.onRequest(PLACES, (params: PlacesParams) => places(params, session));
  connection.onRequest(GRAPH, (params: GraphParams) => graph(params, session));
  connection.onRequest(OUTLINE, () => outline(session));
  connection.onRequest(FIX_WORKSPACE, (params: FixWorkspaceParams, token: CancellationToken) =>
    fixWorkspace(params, session, token, connection.window.attachWorkDoneProgress(params.workDoneToken)),
  );
  // The library passes the token first when a request has no parameters.
  connection.onRequest(
    ANALYZE_WORKSPACE,
    (first: WorkDoneProgressParams | CancellationToken, second?: CancellationToken) => {
      const [params, token] = CancellationToken.is(first) ? [{}, first] : [first, second ?? CancellationToken.None];
      session.isPaused = false;
      session.reopen(session.roots);
      return publisher.refresh(token, connection.window.attachWorkDoneProgress(params.workDoneToken));
    },
  );
}
