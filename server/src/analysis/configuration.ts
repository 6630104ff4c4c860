import { isDeepStrictEqual } from 'node:util';
import { CONFIG_NAME } from '../config/config.ts';
import { SettingsFiles } from '../config/settings-files.ts';
import type { Model } from '../models/model.ts';
import type { Root } from '../workspace/discovery.ts';
import { isNoise } from '../workspace/disk-changes.ts';
import type { IgnoreRules } from '../workspace/ignore-rules.ts';
import { ignoreRules } from '../workspace/ignore-rules.ts';
import { folderOf } from '../workspace/paths.ts';
import type { FileChange } from './api.ts';

/** The configurations and baselines in force, which are read again when one of them changes. */
export class Configuration {
  files: SettingsFiles;
  private isOutdated = true;
  private isComplete = false;

  constructor(
    private readonly folders: readonly string[],
    private readonly baseline: string | false | undefined,
    private ignore: readonly string[] = [],
  ) {
    this.files = new SettingsFiles(folders, baseline);
  }

  filesChanged(changes: readonly FileChange[]): void {
    this.isOutdated ||= changes.some((change) => !isNoise(change) && this.files.isOutdatedBy(change));
  }

  /** Says whether that is a change. */
  setIgnore(ignore: readonly string[] = []): boolean {
    if (isDeepStrictEqual(ignore, this.ignore)) return false;
    this.ignore = ignore;
    return (this.isOutdated = true);
  }

  /** The roots with what is left out of them, where that may have changed since they were last asked for. */
  newRoots(): Root[] | undefined {
    if (!this.isOutdated) return undefined;
    this.isOutdated = this.isComplete = false;
    const { ignore } = this;
    const files = (this.files = new SettingsFiles(this.folders, this.baseline));
    return this.folders.map((root) => {
      const own = ignore.length > 0 ? [ignoreRules(root, ignore)] : [];
      const ignoredIn = async (folder: string): Promise<IgnoreRules[]> => [...(await files.ignoredIn(folder)), ...own];
      return { folder: root, configuration: { name: CONFIG_NAME, ignoredIn } };
    });
  }

  /** Reads the settings of these files. Gives the user's models, unless they were given and no folder can be new. */
  async complete(sources: () => readonly string[], hasNewFiles: boolean): Promise<Model[] | undefined> {
    if (this.isComplete && !hasNewFiles) return undefined;
    this.isComplete = true;
    await this.files.readFor([...this.folders, ...sources().map(folderOf)]);
    return this.files.models();
  }
}
