// All that a result depends on beside the workspace's own source.
import { existsSync, readdirSync } from 'node:fs';
import { textOnDisk } from '../workspace/contents.ts';
import { CONFIG_NAMES, isInPackageFolder } from '../workspace/discovery.ts';
import { installRecordsFor } from '../workspace/disk-changes.ts';
import type { Layout } from '../workspace/layout.ts';
import { childOf, folderOf, foldersUpFrom, isWithin, resolveFrom } from '../workspace/paths.ts';

/** Past this many folders that are left out, asking the compiler is quicker than looking through them. */
const MAX_HIDDEN_FOLDERS = 1000;
const NAMES_AT_EACH_LEVEL: readonly string[] = ['package.json', ...CONFIG_NAMES];

/** The files that say how imports resolve and code is compiled, and those that the compiler has read for their types. */
export function filesBehind(roots: readonly string[], layout: Layout, foreign: readonly string[]): string[] {
  const levels = roots.flatMap(foldersUpFrom).flatMap((at) => NAMES_AT_EACH_LEVEL.map((name) => childOf(at, name)));
  const configs = new Set(layout.configs.map(({ file }) => file));
  for (const config of configs) for (const base of basesOf(config)) configs.add(base);
  const folders = new Set([
    ...layout.packages.map(({ folder }) => folder),
    ...[...new Set(foreign.map(folderOf))].flatMap(foldersUpFrom),
  ]);
  // Where a range such as `latest` names no version, the installed one decides which models apply.
  const versioned = layout.packages.flatMap(({ folder, dependencies }) =>
    Object.keys(dependencies)
      .filter((name) => !/\d/.test(String(dependencies[name])))
      .flatMap((name) => foldersUpFrom(folder).map((at) => childOf(at, `node_modules/${name}`))),
  );
  const manifests = [...folders, ...versioned].map((it) => childOf(it, 'package.json'));
  return [...new Set([...levels, ...configs, ...manifests, ...foreign])].sort();
}

/** Each place where a tsconfig's `extends` may lead, whether or not a file is there. */
function basesOf(config: string): string[] {
  const written = [...textOnDisk(config).matchAll(/"extends"\s*:\s*(\[[^\]]*\]|"[^"]*")/g)].flatMap(
    ([, list = '']) => list.match(/(?<=")[^",\s][^"]*(?=")/g) ?? [],
  );
  const folder = folderOf(config);
  return written
    .flatMap((name) =>
      /^(?:\.|\/|\w:)/.test(name)
        ? [resolveFrom(folder, name)]
        : foldersUpFrom(folder).map((at) => childOf(at, `node_modules/${name}`)),
    )
    .flatMap((path) =>
      path.endsWith('.json') ? [path] : [path, `${path}.json`, `${path}/tsconfig.json`, `${path}/package.json`],
    );
}

/**
 * The places where a file could appear that an import would then lead to. Undefined where there is no end to them, as
 * when a tsconfig reaches out of the workspace, so that only the compiler can tell whether anything has.
 */
export function openingsOf(roots: readonly string[], layout: Layout, foreign: readonly string[]): string[] | undefined {
  const isOurs = (path: string): boolean => roots.some((root) => isWithin(path, root)) || isInPackageFolder(path);
  const reach = layout.plans.flatMap(({ program: { compilerOptions } }) =>
    Object.values(compilerOptions?.paths ?? {}).flat(),
  );
  const leavesRoots = (file: string, text: string): boolean =>
    [...text.matchAll(/['"](\.\.\/[^'"\n]*)['"]/g)].some(
      ({ 1: path = '', index }) =>
        !isOurs(resolveFrom(folderOf(file), path)) &&
        /(?:from|import|require|path=)\s*\(?\s*$/.test(text.slice(Math.max(0, index - 16), index)),
    );
  const isClosed =
    [...reach, ...layout.configs.flatMap(({ file, parsed }) => [file, ...parsed.fileNames])].every(
      (it) => it === undefined || isOurs(it),
    ) && ![...layout.sources].some(([file, source]) => source.status === 'ready' && leavesRoots(file, source.text));
  const hidden = isClosed ? foldersIn(layout.leftOut) : undefined;
  if (!hidden) return undefined;

  const homes = [...roots, ...layout.packages.map(({ folder }) => folder)];
  const stores = [...new Set(homes.flatMap(foldersUpFrom))].map((at) => childOf(at, 'node_modules'));
  const present = stores.filter((store) => existsSync(store));
  const named = layout.packages.flatMap(({ folder, dependencies }) =>
    present
      .filter((store) => isWithin(folder, folderOf(store)))
      .flatMap((store) => Object.keys(dependencies).map((name) => childOf(store, name))),
  );
  const scopes = present.flatMap((store) =>
    readdirSync(store)
      .filter((name) => name.startsWith('@'))
      .map((name) => childOf(store, name)),
  );
  const records = present.map(folderOf).flatMap(installRecordsFor);
  return [
    ...new Set([
      ...hidden,
      ...stores,
      ...scopes,
      ...records,
      ...named,
      ...named.map((it) => childOf(it, 'package.json')),
      ...foreign.map(folderOf),
      ...foreign.flatMap((file) => /^.*\/node_modules(?=\/)/.exec(file) ?? []),
    ]),
  ];
}

/** These and all below them. */
function foldersIn(tops: readonly string[]): string[] | undefined {
  const found = [...tops];
  for (const folder of found) {
    if (found.length > MAX_HIDDEN_FOLDERS) return undefined;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.isDirectory() && !/^(?:node_modules|\.git)$/.test(entry.name)) found.push(childOf(folder, entry.name));
    }
  }
  return found;
}
