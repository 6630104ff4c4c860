import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { decode } from './encoding.ts';
import { childOf, folderOf, isDeclarationFile, isJavaScript } from './paths.ts';
import type { ReadySource } from './source.ts';

/** As a tsconfig's `paths`, with absolute targets. */
export type Paths = Record<string, string[]>;

/** A folder of the workspace with a package.json. */
export interface Package {
  readonly folder: string;
  readonly name: string | undefined;
  readonly version: string | undefined;
  /** The range that it asks for, by name. */
  readonly dependencies: Readonly<Record<string, unknown>>;
  /** Where imports of its name lead in its source. Empty if it has no name or no source. */
  readonly paths: Paths;
}

type Json = Readonly<Record<string, unknown>>;

/** Where source is kept. A package may also be built into one of the later ones. */
const SOURCE_FOLDERS: readonly string[] = ['src', 'source', 'lib'];
const BUILD_FOLDERS: readonly string[] = ['dist', 'lib', 'build', 'out', 'es', 'esm', 'cjs'];
const EXTENSION = /(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/;

export function readPackages(manifests: readonly string[], sources: ReadonlyMap<string, ReadySource>): Package[] {
  const modules = modulesOf(manifests.length > 0 ? sources : new Map());
  return manifests.map((file) => {
    const json = readJson(file);
    const folder = folderOf(file);
    const [name, version] = [json.name, json.version].map((it) => (typeof it === 'string' ? it : undefined));
    const dependencies = {
      ...objectOf(json.peerDependencies),
      ...objectOf(json.devDependencies),
      ...objectOf(json.dependencies),
    };
    const paths = name && !name.includes('*') ? pathsOf(name, folder, json, modules) : {};
    return { folder, name, version, dependencies, paths };
  });
}

/** The compiler's name for each source, by its path without the extension. */
function modulesOf(sources: ReadonlyMap<string, ReadySource>): Map<string, string> {
  const modules = new Map<string, string>();
  for (const [file, { compilerPath }] of sources) {
    const stem = file.replace(EXTENSION, '');
    if (!isDeclarationFile(file) && !(isJavaScript(file) && modules.has(stem))) modules.set(stem, compilerPath);
  }
  return modules;
}

function pathsOf(name: string, folder: string, json: Json, modules: ReadonlyMap<string, string>): Paths {
  const inFolder = (stem: string): string => childOf(folder, stem);
  const find = (stems: readonly string[]): string[] =>
    stems.flatMap((stem) => modules.get(inFolder(stem)) ?? modules.get(inFolder(`${stem}/index`)) ?? []).slice(0, 1);
  const { '.': main, ...subpaths } = subpathsOf(json.exports);
  const entries = [json.source, main, json.module, json.main, json.types, json.typings].flatMap(targetsOf);
  const paths: Paths = {
    [name]: find([...entries.flatMap(stemsOf), ...SOURCE_FOLDERS.map((it) => `${it}/index`), 'index']),
    [`${name}/*`]: ['src/*', '*'].map(inFolder),
  };
  for (const built of BUILD_FOLDERS) paths[`${name}/${built}/*`] = ['src/*', `${built}/*`].map(inFolder);
  for (const [subpath, value] of Object.entries(subpaths)) {
    const stems = targetsOf(value).flatMap(stemsOf);
    const pattern = name + subpath.slice(1);
    const stars = subpath.split('*').length - 1;
    if (stars === 0) paths[pattern] = find([...stems, `src${subpath.slice(1)}`]);
    else if (stars === 1) paths[pattern] = [...new Set(stems)].filter((it) => it.split('*').length === 2).map(inFolder);
  }
  return Object.fromEntries(Object.entries(paths).filter(([, targets]) => targets.length > 0));
}

/** Where the source of a published file may be, the likeliest first: `dist/esm/a.js` may be from `src/a.ts`. */
function stemsOf(target: string): string[] {
  const stem = posix.normalize(target).replace(EXTENSION, '').replace(/\/$/, '');
  const parts = stem.split('/');
  const isSource = parts[0] === 'src' || (/\.[cm]?tsx?$/.test(target) && !isDeclarationFile(target));
  if (isSource) return [stem];
  const tails = parts.map((_, index) => parts.slice(index).join('/'));
  const inSource = SOURCE_FOLDERS.flatMap((folder) => tails.map((tail) => `${folder}/${tail}`));
  // A file at the top is more often written than built.
  return parts.length === 1 ? [stem, ...inSource] : [...inSource, ...tails];
}

/** `exports` may leave out the subpath `.` where it has no other. */
function subpathsOf(exports: unknown): Json {
  const subpaths = Object.entries(objectOf(exports)).filter(([key]) => key.startsWith('.'));
  return subpaths.length > 0 ? Object.fromEntries(subpaths) : { '.': exports };
}

/** The files that an entry names, under any condition. */
function targetsOf(entry: unknown): string[] {
  return typeof entry === 'string' ? [entry] : Object.values(objectOf(entry)).flatMap(targetsOf);
}

export function objectOf(value: unknown): Json {
  return typeof value === 'object' && value !== null ? (value as Json) : {};
}

/** A broken package.json still marks the top of a package. */
export function readJson(file: string): Json {
  try {
    return objectOf(JSON.parse(decode(readFileSync(file)).text));
  } catch {
    return {};
  }
}
