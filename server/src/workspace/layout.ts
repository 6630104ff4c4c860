import type { API } from 'typescript/async';
import { discover, listingOf, type Root } from './discovery.ts';
import { readPackages, type Package } from './packages.ts';
import { folderOf, isEmittable, isWithin } from './paths.ts';
import { planPrograms, type ProgramPlan } from './program-plans.ts';
import { Resolution } from './resolution.ts';
import type { ReadySource, Source } from './source.ts';
import {
  configAbove,
  loadTsconfigs,
  outputFoldersOf,
  translatedReferences,
  type OnMistake,
  type Tsconfig,
} from './tsconfigs.ts';

/** Which files the workspace has, and which program each one is in. */
export interface Layout {
  readonly sources: Map<string, Source>;
  /** Each source's path without symbolic links. */
  readonly realPaths: ReadonlyMap<string, string>;
  readonly plans: readonly ProgramPlan[];
  readonly configs: readonly Tsconfig[];
  readonly packages: readonly Package[];
  readonly mistakes: readonly Parameters<OnMistake>[];
  /** A digest of the names that were found. */
  readonly listing: string;
  /** The folders that were not looked into. */
  readonly leftOut: readonly string[];
  /** The texts that the compiler is given for referenced tsconfigs, by file. */
  readonly references: Readonly<Record<string, string>>;
  /** The files to report on, where that is not all of them. */
  readonly chosen?: ReadonlySet<string>;
}

export interface LayoutInput {
  readonly api: API;
  readonly roots: readonly Root[];
  /** Tsconfigs to load whatever their names. */
  readonly tsconfigs: readonly string[];
  readonly unsaved: readonly string[];
  readonly sourceOf: (file: string) => Source | Promise<Source>;
  readonly onMistake: OnMistake;
}

export async function layOut({ api, roots, tsconfigs, unsaved, sourceOf, onMistake }: LayoutInput): Promise<Layout> {
  const found = await discover(roots, unsaved);
  const folders = roots.map(({ folder }) => folder);
  const outside = unsaved.filter((file) => found.files.has(file) && !folders.some((root) => isWithin(file, root)));
  const above = [...folders, ...outside.map(folderOf)].flatMap((folder) => configAbove(folder) ?? []);
  const mistakes: Parameters<OnMistake>[] = [];
  const note: OnMistake = (...mistake) => {
    mistakes.push(mistake);
    onMistake(...mistake);
  };
  // The compiler knows how to compare paths only once it has answered something.
  const [configs] = await Promise.all([
    loadTsconfigs(api, [...found.configs, ...above, ...tsconfigs], note),
    api.parseCommandLine([]),
  ]);
  const outputs = configs.flatMap(outputFoldersOf).filter((output) => !folders.some((root) => isWithin(root, output)));

  const sources = new Map<string, Source>();
  const ready = new Map<string, ReadySource>();
  for (const file of [...found.files.keys()].sort()) {
    if (isEmittable(file) && outputs.some((output) => isWithin(file, output))) continue;
    const source = await sourceOf(file);
    sources.set(file, source);
    if (source.status === 'ready') ready.set(file, source);
  }
  for (const [folder, reason] of found.unreadable) sources.set(folder, { status: 'skipped', reason });
  const canonical = (path: string): string => api.getCanonicalFileName(path);
  const packages = readPackages(found.manifests, ready);
  const resolution = new Resolution(packages);
  const { declarations } = found;
  const plans = planPrograms({ roots: folders, sources: ready, configs, declarations, resolution, canonical });
  return {
    sources,
    realPaths: found.files,
    plans,
    configs,
    packages,
    mistakes,
    listing: listingOf(found),
    leftOut: found.leftOut,
    references: translatedReferences(configs, resolution),
  };
}
