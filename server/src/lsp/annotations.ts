import type { CodeLens, CodeLensParams, Connection, InlayHint, InlayHintParams } from 'vscode-languageserver';
import { hintsIn } from '../explain/hints.ts';
import { tallyOf } from '../explain/names.ts';
import type { ClientSettings } from './client-settings.ts';
import type { Session } from './session.ts';

/** Inlay hints and code lenses, each shown only where a setting asks for it. */
export class Annotations {
  private isShown = false;

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
    private readonly settings: ClientSettings,
  ) {
    connection.languages.inlayHint.on((params) => this.hints(params));
    connection.onCodeLens((params) => this.lenses(params));
  }

  /** A refresh makes the editor ask every extension again, so those who use neither are spared it. */
  refreshIfShown(): void {
    if (this.isShown) this.refresh();
  }

  refresh(): void {
    const { refreshesHints, refreshesLenses } = this.session.features;
    const ignore = (): void => {};
    this.isShown = false;
    if (refreshesHints) this.connection.languages.inlayHint.refresh().catch(ignore);
    if (refreshesLenses) this.connection.sendRequest('workspace/codeLens/refresh').catch(ignore);
  }

  private async hints({ textDocument, range }: InlayHintParams): Promise<InlayHint[] | null> {
    const { inlayHints } = await this.settings.read(textDocument.uri);
    const wanted = { handOver: inlayHints?.handOvers === true, owner: inlayHints?.owners === true };
    if (!wanted.handOver && !wanted.owner) return null;
    this.isShown = true;
    return this.session.explain(textDocument.uri, (lookups, file, document) => {
      const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
      return hintsIn(file, lookups)
        .filter(({ kind, after }) => wanted[kind] && start <= after.end && after.end <= end)
        .map(({ after, text, target }) => ({
          position: document.positionAt(after.end),
          label: [{ value: text, location: this.session.locationOf(target) }],
          paddingLeft: true,
        }));
    });
  }

  private async lenses({ textDocument: { uri } }: CodeLensParams): Promise<CodeLens[] | null> {
    if ((await this.settings.read(uri)).codeLens !== true) return null;
    this.isShown = true;
    const command = this.session.features.views ? 'tenure.showGraph' : '';
    return this.session.explain(uri, (lookups, file) =>
      lookups.ownersIn(file).flatMap((owner) => {
        const title = tallyOf(owner, lookups);
        const range = this.session.analysis.rangeOf(owner.at);
        return title === undefined
          ? []
          : [{ range, command: { title, command, arguments: [{ uri, position: range.start }] } }];
      }),
    );
  }
}
