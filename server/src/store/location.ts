import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

let isOff = false;

/** For `--no-cache`: this process then neither reads nor writes a store. */
export function switchStoreOff(): void {
  isOff = true;
}

/** The user's own folder for caches, and never one that a repository could bring with it. */
export function storeFolder(): string | undefined {
  const { TENURE_CACHE_DIR: chosen, XDG_CACHE_HOME: caches, LOCALAPPDATA: local } = process.env;
  if (isOff) return undefined;
  if (chosen) return resolve(chosen);
  try {
    const usual = { darwin: join(homedir(), 'Library/Caches'), win32: local }[process.platform as string];
    const base = [caches, usual, join(homedir(), '.cache')].find((it) => it && isAbsolute(it));
    return base && join(base, 'tenure/store');
  } catch {
    // The user has no home folder.
    return undefined;
  }
}
