import { readdirSync, statSync, type Dirent, type Stats } from 'node:fs';
import { digestOf } from './contents.ts';
import { gitignoreIn, gitignoresAbove, isIgnored, type IgnoreRules } from './ignore-rules.ts';
import { childOf, folderOf, foldersUpFrom, isDeclarationFile, isEmittable, isSourceName } from './paths.ts';
import { isWithin, realPathOf, relativeTo } from './paths.ts';

const PACKAGE_FOLDERS: ReadonlySet<string> = new Set(['node_modules', 'bower_components', 'jspm_packages']);
/** At the top of a package, the JavaScript in these is generated. TypeScript there is someone's build script. */
const OUTPUT_FOLDERS: ReadonlySet<string> = new Set(['dist', 'build', 'out', 'coverage']);
export const CONFIG_NAMES: readonly string[] = ['tsconfig.json', 'jsconfig.json'];

export interface Root {
  readonly folder: string;
  /** What the user's configuration leaves out. Asked for the root, and for each folder with a file of that name. */
  readonly configuration?: { readonly name: string; ignoredIn(folder: string): Promise<readonly IgnoreRules[]> };
}

export interface Discovery {
  /** Each source file, with its path without symbolic links. */
  readonly files: Map<string, string>;
  readonly declarations: string[];
  readonly configs: string[];
  /** Every package.json. */
  readonly manifests: string[];
  /** The folders that are not looked into, apart from packages. */
  readonly leftOut: string[];
  /** The files that are passed over, though an import could lead to them. */
  readonly passedOver: string[];
  /** Folders that could not be listed, with the reason. */
  readonly unreadable: Map<string, string>;
}

interface Place {
  readonly folder: string;
  readonly real: string;
  readonly root: Root;
  readonly gitignores: readonly IgnoreRules[];
  readonly ignored: readonly IgnoreRules[];
  readonly isOutput: boolean;
}

type Entry = Pick<Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

export function isInPackageFolder(path: string): boolean {
  return path.split('/').some((name) => PACKAGE_FOLDERS.has(name));
}

/** Finds the workspace's own files. `unsaved` files count as if they were on disk, and also outside the roots. */
export async function discover(roots: readonly Root[], unsaved: readonly string[]): Promise<Discovery> {
  const found: Discovery = {
    files: new Map(),
    declarations: [],
    configs: [],
    manifests: [],
    leftOut: [],
    passedOver: [],
    unreadable: new Map(),
  };
  const realRoots = roots.map(({ folder }) => realPathOf(folder));
  const seen = new Set<string>();
  // Links wait until the end, so that what is reachable without one is known by its own name.
  const links: (() => Promise<void>)[] = [];

  async function visitFolder(place: Place): Promise<void> {
    if (seen.has(place.real)) return;
    seen.add(place.real);
    const entries = entriesOf(place.folder, unsaved, found);
    const names = new Set(entries.map(({ name }) => name));
    const gitignores = [...place.gitignores, ...(names.has('.gitignore') ? gitignoreIn(place.folder) : [])];
    const isPackageTop = names.has('package.json') || place.folder === place.root.folder;
    const { configuration } = place.root;
    const isConfigured = configuration && (names.has(configuration.name) || place.folder === place.root.folder);
    const ignored = isConfigured ? await configuration.ignoredIn(place.folder) : place.ignored;
    const isLeftOut = (path: string): boolean => isIgnored(gitignores, path) || isIgnored(ignored, path);

    const visit = async (name: string, kind: Entry | Stats, real: string): Promise<void> => {
      const path = childOf(place.folder, name);
      if (kind.isDirectory()) {
        if (name === '.git' || PACKAGE_FOLDERS.has(name)) return;
        if (name.startsWith('.') || isLeftOut(`${path}/`)) return void found.leftOut.push(path);
        const isOutput = place.isOutput || (isPackageTop && OUTPUT_FOLDERS.has(name));
        await visitFolder({ folder: path, real, root: place.root, gitignores, ignored, isOutput });
      } else if (!kind.isFile()) {
        // Reading a pipe or a device could block.
      } else if (CONFIG_NAMES.includes(name)) {
        found.configs.push(path);
      } else if (name === 'package.json') {
        // A build may copy it.
        if (!place.isOutput) found.manifests.push(path);
      } else if (isSourceName(name) && !seen.has(real)) {
        const isBuilt = isEmittable(name) && (place.isOutput || isCompiledInPlace(name, names));
        if (isBuilt || isLeftOut(path)) return void found.passedOver.push(path);
        if (isDeclarationFile(name)) found.declarations.push(path);
        seen.add(real);
        found.files.set(path, real);
      }
    };
    for (const entry of entries) {
      if (!entry.isSymbolicLink()) await visit(entry.name, entry, childOf(place.real, entry.name));
      else {
        links.push(async () => {
          const real = realPathOf(childOf(place.folder, entry.name));
          // A link to a folder above a root would bring in everything around the workspace.
          const isOurs = realRoots.some((root) => isWithin(real, root) || isWithin(root, real));
          const target = isOurs || isInPackageFolder(real) ? undefined : statOf(real);
          if (target) await visit(entry.name, target, real);
        });
      }
    }
  }

  // An inner root goes first, so that its own configuration decides about its files.
  for (const root of roots.toSorted((a, b) => b.folder.length - a.folder.length)) {
    const { folder } = root;
    const gitignores = gitignoresAbove(folder);
    await visitFolder({ folder, real: realPathOf(folder), root, gitignores, ignored: [], isOutput: false });
  }
  for (const follow of links) await follow();
  for (const file of unsaved) {
    if (!isSourceName(file) || isInPackageFolder(file) || roots.some(({ folder }) => isWithin(file, folder))) continue;
    const real = realPathOf(file);
    if (!seen.has(real)) found.files.set(file, real);
  }
  return found;
}

function entriesOf(folder: string, unsaved: readonly string[], found: Discovery): Entry[] {
  const entries = new Map<string, Entry>();
  for (const file of unsaved) {
    if (!foldersUpFrom(folderOf(file)).includes(folder)) continue;
    const [name = '', ...rest] = relativeTo(folder, file).split('/');
    const isFile = rest.length === 0;
    entries.set(name, { name, isFile: () => isFile, isDirectory: () => !isFile, isSymbolicLink: () => false });
  }
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true })) entries.set(entry.name, entry);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT') found.unreadable.set(folder, `the folder cannot be read (${code ?? message})`);
  }
  return [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

function isCompiledInPlace(name: string, siblings: ReadonlySet<string>): boolean {
  const source = name.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, '.$1ts');
  return source !== name && (siblings.has(source) || siblings.has(`${source}x`));
}

/** Undefined for a link that is broken or leads to itself. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Stays the same while the same files are there. */
export function listingOf({ files, configs, manifests, leftOut, passedOver, unreadable }: Discovery): string {
  return digestOf(JSON.stringify([[...files], configs, manifests, leftOut, passedOver, [...unreadable]]));
}
