import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { CLI } from './built-cli.ts';
import { eventually } from './eventually.ts';
import { scratchProject } from './scratch-project.ts';

const FULL_CAPABILITIES = {
  workspace: {
    workspaceEdit: { documentChanges: true },
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true },
  },
  textDocument: {
    hover: { contentFormat: ['markdown', 'plaintext'] },
    publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true, versionSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'source.fixAll'] } } },
  },
};

const running: ProtocolClient[] = [];

/** Starts the built server on a scratch project. Pair it with `afterEach(stopServers)`. */
export function startServer(files: Record<string, string>, capabilities: object = FULL_CAPABILITIES, env = {}) {
  return startServerIn(scratchProject(files), capabilities, env);
}

export async function startServerIn(root: string, capabilities: object = FULL_CAPABILITIES, env = {}, more = {}) {
  const client = new ProtocolClient(root, env);
  running.push(client);
  const rootUri = URI.file(client.root).toString();
  client.initialized = await client.request('initialize', { processId: process.pid, rootUri, capabilities, ...more });
  await client.notify('initialized', {});
  return client;
}

export async function stopServers() {
  await Promise.all(running.splice(0).map((client) => client.stop()));
}

/** An editor, as far as the server can tell. Files are named relative to the project. */
class ProtocolClient {
  readonly process;
  readonly exited;
  /** The messages that the user was shown, and those in the log. */
  readonly shown = [];
  readonly logged = [];
  /** Every `publishDiagnostics`, in order. */
  readonly published = [];
  readonly registrations = [];
  /** The server's requests to refresh diagnostics or apply an edit. */
  readonly asked = [];
  /** The answer to a request for the `tenure` settings. */
  settings = {};
  initialized;
  private readonly documents = new Map<string, TextDocument>();
  private readonly connection;

  constructor(
    readonly root: string,
    env: object,
  ) {
    this.process = spawn(process.execPath, [CLI, 'lsp', '--stdio'], {
      stdio: ['pipe', 'pipe', 'inherit'],
      env: { ...process.env, ...env },
    });
    this.exited = once(this.process, 'exit');
    this.connection = createMessageConnection(
      new StreamMessageReader(this.process.stdout),
      new StreamMessageWriter(this.process.stdin),
    );
    this.connection.onNotification('window/showMessage', ({ message }) => void this.shown.push(message));
    this.connection.onNotification('window/logMessage', ({ message }) => void this.logged.push(message));
    this.connection.onNotification('textDocument/publishDiagnostics', (params) => void this.published.push(params));
    this.connection.onRequest('client/registerCapability', ({ registrations }) => {
      this.registrations.push(...registrations);
    });
    for (const method of ['workspace/diagnostic/refresh', 'workspace/applyEdit', 'window/workDoneProgress/create']) {
      this.connection.onRequest(method, (params) => void this.asked.push({ method, params }));
    }
    this.connection.onRequest('workspace/configuration', ({ items }) => items.map(() => this.settings));
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  request(method: string, ...params: object[]) {
    return this.connection.sendRequest(method, ...params);
  }

  notify(method: string, ...params: object[]) {
    return this.connection.sendNotification(method, ...params);
  }

  onNotification(method: string, listener: (params) => void) {
    return this.connection.onNotification(method, listener);
  }

  uri(name: string) {
    return URI.file(join(this.root, name)).toString();
  }

  text(name: string) {
    return this.documents.get(name).getText();
  }

  open(name: string, text = readFileSync(join(this.root, name), 'utf8')) {
    const textDocument = { uri: this.uri(name), languageId: 'typescript', version: 1, text };
    this.documents.set(name, TextDocument.create(textDocument.uri, 'typescript', 1, text));
    return this.notify('textDocument/didOpen', { textDocument });
  }

  edit(name: string, text: string) {
    const document = this.documents.get(name);
    const contentChanges = [{ text }];
    TextDocument.update(document, contentChanges, document.version + 1);
    const textDocument = { uri: document.uri, version: document.version };
    return this.notify('textDocument/didChange', { textDocument, contentChanges });
  }

  applyEdits(name: string, edits) {
    return this.edit(name, TextDocument.applyEdits(this.documents.get(name), edits));
  }

  close(name: string) {
    this.documents.delete(name);
    return this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  changedOnDisk(name: string, type: number) {
    return this.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: this.uri(name), type }] });
  }

  /** The position where some text first starts in an open file, as request parameters. */
  at(name: string, text: string, shift = 0) {
    const document = this.documents.get(name);
    const offset = document.getText().indexOf(text);
    assert.ok(offset >= 0, `${name} has no ${text}`);
    return { textDocument: { uri: document.uri }, position: document.positionAt(offset + shift) };
  }

  hover(name: string, text: string) {
    return this.request('textDocument/hover', this.at(name, text));
  }

  codeActions(name: string, text: string, only?: string[]) {
    const { textDocument, position } = this.at(name, text);
    const range = { start: position, end: position };
    return this.request('textDocument/codeAction', { textDocument, range, context: { diagnostics: [], only } });
  }

  /** Waits until the diagnostics of the file's current text have exactly these codes, and returns them. */
  expectCodes(name: string, codes: (string | undefined)[]) {
    return eventually(() => {
      const last = this.published.findLast(({ uri }) => uri === this.uri(name));
      assert.ok(last, `nothing was published for ${name}`);
      if (this.documents.has(name)) assert.equal(last.version, this.documents.get(name).version);
      assert.deepEqual(
        last.diagnostics.map(({ code }) => code),
        codes,
      );
      return last.diagnostics;
    });
  }

  /** Returns the exit code. */
  async stop() {
    if (this.process.exitCode === null && this.process.signalCode === null) {
      await this.request('shutdown');
      await this.notify('exit');
    }
    return (await this.exited)[0];
  }
}
