import { type Connection, MessageType, ShowMessageNotification } from 'vscode-languageserver';
import type { Overview } from '../analysis/api.ts';
import { counted } from '../explain/prose.ts';
import { UNINSTALLED_COST, type WorkspaceSummary } from './messages.ts';
import type { Session } from './session.ts';

/** What passes over the workspace have found out, each said once and not at every edit. */
export class WorkspaceLog {
  readonly skipReasons = new Map<string, string>();
  private readonly said = new Set<string>();
  private startedAt: number | undefined = performance.now();
  private hasWarned = false;

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
  ) {}

  startAgain(): void {
    this.skipReasons.clear();
    this.said.clear();
    this.startedAt = performance.now();
  }

  noteProjects({ projects, uninstalled }: Overview): void {
    for (const { config, files } of projects) {
      const name = config ? `Project ${config}` : 'Without a tsconfig';
      this.sayOnce(name, `${name}: ${counted(files, 'file')}`);
    }
    for (const folder of uninstalled) this.sayOnce(folder, `The dependencies of ${folder} are not installed`);
    // Our own client says it, and remembers that it has.
    if (uninstalled.length === 0 || this.hasWarned || this.session.features.views) return;
    this.hasWarned = true;
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Info,
      message: `Tenure: the dependencies of ${uninstalled[0]} are not installed. ${UNINSTALLED_COST}`,
    });
  }

  noteSkipped(file: string, reason: string | undefined): void {
    if (reason === undefined) {
      this.skipReasons.delete(file);
    } else if (this.skipReasons.get(file) !== reason) {
      this.skipReasons.set(file, reason);
      this.session.log(`Skipped ${file}: ${reason}`);
    }
  }

  noteEnd({ analysedFiles, findings, skippedFiles }: WorkspaceSummary): void {
    if (this.startedAt === undefined) return;
    const seconds = ((performance.now() - this.startedAt) / 1000).toFixed(1);
    const outcome = `${counted(findings, 'finding')}, ${counted(skippedFiles, 'file')} skipped`;
    this.session.log(`Analyzed ${counted(analysedFiles, 'file')} in ${seconds} s: ${outcome}`);
    this.startedAt = undefined;
  }

  private sayOnce(subject: string, message: string): void {
    if (!this.said.has(subject)) this.session.log(message);
    this.said.add(subject);
  }
}
