import type { Connection } from 'vscode-languageserver';
import type { Session } from './session.ts';

/** The `tenure` section of the client's settings. Anything but `true` is off. */
interface Section {
  readonly strict?: unknown;
  readonly inlayHints?: { readonly handOvers?: unknown; readonly owners?: unknown } | null;
  readonly codeLens?: unknown;
}

/** The editor's settings, whether the client is asked for them or sends them. */
export class ClientSettings {
  /** What a client that cannot be asked for its settings last sent. */
  private pushed: Section = {};

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
    onChange: () => void,
  ) {
    connection.onDidChangeConfiguration(({ settings }) => {
      this.pushed = (settings as { tenure?: Section } | null)?.tenure ?? {};
      onChange();
    });
  }

  /** For one document, or else for the whole window. */
  async read(scopeUri?: string): Promise<Section> {
    if (!this.session.features.configuration) return this.pushed;
    const section: unknown = await this.connection.workspace.getConfiguration({ scopeUri, section: 'tenure' });
    return section ?? {};
  }
}
