import type { Compiler } from './compiler.ts';
import { isInPackageFolder, type Root } from './discovery.ts';
import { isNoise, mayChangeLayout, mayChangeResolution, type FileChange } from './disk-changes.ts';
import type { Imports } from './imports.ts';
import { layOut, type Layout } from './layout.ts';
import { majorsIn, type Majors } from './majors.ts';
import {
  folderOf,
  foldersUpFrom,
  isDeclarationFile,
  isSourceName,
  isTemplateName,
  isWithin,
  relativeTo,
} from './paths.ts';
import { isApplicationIn } from './products.ts';
import { Programs, type Reading } from './programs.ts';
import { aliasesIn } from './resolution.ts';
import { sourceFileOf } from './source-files.ts';
import type { SourceUnit } from './source-unit.ts';
import { readSource, type Source } from './source.ts';
import { STALLING, stallingFilesDuring } from './stalls.ts';
import { TemplateFiles } from './template-files.ts';
import type { OnMistake } from './tsconfigs.ts';
import { Supervisor } from './supervisor.ts';

/** What a `sync` did: gave new text to some files, or made new programs, in which any import may lead elsewhere. */
export type Update = { readonly kind: 'edited'; readonly files: readonly string[] } | { readonly kind: 'reloaded' };

interface Loaded {
  readonly layout: Layout;
  readonly programs: Programs;
  /** By folder. */
  readonly majors: Map<string, Majors>;
  readonly applications: Map<string, boolean>;
}

/**
 * The user's files as the compiler sees them. Changes can be announced at any time, and take effect at the next
 * `sync`. The caller must not run `sync` while another one, or a unit, is in use.
 */
export class Workspace {
  private roots: readonly Root[] = [];
  private readonly unsaved = new Map<string, string>();
  readonly templates = new TemplateFiles();
  /** The texts that the compiler does not get through, by file. */
  private readonly stalling = new Map<string, string>();
  private trial: { readonly file: string; readonly text: string } | undefined;
  private readonly touched = new Set<string>();
  private readonly diskChanges: FileChange[] = [];
  private needsLayout = true;
  private loaded: Loaded | undefined;
  /** What is left of `loaded` once its compiler has been let go. */
  private remains: { readonly layout: Layout; readonly reading: Reading } | undefined;
  private isClosed = false;

  constructor(
    log: (message: string) => void,
    /** Tsconfigs and folders. If there are any, the rest of the workspace is read only as far as they import it. */
    private readonly projects: readonly string[] = [],
    private readonly supervisor: Supervisor = new Supervisor(log),
    private readonly onMistake: OnMistake = log,
  ) {}

  setRoots(roots: readonly Root[]): void {
    this.roots = roots;
    this.needsLayout = true;
  }

  setText(file: string, text: string | undefined): void {
    if (isTemplateName(file)) {
      this.templates.setText(file, text);
      this.touched.add(file);
    }
    if (!isSourceName(file) || this.unsaved.get(file) === text) return;
    // A file that is outside the roots, or not on disk, is in the workspace only while it is open.
    const comesOrGoes = text === undefined || !(this.unsaved.has(file) || this.loaded?.layout.sources.has(file));
    if (comesOrGoes) this.needsLayout = true;
    if (text === undefined) this.unsaved.delete(file);
    else this.unsaved.set(file, text);
    this.touched.add(file);
  }

  /** Puts a text in place of the user's, which is kept, until it is called with undefined. */
  tryText(file: string, text: string | undefined): void {
    this.trial = text === undefined ? undefined : { file, text };
    this.touched.add(file);
  }

  filesChanged(changes: readonly FileChange[]): void {
    for (const change of changes) if (!isNoise(change)) this.diskChanges.push(change);
  }

  isOpen(file: string): boolean {
    return this.unsaved.has(file);
  }

  hasOpenFiles(): boolean {
    return this.unsaved.size > 0;
  }

  /** Of open source files and templates. */
  unsavedTexts(): [file: string, text: string][] {
    return [...this.unsaved, ...this.templates.unsavedTexts()];
  }

  async reading(): Promise<Reading | undefined> {
    return (await this.loaded?.programs.reading()) ?? this.remains?.reading;
  }

  isOutdated(): boolean {
    const hasChanges = this.needsLayout || this.touched.size > 0 || this.diskChanges.length > 0;
    return hasChanges || this.isClosed || this.hasLostCompiler();
  }

  /** Whatever fails while this holds has failed through no fault of its own. */
  hasLostCompiler(): boolean {
    return !this.isClosed && this.supervisor.hasLostCompiler();
  }

  layout(): Layout | undefined {
    return (this.loaded ?? this.remains)?.layout;
  }

  sources(): ReadonlyMap<string, Source> {
    return this.layout()?.sources ?? new Map();
  }

  /** Of a source file, or of a template file that one names. */
  textOf(file: string): string | undefined {
    return textOf(this.sources().get(file)) ?? this.templates.textOf(file);
  }

  isChosen(file: string): boolean {
    return this.layout()?.chosen?.has(file) ?? true;
  }

  async sync(): Promise<Update> {
    const compiler = await this.runningCompiler();
    const changes = this.diskChanges.splice(0);
    const touched = new Set([...this.touched, ...changes.map(({ file }) => file)]);
    const needsLayout = this.needsLayout || changes.some(mayChangeLayout);
    this.touched.clear();
    this.needsLayout = false;
    try {
      const owners = this.templates.reread(touched);
      const update = await this.apply(compiler, changes, touched, needsLayout);
      if (update.kind === 'reloaded') return update;
      const current = owners.filter((file) => this.sources().get(file)?.status === 'ready');
      return { kind: 'edited', files: [...new Set([...update.files, ...current])] };
    } catch (error) {
      // The changes are taken but not applied, so the next attempt starts from the disk.
      this.loaded = undefined;
      this.needsLayout = true;
      throw error;
    }
  }

  async unitOf(file: string): Promise<SourceUnit> {
    const source = this.sources().get(file);
    const project = this.loaded?.programs.projectOf(file);
    const sourceFile =
      source?.status === 'ready' && project ? await sourceFileOf(project, source.compilerPath) : undefined;
    if (!this.loaded || source?.status !== 'ready' || !project || !sourceFile) {
      throw new Error('the compiler did not load it');
    }
    // The file may have been written between our reading it and the compiler's.
    const text = source.layer === undefined ? sourceFile.text : source.text;
    this.loaded.layout.sources.set(file, { ...source, text });
    const { programs } = this.loaded;
    return {
      file,
      path: this.pathOf(file),
      text,
      sourceFile,
      project,
      component: source.component,
      majors: majorsIn(folderOf(file), this.loaded.majors),
      isApplication: isApplicationIn(folderOf(file), this.loaded.applications),
      workspaceFileOf: programs.workspaceFileOf,
      readTemplate: (template) => this.templates.readFor(file, template),
      writtenOptions: () => programs.writtenOptionsOf(project),
      withText: (other, use) => programs.withText(file, source.compilerPath, other, use),
    };
  }

  /** Also for a declaration file, which has no unit but can pass types on. */
  async importsOf(file: string): Promise<Imports> {
    return (await this.loaded?.programs.importsOf(file)) ?? { files: new Set(), isGlobal: false };
  }

  /** Frees the compiler's memory, which is half of a run's. There are then no units until a change has been synced. */
  async dismissCompiler(): Promise<void> {
    if (!this.loaded) return;
    this.remains = { layout: this.loaded.layout, reading: await this.loaded.programs.reading() };
    this.loaded = undefined;
    await this.supervisor.replace();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.supervisor.stop();
  }

  private pathOf(file: string): string {
    const around = this.roots.flatMap(({ folder }) => (isWithin(file, folder) ? [folder] : []));
    const [innermost = folderOf(file)] = around.sort((a, b) => b.length - a.length);
    return relativeTo(innermost, file);
  }

  private async runningCompiler(): Promise<Compiler> {
    if (this.isClosed) throw new Error('The analysis is closed.');
    if (this.hasLostCompiler()) {
      this.loaded = undefined;
      this.needsLayout = true;
    }
    return this.supervisor.running();
  }

  private async apply(
    { api }: Compiler,
    changes: readonly FileChange[],
    touched: ReadonlySet<string>,
    needsLayout: boolean,
  ): Promise<Update> {
    const old = this.loaded;
    const sources = await this.reread(touched);
    const keepsPlace = ([file, source]: [string, Source]): boolean => hasSamePlace(source, this.sources().get(file));
    let layout = old?.layout;
    if (!layout || needsLayout || ![...sources].every(keepsPlace)) {
      // A narrowed layout has dropped the text of files that may now be imported.
      const known = old?.layout.chosen ? undefined : this.sources();
      const sourceOf = (file: string): Source | Promise<Source> =>
        sources.get(file) ?? known?.get(file) ?? this.read(file);
      const { roots, projects } = this;
      // A tsconfig is not to blame for a request that the compiler did not live to answer.
      const onMistake: OnMistake = (...mistake) => {
        if (!this.isClosed && !this.hasLostCompiler()) this.onMistake(...mistake);
      };
      const tsconfigs = projects.filter((path) => path.endsWith('.json'));
      layout = await layOut({ api, roots, tsconfigs, unsaved: [...this.unsaved.keys()], sourceOf, onMistake });
      if (projects.length > 0) layout = await (await import('./narrowing.ts')).narrowTo(projects, api, layout);
    }

    const foreign = changes.filter(({ file }) => !layout.sources.has(file) || isDeclarationFile(file));
    const keepsPrograms =
      old &&
      (layout === old.layout || programsOf(layout) === programsOf(old.layout)) &&
      !foreign.some(mayChangeResolution) &&
      !(await old.programs.hasLoaded(foreign.map(({ file }) => file)));
    if (!keepsPrograms) {
      for (const [file, source] of sources) if (layout.sources.has(file)) layout.sources.set(file, source);
      // The old programs go last, so that the compiler can reuse the files that they have parsed.
      this.loaded = {
        layout,
        programs: await this.unlessStalled(Programs.create(api, layout), layout),
        majors: new Map(),
        applications: new Map(),
      };
      await old?.programs.dispose();
      return { kind: 'reloaded' };
    }

    const edited = [...sources.keys()].filter(
      (file) => textOf(sources.get(file)) !== textOf(old.layout.sources.get(file)),
    );
    const current = new Map([...layout.sources].map(([file, source]) => [file, sources.get(file) ?? source]));
    old.layout.sources.clear();
    for (const [file, source] of current) old.layout.sources.set(file, source);
    if (edited.length > 0) await old.programs.update(edited);
    // Facts do not record which declaration files they used.
    return edited.some(isDeclarationFile) ? { kind: 'reloaded' } : { kind: 'edited', files: edited };
  }

  /** The known sources that are among these paths, or in these folders. */
  private async reread(paths: ReadonlySet<string>): Promise<Map<string, Source>> {
    const known = this.sources();
    const mayHaveFolders = [...paths].some((path) => !known.has(path));
    const files = mayHaveFolders
      ? [...known.keys()].filter((file) => paths.has(file) || foldersUpFrom(folderOf(file)).some((at) => paths.has(at)))
      : paths;
    const sources = new Map<string, Source>();
    for (const file of files) sources.set(file, await this.read(file));
    return sources;
  }

  /** A load that a file stalls is given up with its compiler, and the next goes without that file. */
  private async unlessStalled(loading: Promise<Programs>, { sources }: Layout): Promise<Programs> {
    const stalling = await stallingFilesDuring(loading, sources);
    for (const [file, text] of stalling) this.stalling.set(file, text);
    if (stalling.size > 0) await this.supervisor.replace();
    return loading;
  }

  private async read(file: string): Promise<Source> {
    const source = await readSource(file, this.trial?.file === file ? this.trial.text : this.unsaved.get(file));
    return source.status === 'ready' && this.stalling.get(file) === source.text ? STALLING : source;
  }
}

/** Why a file is not among the workspace's sources. */
export function reasonLeftOut(file: string): string {
  if (!isSourceName(file)) return 'it is not a TypeScript or JavaScript source file';
  if (isInPackageFolder(file)) return 'it belongs to an installed package';
  return 'it is ignored, is build output, or is not in the workspace';
}

/** All that the compiler is told of a layout. The options of a referenced project may be in no plan. */
export function programsOf({ plans, configs, references }: Layout): string {
  return JSON.stringify([plans, references, configs.map(({ parsed }) => parsed.options)]);
}

function textOf(source: Source | undefined): string | undefined {
  return source?.status === 'ready' ? source.text : undefined;
}

function hasSamePlace(a: Source, b: Source | undefined): boolean {
  if (a.status !== 'ready' || b?.status !== 'ready') return a.status === b?.status;
  return a.compilerPath === b.compilerPath && aliasesIn(a.text).join() === aliasesIn(b.text).join();
}
