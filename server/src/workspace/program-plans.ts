import { ModuleDetectionKind, type CreateSnapshotProgramParams } from 'typescript/async';
import { analysisOptions, defaultOptions } from './compiler-options.ts';
import { folderOf, foldersUpFrom, isDeclarationFile, isWithin } from './paths.ts';
import { aliasesIn, type Resolution } from './resolution.ts';
import type { ReadySource } from './source.ts';
import type { Tsconfig } from './tsconfigs.ts';

/** One program to create, and the files that are analysed in it. */
export interface ProgramPlan {
  readonly files: readonly string[];
  /** The tsconfig that its options come from. */
  readonly config: string | undefined;
  readonly program: CreateSnapshotProgramParams;
}

interface Group {
  readonly folder: string;
  readonly config: Tsconfig | undefined;
  readonly files: string[];
  /** The package that its conventional aliases lead into, if it needs any. */
  readonly aliasHome?: string;
}

export interface PlanInput {
  readonly roots: readonly string[];
  readonly sources: ReadonlyMap<string, ReadySource>;
  /** The deepest first. */
  readonly configs: readonly Tsconfig[];
  readonly declarations: readonly string[];
  readonly resolution: Resolution;
  /** The spelling by which the file system tells paths apart. */
  readonly canonical: (path: string) => string;
}

/** Puts each source in exactly one program: that of the deepest tsconfig that includes it, or one for loose files. */
export function planPrograms(input: PlanInput): ProgramPlan[] {
  const { roots, sources, configs, canonical } = input;
  const owners = new Map<string, Tsconfig>();
  for (const config of configs.toReversed()) {
    for (const file of config.parsed.fileNames) {
      const key = canonical(file);
      const rival = owners.get(key);
      // A project that reaches into another one's folder does not take that one's files.
      const isIntruder = rival && isWithin(file, rival.folder) && !isWithin(file, config.folder);
      if (!isIntruder) owners.set(key, config);
    }
  }

  const nearest = nearestConfigs(configs);
  const groups = new Map<string, Group>();
  for (const [file, { component }] of sources) {
    const owner = owners.get(canonical(file));
    const config = owner ?? nearest(folderOf(file));
    const folder = config?.folder ?? roots.find((root) => isWithin(file, root)) ?? folderOf(file);
    // The compiler lists no component files, though they belong with the modules beside them.
    const key = `${owner || (component && config) ? 'included' : 'loose'} ${config?.file ?? folder}`;
    const group = groups.get(key) ?? { folder, config, files: [] };
    groups.set(key, group);
    group.files.push(file);
  }
  return [...groups.values()].flatMap((group) => splitByAlias(group, input)).map((group) => planOf(group, input));
}

/** `@/` means another folder in each package, so one that uses it without a tsconfig's word needs its own program. */
function splitByAlias(group: Group, { sources, resolution }: PlanInput): Group[] {
  const homeOf = (file: string): string => resolution.packagesAround(folderOf(file))[0]?.folder ?? group.folder;
  const written = group.config?.parsed.options.paths ?? {};
  const needsAlias = (file: string): boolean => aliasesIn(sources.get(file)?.text ?? '').some((it) => !written[it]);
  const homes = new Set(group.files.filter(needsAlias).map(homeOf));
  if (homes.size === 0) return [group];
  const parts = new Map<string | undefined, Group>();
  for (const file of group.files) {
    const home = homeOf(file);
    const aliasHome = homes.has(home) ? home : undefined;
    const part = parts.get(aliasHome) ?? { ...group, files: [], aliasHome };
    parts.set(aliasHome, part);
    part.files.push(file);
  }
  return [...parts.values()];
}

/**
 * Finds the tsconfig whose options suit a folder's loose files: the nearest above it. Of several in one place, such as
 * one for the application and one for its tools, it is the one whose own files are closest.
 */
function nearestConfigs(configs: readonly Tsconfig[]): (folder: string) => Tsconfig | undefined {
  const reach = new Map<Tsconfig, Set<string>>();
  const reachOf = (config: Tsconfig): Set<string> => {
    let folders = reach.get(config);
    if (!folders) {
      folders = new Set([...new Set(config.parsed.fileNames.map(folderOf))].flatMap(foldersUpFrom));
      reach.set(config, folders);
    }
    return folders;
  };
  return (folder) => {
    const home = configs.find((config) => isWithin(folder, config.folder))?.folder;
    const candidates = configs.filter((config) => config.folder === home);
    if (candidates.length < 2) return candidates[0];
    const byCloseness = foldersUpFrom(folder).flatMap((at) => candidates.filter((config) => reachOf(config).has(at)));
    return byCloseness[0] ?? candidates[0];
  };
}

function planOf(
  { folder, config, files, aliasHome }: Group,
  { sources, declarations, resolution }: PlanInput,
): ProgramPlan {
  const own = files.flatMap((file) => sources.get(file) ?? []);
  const ambient = config
    ? config.parsed.fileNames.filter(isDeclarationFile)
    : declarations.filter((file) => isWithin(file, folder));
  const compilerOptions = config ? analysisOptions(config.parsed.options) : defaultOptions(folder);
  compilerOptions.paths = resolution.pathsFor(compilerOptions, folder, files, aliasHome);
  // A component's script is a module even where it imports and exports nothing.
  if (own.some(({ component }) => component)) compilerOptions.moduleDetection = ModuleDetectionKind.Force;
  const rootFiles = [...new Set([...ambient, ...own.map(({ compilerPath }) => compilerPath)])];
  const options = { projectReferences: config?.parsed.projectReferences };
  return { files, config: config?.file, program: { rootFiles, compilerOptions, options } };
}
