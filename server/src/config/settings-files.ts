import { existsSync } from 'node:fs';
import type { Baseline } from '../baseline/baseline.ts';
import type { Model } from '../models/model.ts';
import type { FileChange } from '../workspace/disk-changes.ts';
import { ignoreRules, type IgnoreRules } from '../workspace/ignore-rules.ts';
import { childOf, folderOf, foldersUpFrom, isSourceName, isWithin, resolveFrom } from '../workspace/paths.ts';
import { BASELINE_NAME, CONFIG_NAME, modelsOf, readConfig, type Config, type Problem } from './config.ts';
import type { Settings } from './settings.ts';

/** What applies to the files of one folder. */
export interface FolderSettings {
  readonly settings: Settings;
  readonly configFile: string | undefined;
  /** Known also where baselines are switched off, since writing one needs its place. */
  readonly baselineFile: string | undefined;
  readonly baseline: Baseline | undefined;
}

/** The configurations and baselines of a workspace, each read once. Make another when they change. */
export class SettingsFiles {
  private readonly isThere = new Map<string, boolean>();
  private readonly configs = new Map<string, Config>();
  private readonly baselines = new Map<string, Baseline>();
  private readonly folders = new Map<string, FolderSettings>();

  constructor(
    private readonly roots: readonly string[],
    private readonly chosenBaseline: string | false | undefined,
  ) {}

  /** From the configuration in a folder, or the nearest one above it. */
  async ignoredIn(folder: string): Promise<IgnoreRules[]> {
    const config = await this.configOf(folder);
    return config?.settings.ignore ? [ignoreRules(folderOf(config.file), config.settings.ignore)] : [];
  }

  async readFor(folders: readonly string[]): Promise<void> {
    for (const folder of new Set(folders)) {
      if (this.folders.has(folder)) continue;
      const config = await this.configOf(folder);
      const named = config?.settings.baseline && resolveFrom(folderOf(config.file), config.settings.baseline);
      const baselineFile = this.chosenBaseline || named || this.nearestBaseline(folder);
      const baseline = baselineFile && this.chosenBaseline !== false ? await this.baselineAt(baselineFile) : undefined;
      this.folders.set(folder, { settings: config?.settings ?? {}, configFile: config?.file, baselineFile, baseline });
    }
  }

  /** For a file in one of the folders that were read for. */
  of(file: string): FolderSettings | undefined {
    return this.folders.get(folderOf(file));
  }

  models(): Model[] {
    return [...this.configs.values()].flatMap(({ settings }) => modelsOf(settings));
  }

  problems(): Problem[] {
    return [...this.configs.values(), ...this.baselines.values()].flatMap(({ problems }) => problems);
  }

  /** Those that were read, and the places at and above the roots where a new one would apply. */
  files(): string[] {
    const places = this.roots
      .flatMap(foldersUpFrom)
      .flatMap((at) => [childOf(at, CONFIG_NAME), childOf(at, BASELINE_NAME)]);
    return [...new Set([...this.configs.keys(), ...this.baselines.keys(), ...places])];
  }

  isOutdatedBy({ file, type }: FileChange): boolean {
    // A folder may have a source file's name, as three.js does.
    const wasSearched = [CONFIG_NAME, BASELINE_NAME].some((name) => this.isThere.has(childOf(file, name)));
    const mayBeFolder = type !== 'changed' && (wasSearched || !isSourceName(file));
    return (
      mayBeFolder || this.baselines.has(file) || [CONFIG_NAME, BASELINE_NAME].some((it) => file.endsWith(`/${it}`))
    );
  }

  private async configOf(folder: string): Promise<Config | undefined> {
    const file = this.nearest(CONFIG_NAME, folder);
    if (file === undefined) return undefined;
    if (!this.configs.has(file)) this.configs.set(file, await readConfig(file));
    return this.configs.get(file);
  }

  private async baselineAt(file: string): Promise<Baseline | undefined> {
    if (!this.baselines.has(file)) {
      // A workspace with no baseline does not load their code.
      const { Baseline } = await import('../baseline/baseline.ts');
      this.baselines.set(file, new Baseline(file));
    }
    return this.baselines.get(file);
  }

  /** One above the repository is not this project's, and must not be written to in its name. */
  private nearestBaseline(folder: string): string | undefined {
    const file = this.nearest(BASELINE_NAME, folder);
    const git = file && this.nearest('.git', this.roots.find((root) => isWithin(folder, root)) ?? folder);
    return file && git && !isWithin(file, folderOf(git)) ? undefined : file;
  }

  private nearest(name: string, folder: string): string | undefined {
    return foldersUpFrom(folder)
      .map((at) => childOf(at, name))
      .find((file) => {
        if (!this.isThere.has(file)) this.isThere.set(file, existsSync(file));
        return this.isThere.get(file);
      });
  }
}
