// Gives a layout the packages that some of its files import, placed as npm would: as high up as they fit.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import semver from 'semver';
import { linkInto } from './cache.ts';
import { packagesImportedBy, typingsOf } from './imports.ts';
import { packageOf, releasesOf, type Package } from './packages.ts';
import { foldersUpFrom, type Project } from './project.ts';
import { chooseVersion, requestOf } from './versions.ts';

interface Need {
  readonly name: string;
  readonly spec: string;
  /** The folder that it must be visible from. */
  readonly from: string;
  /** The folder of the project's manifest that led to it. */
  readonly home: string;
  /** Whether it makes do with any version that it can already see. */
  readonly shares: boolean;
}

/** Files use these without importing them. */
const AMBIENT = ['@types/node', '@types/vscode'];
/** Packages that need other versions of each other would be nested without end. */
const DEEPEST_NESTING = 3;

export async function install(root: string, project: Project, importers: readonly string[]): Promise<void> {
  const placed = new Map<string, Package>();
  const visibleTo = ({ name, from }: Need) =>
    foldersUpFrom(from)
      .map((folder) => placed.get(posix.join(folder, 'node_modules', name)))
      .find(Boolean);
  const isMet = (need: Need) => {
    const visible = visibleTo(need);
    // The project's own needs get the very version that its lock file has.
    return visible && need.from !== need.home && (need.shares || semver.satisfies(visible.version, need.spec));
  };

  let needs = needsOfFiles(root, project, importers);
  while (needs.length > 0) {
    // Fetched together but placed in order, so that the outcome does not depend on the network.
    const found = await Promise.all(needs.map((need) => resolve(need, project)));
    const next: Need[] = [];
    for (const [index, need] of needs.entries()) {
      const it = found[index];
      if (!it?.files.length || isMet(need) || visibleTo(need)?.folder === it.folder) continue;
      const place = posix.join(visibleTo(need) ? need.from : '.', 'node_modules', need.name);
      if (placed.has(place)) continue;
      placed.set(place, it);
      next.push(...needsOfPackage(it, place, need.home, project));
    }
    needs = next.filter((need) => !isMet(need));
  }

  for (const [place, { folder, files }] of placed) {
    linkInto(
      join(root, place),
      files.map((file) => [file, join(folder, file)]),
    );
  }
}

function needsOfFiles(root: string, project: Project, files: readonly string[]): Need[] {
  const needs = new Map<string, Need>();
  for (const file of files) {
    const imported = packagesImportedBy(file, readFileSync(join(root, file), 'utf8'));
    for (const name of [...imported, ...imported.map(typingsOf), ...AMBIENT]) {
      const named = project.named(name, posix.dirname(file));
      if (named) needs.set(`${named.home} ${name}`, { name, ...named, from: named.home, shares: false });
    }
  }
  const depthOf = ({ home }: Need) => foldersUpFrom(home).length;
  return [...needs.values()].toSorted((a, b) => depthOf(a) - depthOf(b));
}

function needsOfPackage(it: Package, from: string, home: string, project: Project): Need[] {
  const isDeep = from.split('node_modules/').length > DEEPEST_NESTING;
  const declared = { ...it.peerDependencies, ...it.dependencies };
  return it.imports.flatMap((imported) => {
    const names = [imported, typingsOf(imported)];
    // The rest are examples in comments.
    if (!names.some((name) => Object.hasOwn(declared, name))) return [];
    return names.flatMap((name) => {
      const own = Object.hasOwn(it.dependencies, name) ? it.dependencies[name] : undefined;
      const named = project.named(name, home)?.spec;
      // Many peers are optional, so one counts only if the project has it.
      const had = own !== undefined || project.locked(name, home).length > 0 ? declared[name] : undefined;
      const spec = own === undefined || own === '*' ? (named ?? had) : own;
      return typeof spec === 'string' ? [{ name, spec, from, home, shares: isDeep || spec !== own }] : [];
    });
  });
}

async function resolve({ name, spec, home }: Need, project: Project): Promise<Package | undefined> {
  const request = requestOf(name, spec);
  if (!request) return undefined;
  const published = Object.keys(await releasesOf(request.name));
  const version = chooseVersion(request.range, project.locked(request.name, home), published);
  return version === undefined ? undefined : packageOf(request.name, version);
}
