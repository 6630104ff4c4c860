import type { Connection } from 'vscode-languageserver';
import type { Preferences } from '../analysis/api.ts';
import type { Level } from '../config/settings.ts';
import { isRuleId } from '../rules/catalog.ts';
import type { Session } from './session.ts';

/** The `tenure` section of the client's settings. Anything but `true` is off. */
interface Section {
  readonly strict?: unknown;
  readonly rules?: unknown;
  readonly ignore?: unknown;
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

const LEVELS: readonly unknown[] = ['error', 'warning', 'info', 'hint', 'off'] satisfies Level[];

/** The setting `strict` can only switch that on. What makes no sense is left out, and `complain` is told. */
export function preferencesOf({ strict, rules, ignore }: Section, complain: (message: string) => void): Preferences {
  const levels = Object.entries(typeof rules === 'object' && rules ? rules : {}).filter(([rule, level]) => {
    if (!isRuleId(rule)) complain(`The setting tenure.rules names \`${rule}\`, which is no rule.`);
    else if (!LEVELS.includes(level))
      complain(`The setting tenure.rules must give \`${rule}\` one of ${LEVELS.join(', ')}.`);
    else return true;
    return false;
  });
  const patterns = [ignore].flat().filter((it) => typeof it === 'string');
  return {
    ...(strict === true && { strict }),
    ...(levels.length > 0 && { levels: Object.fromEntries(levels) }),
    ...(patterns.length > 0 && { ignore: patterns }),
  };
}
