import { realpathSync } from 'node:fs';
import { posix, sep } from 'node:path';

const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/;
const DECLARATION = /\.d\.(?:[cm]?ts|[^./]+\.ts)$/;
const TEMPLATE = /\.(?:html?|svg|pug|jade)$/;
const WINDOWS_TOP = /^(?:[a-z]:\/|\/\/[^/]+\/[^/]+)$/i;

export function isDeclarationFile(path: string): boolean {
  return DECLARATION.test(path);
}

/** Declaration files have such a name too. */
export function isSourceName(path: string): boolean {
  return SOURCE.test(path);
}

/** Whether a class may keep its template in it. */
export function isTemplateName(path: string): boolean {
  return TEMPLATE.test(path);
}

export function isJavaScript(path: string): boolean {
  return /\.(?:[cm]?js|jsx)$/.test(path);
}

/** Whether a compiler could have written it. */
export function isEmittable(path: string): boolean {
  return isJavaScript(path) || isDeclarationFile(path);
}

/** The top of a drive, a share or the file system is its own folder. */
export function folderOf(path: string): string {
  if (WINDOWS_TOP.test(path)) return path;
  // Without its slash, `C:` means the current folder on that drive.
  return posix.dirname(path).replace(/^[a-z]:$/i, '$&/');
}

export function childOf(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

/** A folder is within itself. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(childOf(folder, ''));
}

/** `path` must be inside `folder`. */
export function relativeTo(folder: string, path: string): string {
  return path.slice(childOf(folder, '').length);
}

/** Like `relativeTo`, for a path that may be anywhere. */
export function pathFrom(folder: string, path: string): string {
  // With a slash in front, a drive is a folder like any other.
  return posix.relative(`/${folder}`, `/${path}`);
}

/** For a path that a user wrote, with either kind of slash. */
export function resolveFrom(folder: string, written: string): string {
  const path = written.replaceAll('\\', '/');
  const whole = /^(?:[a-z]:)?\//i.test(path) ? path : childOf(folder, path);
  return (whole.startsWith('//') ? '/' : '') + posix.normalize(whole).replace(/^[a-z]:/, (it) => it.toUpperCase());
}

/** The folder and each one above it, the nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let at = folderOf(folder); at !== folders.at(-1) && at !== '.'; at = folderOf(at)) folders.push(at);
  return folders;
}

/** Without symbolic links, or as given where it does not exist. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path).replaceAll(sep, '/');
  } catch {
    return path;
  }
}
