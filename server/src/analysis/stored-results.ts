// The results of an earlier run, which stand while nothing that they came from has changed.
import { readFileSync } from 'node:fs';
import type { Stamp } from '../store/stamps.ts';
import { decode } from '../workspace/encoding.ts';
import { isTemplateName } from '../workspace/paths.ts';
import type { OnMistake } from '../workspace/tsconfigs.ts';
import type { Overview } from './api.ts';
import type { Result } from './results.ts';

export type Mistake = Parameters<OnMistake>;

export interface StoredResults {
  /** Of the names that discovery found. */
  readonly listing: string;
  /** The user's own, as JSON. */
  readonly models: string;
  /** Of every file that was read. */
  readonly stamps: readonly Stamp[];
  /** Of the places where a new file could change where an import leads. Absent where they cannot be listed. */
  readonly openings: readonly Stamp[] | undefined;
  /** What the compiler was given and has read, by which it can confirm the results where the openings cannot. */
  readonly setting: string;
  /** Those that are analysed, which `files` is without the skipped ones and with those that are not chosen. */
  readonly sources: readonly string[];
  readonly files: readonly string[];
  readonly overview: Overview;
  readonly mistakes: readonly Mistake[];
  /** Of the files that were asked about. */
  readonly results: ReadonlyMap<string, Result>;
}

export function textOnDisk(file: string): string {
  try {
    return decode(readFileSync(file)).text;
  } catch {
    return '';
  }
}

/** Stored results that have been found to be current. */
export class Recollection {
  private readonly texts = new Map<string, string>();
  private readonly known: ReadonlySet<string>;

  constructor(readonly stored: StoredResults) {
    this.known = new Set(stored.stamps.map(({ path }) => path));
  }

  textOf(file: string): string {
    if (!this.texts.has(file)) this.texts.set(file, textOnDisk(file));
    return this.texts.get(file) ?? '';
  }

  /** Whether the open documents are as they are on the disk. A template that no class has named is of no account. */
  suits(unsaved: readonly (readonly [file: string, text: string])[]): boolean {
    return unsaved.every(([file, text]) => (this.known.has(file) ? this.textOf(file) === text : isTemplateName(file)));
  }
}
