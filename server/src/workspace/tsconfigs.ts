import { existsSync } from 'node:fs';
import type { API, ParsedCommandLine } from 'typescript/async';
import { analysisOptions } from './compiler-options.ts';
import { CONFIG_NAMES } from './discovery.ts';
import { childOf, folderOf, foldersUpFrom } from './paths.ts';
import type { Resolution } from './resolution.ts';

/** "No inputs were found" and "the 'files' list is empty" say nothing about how well files will be typed. */
const HARMLESS_ERRORS: ReadonlySet<number> = new Set([18002, 18003]);

/** A base that cannot be found or read, or that extends itself. Its `paths` and `types` are lost. */
const LOST_BASE_ERRORS: ReadonlySet<number> = new Set([5083, 6053, 18000]);

/** Told of each mistake, and of whether it may hide findings. */
export type OnMistake = (message: string, mayHideFindings: boolean) => void;

export interface Tsconfig {
  readonly file: string;
  readonly folder: string;
  readonly parsed: ParsedCommandLine;
  /** Its own JSON, without its bases. */
  readonly written: unknown;
}

export function configAbove(folder: string): string | undefined {
  return foldersUpFrom(folder)
    .flatMap((at) => CONFIG_NAMES.map((name) => childOf(at, name)))
    .find((file) => existsSync(file));
}

/** These and all that they refer to, the deepest first. What is sound in a faulty one is still used. */
export async function loadTsconfigs(api: API, files: readonly string[], onMistake: OnMistake): Promise<Tsconfig[]> {
  const seen = new Set<string>();
  const configs: Tsconfig[] = [];
  async function load(file: string): Promise<void> {
    if (seen.has(file)) return;
    seen.add(file);
    const read = await Promise.all([api.parseConfigFile(file), api.readConfigFile(file)]).catch((error: unknown) => {
      onMistake(`${file}: ${error instanceof Error ? error.message : String(error)}`, true);
    });
    if (!read) return;
    const [parsed, { config: written, error }] = read;
    if (error) onMistake(`${file}: It is not valid JSON. ${error.text}`, true);
    if (JSON.stringify(written ?? null).includes('\uFFFD')) {
      onMistake(`${file}: It has characters in a legacy encoding. Save it as UTF-8.`, true);
    }
    for (const { code, text } of parsed.errors) {
      if (!HARMLESS_ERRORS.has(code)) onMistake(`${file}: ${text}`, LOST_BASE_ERRORS.has(code));
    }
    configs.push({ file, folder: folderOf(file), parsed, written });
    await Promise.all(referencesOf(parsed).map(load));
  }
  await Promise.all(files.map(load));
  const rank = ({ file }: Tsconfig): number => (file.endsWith('/tsconfig.json') ? 0 : 1);
  return configs.sort((a, b) => b.folder.length - a.folder.length || rank(a) - rank(b) || (a.file < b.file ? -1 : 1));
}

function referencesOf({ projectReferences }: ParsedCommandLine): string[] {
  return (projectReferences ?? []).map(({ path }) => (path.endsWith('.json') ? path : childOf(path, 'tsconfig.json')));
}

/**
 * The compiler reads a referenced project's tsconfig itself, to resolve the imports in that project's files, and
 * would ignore its `baseUrl` and our own `paths`. These are the texts that it is given instead, by file.
 */
export function translatedReferences(configs: readonly Tsconfig[], resolution: Resolution): Record<string, string> {
  const referenced = new Set(configs.flatMap(({ parsed }) => referencesOf(parsed)));
  const texts = configs.flatMap(({ file, folder, parsed, written }): [string, string][] => {
    if (!referenced.has(file)) return [];
    const home = resolution.packagesAround(folder)[0]?.folder ?? folder;
    const paths = resolution.pathsFor(analysisOptions(parsed.options), folder, parsed.fileNames, home);
    const own = (written ?? {}) as { compilerOptions?: object };
    const compilerOptions = { ...own.compilerOptions, paths };
    return [[file, JSON.stringify({ ...own, compilerOptions })]];
  });
  return Object.fromEntries(texts);
}

/** The folders that a project compiles into, unless its sources are there too. */
export function outputFoldersOf({ folder, parsed }: Tsconfig): string[] {
  const outDir: string | undefined = parsed.options.outDir;
  if (outDir === undefined || foldersUpFrom(folder).includes(outDir)) return [];
  return parsed.fileNames.some((file) => file.startsWith(`${outDir}/`)) ? [] : [outDir];
}
