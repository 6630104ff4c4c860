import type { Model } from '../models/model.ts';
import type { RuleId } from '../rules/catalog.ts';

/** Tenure's configuration. Comments and trailing commas are allowed. */
export interface Settings {
  /** Where editors find this schema. */
  readonly $schema?: string;
  /** The version of this file's format. */
  readonly version?: 1;
  /** A severity for each rule whose default does not suit. */
  readonly rules?: Partial<Record<RuleId, Level>>;
  /** Whether `info` findings are warnings. A severity in `rules` still wins. */
  readonly strict?: boolean;
  /** Files and folders to leave out, written as in .gitignore and relative to this file. */
  readonly ignore?: readonly string[];
  /** The file of accepted findings, relative to this file. The default is the nearest `tenure-baseline.jsonl`. */
  readonly baseline?: string;
  /** More names of methods that end an object for good, as `dispose` does. */
  readonly teardowns?: readonly string[];
  /** What your own libraries acquire and release, where their code cannot be seen. */
  readonly models?: readonly Model[];
}

/** Errors and warnings make `tenure check` fail. */
export type Level = 'error' | 'warning' | 'info' | 'hint' | 'off';
