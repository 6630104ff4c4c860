import {
  type Command,
  type Disposable,
  type DocumentSelector,
  languages,
  type LanguageStatusItem,
  LanguageStatusSeverity,
  window,
} from 'vscode';
import { type LanguageClient, State } from 'vscode-languageclient/node';
import type { Status } from '../../server/src/lsp/messages.ts';
import { count, tallyOf, withoutLinks } from './text.ts';

const ANALYZE: Command = { title: 'Analyze Workspace', command: 'tenure.analyzeWorkspace' };
const OUTPUT: Command = { title: 'Show Output', command: 'tenure.showOutput' };
const RESTART: Command = { title: 'Restart Server', command: 'tenure.restartServer' };

/** The language status item: what the server is doing, or what is wrong and the command that helps. */
export class StatusItem implements Disposable {
  private readonly item: LanguageStatusItem;
  private readonly listeners: Disposable[];
  private status: Status | undefined = { state: 'analysing' };

  constructor(
    private readonly client: LanguageClient,
    selector: DocumentSelector,
  ) {
    this.item = languages.createLanguageStatusItem('tenure.status', selector);
    this.item.name = 'Tenure';
    this.listeners = [
      window.onDidChangeActiveTextEditor(() => this.set(this.status)),
      client.onDidChangeState(({ newState }) =>
        this.set(newState === State.Starting || newState === State.Running ? { state: 'analysing' } : undefined),
      ),
    ];
    this.set(this.status);
  }

  /** Undefined where the server is not running. */
  set(status: Status | undefined): void {
    const { Error, Information, Warning } = LanguageStatusSeverity;
    this.status = status;
    this.item.busy = status?.state === 'analysing';
    if (status === undefined) return this.say(Error, 'stopped', 'The server is not running', RESTART);
    if (status.state === 'failed') return this.say(Error, 'cannot analyze', status.cause, OUTPUT);
    if (status.state === 'analysing') return this.say(Information, 'analyzing', '', OUTPUT);
    if (status.state !== 'ready')
      return this.say(Warning, 'cancelled', 'Files are not analyzed, or their findings may be out of date', ANALYZE);

    const converter = this.client.protocol2CodeConverter;
    const { summary, skipped, mistake, uninstalled } = status;
    if (mistake) {
      const { uri, range } = converter.asLocation(mistake);
      const open = { title: 'Open Configuration', command: 'vscode.open', arguments: [uri, { selection: range }] };
      return this.say(Warning, 'check the configuration', count(summary.problems, 'mistake'), open);
    }
    const active = window.activeTextEditor?.document.uri.toString();
    const reason = skipped.find(({ uri }) => converter.asUri(uri).toString() === active)?.reason;
    if (reason !== undefined) return this.say(Information, 'this file is not analyzed', reason, OUTPUT);
    if (summary.analysedFiles === 0)
      return this.say(Information, 'not analyzed', 'There is no source file to read', OUTPUT);
    const detail = tallyOf(summary) + (uninstalled ? '. Dependencies are not installed' : '');
    this.say(Information, summary.findings > (summary.faint ?? 0) ? 'ready' : 'no leaks found', detail, ANALYZE);
  }

  dispose(): void {
    for (const each of [...this.listeners, this.item]) each.dispose();
  }

  private say(severity: LanguageStatusSeverity, text: string, detail: string, command: Command): void {
    Object.assign(this.item, { severity, text: `Tenure: ${text}`, detail: withoutLinks(detail), command });
  }
}
