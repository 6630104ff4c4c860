// What a file or folder held, in a form that is quick to compare with what it holds now.
import { readdirSync, readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { digestOf } from '../workspace/contents.ts';
import { folderOf, foldersUpFrom } from '../workspace/paths.ts';

export interface Stamp {
  readonly path: string;
  /** Of a file's bytes, or of the names in a folder. Empty where there is neither. */
  readonly digest: string;
  /** When its bytes or names last changed, or 0 where it is missing. */
  readonly changedAt: number;
  /** While these are the same, so is the digest. Absent where it was taken so soon after a change that the next may not show. */
  readonly signs?: string | undefined;
}

/** A larger file is no source, and may be a video. */
const MAX_BYTES = 64 * 1024 * 1024;
/** Tools write to these all the time, and no import leads there. */
const TOOL_CACHE = /^\.(?:cache|vite|vite-temp|vitest|tmp|DS_Store)$/;
/** Some file systems keep times only to two seconds. */
const CLOCK_GRAIN_MS = 2000;

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function contentOf(path: string, stats: Stats): string | Buffer {
  try {
    // A link may come to lead to another folder with the same names.
    if (stats.isDirectory())
      return [
        realpathSync.native(path),
        ...readdirSync(path)
          .filter((name) => !TOOL_CACHE.test(name))
          .sort(),
      ].join('\0');
    // Reading a pipe or a device could block.
    return stats.isFile() && stats.size <= MAX_BYTES
      ? readFileSync(path)
      : `${stats.mode} ${stats.size} ${stats.mtimeMs}`;
  } catch (error) {
    return String((error as NodeJS.ErrnoException).code);
  }
}

/** It goes by content, so a fresh checkout of the same files is the same. `earlier` saves reading an untouched one. */
export function stampOf(path: string, earlier?: Stamp): Stamp {
  const stats = statsOf(path);
  if (!stats) return { path, digest: '', changedAt: 0 };
  const { ino, size, mtimeMs, ctimeMs } = stats;
  const signs = `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  if (earlier?.signs === signs) return earlier;
  const isSettled = Date.now() - ctimeMs > CLOCK_GRAIN_MS;
  return { path, digest: digestOf(contentOf(path, stats)), changedAt: ctimeMs, signs: isSettled ? signs : undefined };
}

export function stillHolds(stamp: Stamp): boolean {
  return stampOf(stamp.path, stamp).digest === stamp.digest;
}

/** No later than this, a missing file was deleted. */
export function vanishedAt(path: string): number {
  return foldersUpFrom(folderOf(path)).map(statsOf).find(Boolean)?.ctimeMs ?? 0;
}
