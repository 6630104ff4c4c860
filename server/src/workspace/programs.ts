import { existsSync } from 'node:fs';
import type { API, Project, RawCompilerOptions, Snapshot, SyntheticProjectId } from 'typescript/async';
import { isInPackageFolder } from './discovery.ts';
import { importsOf, type Imports } from './imports.ts';
import type { Layout } from './layout.ts';
import { isDeclarationFile, isSourceName, realPathOf } from './paths.ts';
import { sourceFileOf } from './source-files.ts';
import type { ReadySource } from './source.ts';

/** What the programs have read, apart from the compiler's own libraries. */
export interface Reading {
  /** For each program. */
  readonly lists: readonly (readonly string[])[];
  /** Those that are not the workspace's source. */
  readonly foreign: readonly string[];
}

/** The compiler's programs for one layout, kept in step with edits to its files. */
export class Programs {
  private readonly homes = new Map<string, SyntheticProjectId>();
  private readonly filesByPath = new Map<string, string | undefined>();
  private readonly declarationsByPath = new Map<string, string>();

  private constructor(
    private readonly api: API,
    private readonly layout: Layout,
    private snapshot: Snapshot,
  ) {
    layout.plans.forEach(({ files }, index) => {
      const program = snapshot.operation.createdPrograms?.[index];
      if (program) for (const file of files) this.homes.set(file, program.id);
    });
    for (const [file, source] of layout.sources) {
      if (isDeclarationFile(file)) this.declarationsByPath.set(api.getCanonicalFileName(file), file);
      if (source.status !== 'ready' || isDeclarationFile(file)) continue;
      for (const path of pathsOf(layout, file, source)) this.filesByPath.set(api.getCanonicalFileName(path), file);
    }
  }

  static async create(api: API, layout: Layout): Promise<Programs> {
    const layered = [...layout.sources].flatMap(([file, it]) =>
      (it.status === 'ready' && it.layer !== undefined) || (it.status === 'skipped' && it.isWithheld) ? [file] : [],
    );
    const snapshot = await api.createSnapshot({
      createPrograms: layout.plans.map(({ program }) => program),
      fileSystem: { kind: 'layer', files: { ...layout.references, ...layerOf(layout, layered) } },
    });
    return new Programs(api, layout, snapshot);
  }

  /** A layer cannot be taken off again, so a file that goes back to the disk is layered with the disk's text. */
  async update(files: readonly string[]): Promise<void> {
    const old = this.snapshot;
    const fileSystem = { kind: 'layer', files: layerOf(this.layout, files) } as const;
    this.snapshot = await old.update({ fileSystem, ensurePrograms: true });
    if (this.snapshot !== old) await old.dispose();
  }

  projectOf(file: string, snapshot: Snapshot = this.snapshot): Project | undefined {
    const id = this.homes.get(file);
    return id === undefined ? undefined : snapshot.getProject(id);
  }

  async writtenOptionsOf({ program }: Project): Promise<RawCompilerOptions> {
    const { configFilePath } = program.getCompilerOptions();
    // Loose files are given the path of a tsconfig that is not there.
    return configFilePath && existsSync(configFilePath) ? (await this.api.parseConfigFile(configFilePath)).options : {};
  }

  withText(file: string, path: string, text: string, use: (project: Project) => Promise<void>): Promise<void> {
    return this.api.runWithTemporaryFileUpdate(this.snapshot, path, sendable(text), async (snapshot) => {
      const project = this.projectOf(file, snapshot);
      if (project) await use(project);
    });
  }

  readonly workspaceFileOf = (compilerPath: string): string | undefined => {
    const key = this.api.getCanonicalFileName(compilerPath);
    if (!this.filesByPath.has(key)) {
      // An import may go through a link to a file that we know by its own name.
      const real = isSourceName(compilerPath) && !isInPackageFolder(compilerPath) ? realPathOf(compilerPath) : key;
      this.filesByPath.set(key, this.filesByPath.get(this.api.getCanonicalFileName(real)));
    }
    return this.filesByPath.get(key);
  };

  /** Undefined where no program has read the file. */
  async importsOf(file: string): Promise<Imports | undefined> {
    const source = this.layout.sources.get(file);
    if (source?.status !== 'ready' && !isDeclarationFile(file)) return undefined;
    const home = this.projectOf(file);
    const fileOf = (path: string): string | undefined =>
      this.workspaceFileOf(path) ?? this.declarationsByPath.get(this.api.getCanonicalFileName(path));
    for (const project of home ? [home] : this.snapshot.getProjects()) {
      const sourceFile = await sourceFileOf(project, source?.status === 'ready' ? source.compilerPath : file);
      if (sourceFile) return importsOf(sourceFile, project, fileOf);
    }
    return undefined;
  }

  /** Whether a program has read any of these files, or a file in any of these folders. */
  async hasLoaded(paths: readonly string[]): Promise<boolean> {
    if (paths.length === 0) return false;
    const wanted = new Set(paths.map((path) => this.api.getCanonicalFileName(path)));
    return (await this.loadedNames()).some((name) => {
      let path = this.api.getCanonicalFileName(name);
      while (path.includes('/') && !wanted.has(path)) path = path.slice(0, path.lastIndexOf('/'));
      return wanted.has(path);
    });
  }

  /** The workspace's files that a program has read. */
  async loadedSources(): Promise<string[]> {
    return (await this.loadedNames()).flatMap((name) => this.workspaceFileOf(name) ?? []);
  }

  async reading(): Promise<Reading> {
    const isLibrary = (name: string): boolean =>
      /\/(?:compiler|typescript-[^/]+\/lib)\/lib(?:\.[\w.]+)?\.d\.ts$/.test(name);
    const lists = (await this.namesByProgram()).map((names) => names.filter((name) => !isLibrary(name)).sort());
    return { lists, foreign: [...new Set(lists.flat())].filter((name) => !this.workspaceFileOf(name)) };
  }

  dispose(): Promise<void> {
    return this.snapshot.dispose();
  }

  private async loadedNames(): Promise<string[]> {
    return [...new Set((await this.namesByProgram()).flat())];
  }

  private namesByProgram(): Promise<(readonly string[])[]> {
    return Promise.all(this.snapshot.getProjects().map(({ program }) => program.getSourceFileNames()));
  }
}

/** The compiler follows the links in node_modules, and so may also meet a file under its real path. */
function pathsOf(layout: Layout, file: string, { compilerPath }: ReadySource): string[] {
  const real = layout.realPaths.get(file) ?? file;
  return real === file ? [compilerPath] : [compilerPath, real + compilerPath.slice(file.length)];
}

/** Half of a surrogate pair in a request ends the compiler's process. What takes its place is as long. */
export function sendable(text: string): string {
  return text.replace(/\p{Surrogate}/gu, '\uFFFD');
}

function layerOf(layout: Layout, files: readonly string[]): Record<string, string> {
  const layer: Record<string, string> = {};
  for (const file of files) {
    const source = layout.sources.get(file);
    if (source?.status === 'skipped' && source.isWithheld) layer[file] = '';
    if (source?.status !== 'ready') continue;
    for (const path of pathsOf(layout, file, source)) layer[path] = sendable(source.layer ?? source.text);
  }
  return layer;
}
