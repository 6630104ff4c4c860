import { randomBytes } from 'node:crypto';
import { basename } from 'node:path';
import { type Disposable, env, Uri, ViewColumn, type Webview, type WebviewPanel, window } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { GRAPH, type Graph, type GraphParams } from '../../server/src/lsp/messages.ts';
import type { FromPage, ToPage } from './graph-messages.ts';
import { reveal } from './navigation.ts';

/** Has nothing of the user's in it: names arrive as messages, and the page sets them as text. */
function pageOf(webview: Webview, folder: Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(Uri.joinPath(folder, name)).toString();
  const { cspSource } = webview;
  const nonce = randomBytes(18).toString('base64');
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src ${cspSource}; base-uri 'none'; form-action 'none'">
    <link rel="stylesheet" href="${asset('graph.css')}">
  </head>
  <body>
    <header>
      <h1></h1>
      <nav>
        <button id="file">Whole File</button>
        <button id="smaller" aria-label="Zoom out" title="Zoom out (-)">−</button>
        <button id="larger" aria-label="Zoom in" title="Zoom in (+)">+</button>
        <button id="fit" title="Show all of it (0)">Fit</button>
        <button id="copy">Copy as Mermaid</button>
      </nav>
    </header>
    <main tabindex="0" aria-label="Ownership graph. Tab goes through the boxes, and the arrow keys pan."></main>
    <footer></footer>
    <script nonce="${nonce}" src="${asset('graph.js')}"></script>
  </body>
</html>`;
}

/** The one panel that draws the ownership graph. It follows edits. */
export class GraphPanel implements Disposable {
  private panel: WebviewPanel | undefined;
  private subject: GraphParams | undefined;
  private graph: Graph | null = null;
  private codeColumn = ViewColumn.One;
  private requests = 0;
  private isNew = true;

  constructor(
    private readonly client: LanguageClient,
    private readonly assets: Uri,
  ) {}

  /** A code lens passes its owner's place. Menus pass other things, and mean the cursor. */
  async show(given?: GraphParams | Uri): Promise<void> {
    const editor = window.activeTextEditor;
    const converter = this.client.code2ProtocolConverter;
    const atCursor = editor && {
      uri: converter.asUri(editor.document.uri),
      position: converter.asPosition(editor.selection.active),
    };
    const subject = given && 'uri' in given ? given : atCursor;
    if (!subject) return void window.showInformationMessage('Tenure: open a TypeScript or JavaScript file to draw.');
    this.codeColumn = editor?.viewColumn ?? this.codeColumn;
    this.subject = subject;
    this.isNew = true;
    if (this.panel) {
      this.panel.reveal(undefined, true);
      return this.refresh();
    }
    const panel = window.createWebviewPanel(
      'tenure.graph',
      'Ownership Graph',
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [this.assets] },
    );
    this.panel = panel;
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    panel.webview.html = pageOf(panel.webview, this.assets);
  }

  async refresh(): Promise<void> {
    const { panel, subject } = this;
    if (!panel || !subject) return;
    const request = ++this.requests;
    // The status item says what went wrong.
    const graph = await this.client.sendRequest<Graph | null>(GRAPH, subject).catch(() => null);
    if (request !== this.requests || panel !== this.panel) return;
    this.graph = graph;
    this.subject = { uri: subject.uri, opened: subject.opened, className: subject.className ?? graph?.className };
    const title = graph?.className ?? basename(this.client.protocol2CodeConverter.asUri(subject.uri).fsPath);
    const message: ToPage = { title, graph, isNew: this.isNew };
    this.isNew = false;
    await panel.webview.postMessage(message);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private async receive(message: FromPage): Promise<void> {
    const { graph, subject } = this;
    if (!subject) return;
    if (message.action === 'copy') {
      await env.clipboard.writeText(graph?.mermaid ?? '');
      return void window.showInformationMessage('Tenure: copied the graph as Mermaid.');
    }
    if (message.action === 'choose') {
      const node = graph?.nodes.find(({ id }) => id === message.id);
      if (node?.kind !== 'fold') return node && reveal(this.client, node.at, this.codeColumn);
      this.subject = { ...subject, opened: [...(subject.opened ?? []), node.id] };
    } else {
      if (message.action === 'file') this.subject = { uri: subject.uri };
      this.isNew = true;
    }
    return this.refresh();
  }
}
