import { existsSync } from 'node:fs';
import type { Layout } from '../workspace/layout.ts';
import type { Package } from '../workspace/packages.ts';
import { childOf, folderOf, foldersUpFrom } from '../workspace/paths.ts';
import type { Overview } from './api.ts';

export function overviewOf(layout: Layout | undefined): Overview {
  const { plans = [], packages = [] } = layout ?? {};
  const sizes = new Map<string | undefined, number>();
  for (const { config, files } of plans) sizes.set(config, (sizes.get(config) ?? 0) + files.length);
  const homes = new Set(packages.map(({ folder }) => folder));
  const folders = new Set(plans.flatMap(({ files }) => files.map(folderOf)));
  const withSource = new Set([...folders].map((folder) => foldersUpFrom(folder).find((at) => homes.has(at))));
  const siblings = new Set(packages.map(({ name }) => name));
  return {
    projects: [...sizes].map(([config, files]) => ({ config, files })),
    uninstalled: packages
      .filter((it) => withSource.has(it.folder) && isUninstalled(it, siblings))
      .map(({ folder }) => folder),
  };
}

/** One missing package may be optional or for another platform, so it takes all of them. */
function isUninstalled({ folder, dependencies }: Package, siblings: ReadonlySet<string | undefined>): boolean {
  const stores = foldersUpFrom(folder)
    .map((at) => childOf(at, 'node_modules'))
    .filter((it) => existsSync(it));
  const names = Object.keys(dependencies).filter((name) => !siblings.has(name));
  return names.length > 0 && !names.some((name) => stores.some((store) => existsSync(childOf(store, name))));
}
