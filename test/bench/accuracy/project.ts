// What a repository says of its dependencies: in its manifests, catalogs and lock files.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { load } from 'js-yaml';
import { readBlobs, type Tree } from './clone.ts';
import { LOCK_FILE, lockedIn } from './locks.ts';

export interface Project {
  /** What the nearest manifest at or above `folder` that names the package asks for, and that manifest's folder. */
  named(name: string, folder: string): { spec: string; home: string } | undefined;
  /** The package's versions in the nearest lock files that have it. */
  locked(name: string, folder: string): readonly string[];
}

export function foldersUpFrom(folder: string): string[] {
  return folder === '.' ? ['.'] : [folder, ...foldersUpFrom(posix.dirname(folder))];
}

export function projectOf(root: string, clone: string, tree: Tree): Project {
  const paths = [...tree.keys()].filter((path) => !path.includes('node_modules/'));
  const manifests = new Map(
    paths
      .filter((path) => posix.basename(path) === 'package.json')
      .map((path) => [posix.dirname(path), parsed(join(root, path), JSON.parse)]),
  );
  const siblings = new Map([...manifests.values()].map((manifest) => [manifest.name, manifest]));
  const lockFiles = paths.filter((path) => LOCK_FILE.test(path));
  const locks = new Map<string, Map<string, string[]>>();

  function lockOf(folder: string): Map<string, string[]> {
    if (locks.has(folder)) return locks.get(folder)!;
    const versions = new Map<string, string[]>();
    locks.set(folder, versions);
    for (const path of lockFiles.filter((it) => posix.dirname(it) === folder)) {
      for (const [, content] of readBlobs(clone, [tree.get(path)!])) {
        for (const [name, version] of lockedIn(posix.basename(path), content.toString())) {
          versions.set(name, [...(versions.get(name) ?? []), version]);
        }
      }
    }
    return versions;
  }

  function catalogued(name: string, catalog: string, home: string): string | undefined {
    return foldersUpFrom(home)
      .flatMap((folder) => [
        ...['pnpm-workspace.yaml', '.yarnrc.yml'].map((file) => parsed(join(root, folder, file), load)),
        manifests.get(folder),
        manifests.get(folder)?.workspaces,
      ])
      .map((it) => (it?.catalogs?.[catalog || 'default'] ?? it?.catalog)?.[name])
      .find(Boolean);
  }

  return {
    named(name, folder) {
      for (const home of foldersUpFrom(folder)) {
        const { dependencies, devDependencies, optionalDependencies, peerDependencies } = manifests.get(home) ?? {};
        const spec = [dependencies, devDependencies, optionalDependencies, peerDependencies]
          .map((group) => group?.[name])
          .find((it) => typeof it === 'string');
        if (spec === undefined) continue;
        // Whatever the registry has under the name of an unpublished sibling is someone else's.
        if (siblings.has(name) && (siblings.get(name).private || spec === '*')) return { spec: 'workspace:*', home };
        if (!spec.startsWith('catalog:')) return { spec, home };
        return { spec: String(catalogued(name, spec.slice('catalog:'.length), home) ?? spec), home };
      }
      return undefined;
    },
    locked: (name, folder) =>
      foldersUpFrom(folder)
        .map((at) => lockOf(at).get(name))
        .find(Boolean) ?? [],
  };
}

/** Templates and fixtures hold manifests that do not parse. */
function parsed(file: string, parse: typeof JSON.parse): ReturnType<typeof JSON.parse> {
  try {
    return parse(readFileSync(file, 'utf8').trimStart()) ?? {};
  } catch {
    return {};
  }
}
