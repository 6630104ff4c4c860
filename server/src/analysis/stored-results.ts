// The results of an earlier run, which stand while nothing that they came from has changed.
import type { Stamp } from '../store/stamps.ts';
import { stillHolds } from '../store/stamps.ts';
import { textOnDisk } from '../workspace/contents.ts';
import type { Layout } from '../workspace/layout.ts';
import { isTemplateName } from '../workspace/paths.ts';
import type { Overview } from './api.ts';
import type { Result } from './results.ts';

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
  /** The files that have facts. */
  readonly sources: readonly string[];
  /** The files to report on. */
  readonly files: readonly string[];
  readonly overview: Overview;
  readonly mistakes: Layout['mistakes'];
  /** Of the files that were asked about. */
  readonly results: ReadonlyMap<string, Result>;
}

/** Stored results that have been found to be current. */
export class Recollection {
  private readonly texts = new Map<string, string>();
  private readonly known: ReadonlyMap<string, Stamp>;

  constructor(readonly stored: StoredResults) {
    this.known = new Map(stored.stamps.map((stamp) => [stamp.path, stamp]));
  }

  textOf(file: string): string {
    if (!this.texts.has(file)) this.texts.set(file, textOnDisk(file));
    return this.texts.get(file) ?? '';
  }

  /** Whether the open documents are as they were when the results were made. A template that no class has named is of no account. */
  suits(unsaved: readonly (readonly [file: string, text: string])[]): boolean {
    return unsaved.every(([file, text]) => {
      const stamp = this.known.get(file);
      return stamp ? this.textOf(file) === text && stillHolds(stamp) : isTemplateName(file);
    });
  }
}
