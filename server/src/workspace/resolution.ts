import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import type { RawCompilerOptions } from 'typescript/async';
import { isInPackageFolder } from './discovery.ts';
import { pathsBaseOf } from './internals.ts';
import type { Package, Paths } from './packages.ts';
import { childOf, folderOf, foldersUpFrom, realPathOf, resolveFrom } from './paths.ts';

/** What bundlers and frameworks are usually told, often in a file that we cannot read. Targets are in the package. */
const ALIASES: Readonly<Record<string, readonly string[]>> = {
  '@/*': ['src/*', 'src/*.vue', 'app/*', '*'],
  '~/*': ['src/*', 'src/*.vue', 'app/*', '*'],
  '@@/*': ['*'],
  '~~/*': ['*'],
  $lib: ['src/lib'],
  '$lib/*': ['src/lib/*'],
};
const ALIASED_IMPORT = /\b(?:from|import|require)[\s(]*['"]((?:@@?|~~?|\$lib)\/|\$lib(?=['"]))/g;
/** A project's own `paths` sometimes lead to a package as it is published. */
const PUBLISHED = /\/(?:node_modules|dist)(?:\/|$)|\.d\.[cm]?ts$/;

/** The conventional aliases that a text imports through, as patterns. */
export function aliasesIn(text: string): string[] {
  const used = Array.from(text.matchAll(ALIASED_IMPORT), ([, alias = '']) => alias.replace(/\/$/, '/*'));
  return [...new Set(used)].sort();
}

/** Adds to a project's `paths`, so that its imports lead to the workspace's source wherever they can. */
export class Resolution {
  private readonly byFolder: ReadonlyMap<string, Package>;
  private readonly byName = new Map<string, Package[]>();
  private readonly installed = new Map<string, boolean>();

  constructor(packages: readonly Package[]) {
    this.byFolder = new Map(packages.map((it) => [it.folder, it]));
    for (const it of packages.toSorted((a, b) => a.folder.length - b.folder.length)) {
      if (it.name && !isBuiltin(it.name)) this.byName.set(it.name, [...(this.byName.get(it.name) ?? []), it]);
    }
  }

  /** The nearest first. */
  packagesAround(folder: string): Package[] {
    return foldersUpFrom(folder).flatMap((at) => this.byFolder.get(at) ?? []);
  }

  /** For a project in `folder` that has these files. Conventional aliases lead into `aliasHome`. */
  pathsFor(options: RawCompilerOptions, folder: string, files: readonly string[], aliasHome?: string): Paths {
    const own = absolutePaths(options, folder);
    const users = new Set([...new Set([folder, ...files.map(folderOf)])].flatMap((at) => this.packagesAround(at)));
    const added: Paths = {};
    for (const [name, rivals] of this.byName) {
      const sibling = rivals.find((it) => users.has(it)) ?? rivals[0];
      if (sibling && this.isMeant(name, sibling, [...users], folder)) Object.assign(added, sibling.paths);
    }
    if (aliasHome !== undefined) {
      for (const [alias, targets] of Object.entries(ALIASES)) {
        if (!own[alias]) added[alias] = targets.map((target) => childOf(aliasHome, target));
      }
    }
    const merged = Object.entries(added).map(([pattern, targets]): [string, string[]] => {
      const written = targetsFor(pattern, own);
      const published = written.filter((target) => PUBLISHED.test(target));
      return [pattern, [...written.filter((target) => !published.includes(target)), ...targets, ...published]];
    });
    return { ...own, ...Object.fromEntries(merged) };
  }

  /** A fixture or an example may have the name of a package from the registry. */
  private isMeant(name: string, sibling: Package, users: readonly Package[], folder: string): boolean {
    const ranges = users.map(({ dependencies }) => dependencies[name]).filter((range) => typeof range === 'string');
    if (ranges.some((range) => /^(?:workspace|file|link|portal):/.test(range))) return true;
    if (ranges.length > 0 && !ranges.some((range) => mayAccept(range, sibling.version))) return false;
    return !foldersUpFrom(folder).some((at) => this.hasCopy(childOf(at, 'node_modules'), name));
  }

  /** Whether it is installed there, other than as a link to the workspace. */
  private hasCopy(modules: string, name: string): boolean {
    const isInstalled = (path: string): boolean => {
      const known =
        this.installed.get(path) ?? (existsSync(path) && (path === modules || isInPackageFolder(realPathOf(path))));
      this.installed.set(path, known);
      return known;
    };
    return isInstalled(modules) && isInstalled(childOf(modules, name));
  }
}

/** Only the major version is compared, since the ranges between siblings often lag. */
function mayAccept(range: string, version: string | undefined): boolean {
  const major = /^[~^=]?(\d+)[^|]*$/.exec(range)?.[1];
  return major === undefined ? !/^(?:npm|catalog):/.test(range) : major === version?.split('.')[0];
}

function absolutePaths(options: RawCompilerOptions, folder: string): Paths {
  const pathsBasePath = pathsBaseOf(options) ?? folder;
  const patterns = Object.entries(options.paths ?? {}).map(([pattern, targets]): [string, string[]] => [
    pattern,
    (targets ?? []).map((target) => resolveFrom(pathsBasePath, target)),
  ]);
  return Object.fromEntries(patterns);
}

/** The compiler tries only the closest pattern, so a new one must carry the targets of the one that it hides. */
function targetsFor(name: string, paths: Paths): string[] {
  if (Object.hasOwn(paths, name)) return paths[name] ?? [];
  const closestFirst = Object.keys(paths).sort((a, b) => b.indexOf('*') - a.indexOf('*'));
  for (const pattern of closestFirst) {
    const [before = '', after] = pattern.split('*');
    if (after === undefined || !name.startsWith(before) || !name.endsWith(after)) continue;
    const matched = name.slice(before.length, name.length - after.length);
    return (paths[pattern] ?? []).map((target) => target.replace('*', () => matched));
  }
  return [];
}
