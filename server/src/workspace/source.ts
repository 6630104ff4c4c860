import { existsSync, readFileSync, statSync } from 'node:fs';
import { TAG_NAMES } from '../facts/facts.ts';
import { TOO_DEEP, TOO_DENSE, isTooDense, wouldOverflowCompiler } from '../facts/limits.ts';
import { formatOf, readComponent } from './component.ts';
import { decode } from './encoding.ts';
import { isDeclarationFile, isJavaScript } from './paths.ts';
import type { Component } from './source-unit.ts';

/** The largest files that people write, such as a compiler's checker, are about 3 MB. */
export const MAX_FILE_MEGABYTES = 8;
export const MAX_FILE_SIZE = MAX_FILE_MEGABYTES * 1024 * 1024;
const TOO_LARGE = `it is larger than ${MAX_FILE_MEGABYTES} MB`;
/** Written code has a long line now and then. Minified code has most of its text in lines longer than this. */
const MINIFIED_LINE_LENGTH = 1000;
/** A declaration file has no code, so only a tag in it can be wrong. */
const OWNERSHIP_TAG = new RegExp(`@(?:${TAG_NAMES.join('|')})\\b`);

export interface ReadySource {
  readonly status: 'ready';
  readonly text: string;
  /** The name under which the compiler knows it. */
  readonly compilerPath: string;
  /** What the compiler must parse, where it cannot read that from the disk. As long as `text`. */
  readonly layer?: string;
  readonly component?: Component;
}

export type Source =
  | ReadySource
  /** The user's own file, which we cannot analyse. One that `isWithheld` is empty to the compiler, though another import it. */
  | { readonly status: 'skipped'; readonly reason: string; readonly isWithheld?: true }
  /** Not a file to report on. */
  | { readonly status: 'excluded'; readonly reason: string };

export async function readSource(file: string, unsaved: string | undefined): Promise<Source> {
  const minified: Source = { status: 'excluded', reason: 'it is minified' };
  if (/[.-]min\.[cm]?js$/.test(file)) return minified;
  let text = unsaved;
  let isAsOnDisk = false;
  try {
    if ((text?.length ?? statSync(file).size) > MAX_FILE_SIZE) return { status: 'skipped', reason: TOO_LARGE };
    if (text === undefined) {
      const decoded = decode(readFileSync(file));
      text = decoded.text;
      // The compiler's offsets drift from its own text after bytes that are not UTF-8.
      isAsOnDisk = decoded.encoding === 'utf-8' && !text.startsWith('\uFEFF') && !text.includes('\uFFFD');
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return { status: 'excluded', reason: 'it does not exist' };
    return { status: 'skipped', reason: `it cannot be read (${code ?? message})` };
  }
  // MPEG video streams are also named .ts.
  if (isBinary(text)) return { status: 'skipped', reason: 'it is not text' };
  if (isJavaScript(file) && isMinified(text)) return minified;
  if (wouldOverflowCompiler(text)) return { status: 'skipped', reason: TOO_DEEP, isWithheld: true };
  if (isDeclarationFile(file) && !OWNERSHIP_TAG.test(text)) {
    return { status: 'excluded', reason: 'it is a declaration file' };
  }
  if (isTooDense(text)) return { status: 'skipped', reason: TOO_DENSE };
  if (formatOf(file)) return componentSource(file, text);
  // The compiler would count a leading mark in its offsets, but drop it from its text.
  return { status: 'ready', text, compilerPath: file, layer: isAsOnDisk ? undefined : text.replace(/^\uFEFF/, ' ') };
}

async function componentSource(file: string, text: string): Promise<Source> {
  try {
    const { script, extension, component } = await readComponent(file, text);
    // The compiler resolves `./C.vue` to `C.vue.ts`. Svelte projects can have a real module of that name.
    const isTaken = existsSync(`${file}.${extension}`);
    const compilerPath = `${file}${isTaken ? '.component' : ''}.${extension}`;
    return { status: 'ready', text, compilerPath, layer: script, component };
  } catch (error) {
    const [cause] = (error instanceof Error ? error.message : String(error)).split('\n');
    return { status: 'skipped', reason: `its markup cannot be parsed: ${cause}` };
  }
}

/** A string literal may hold a stray NUL, but text has nothing like a binary file's share of them. */
function isBinary(text: string): boolean {
  const sample = text.slice(0, 1024);
  return sample.includes('\0') && sample.split('\0').length > 4;
}

function isMinified(text: string): boolean {
  let inLongLines = 0;
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    if (end - start <= MINIFIED_LINE_LENGTH) continue;
    // One long string or table does not make a file minified: the line must be full of statements.
    const line = text.slice(start, end);
    if (line.split(/[;{]/).length > line.length / 100 && /\breturn\b|\bfunction\b|=>/.test(line)) {
      inLongLines += line.length;
    }
  }
  return inLongLines > text.length / 2;
}
