import type { Sifted } from '../baseline/baseline.ts';
import type { Outline } from '../baseline/fingerprint.ts';
import type { Problem } from '../config/config.ts';
import type { Position } from '../config/lines.ts';
import type { SeverityChoices } from '../config/severities.ts';
import type { Span } from '../facts/span.ts';
import type { Fix, TextEdit } from '../fixes/fix.ts';
import type { FileGraph } from '../graph/graph.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import type { Finding } from '../rules/finding.ts';
import type { Compiler } from '../workspace/compiler.ts';
import type { FileChange } from '../workspace/disk-changes.ts';

export { CompilerGivenUp } from '../workspace/supervisor.ts';
export { installRecordsFor, LOCK_FILES } from '../workspace/disk-changes.ts';
export { isTemplateName } from '../workspace/paths.ts';
export type { FileChange, Position, Problem };

/** What an editor's user has set for themselves, beside the project's configuration. */
export interface Preferences extends Pick<SeverityChoices, 'strict' | 'levels'> {
  /** More to leave out, written as in .gitignore and relative to each root. */
  readonly ignore?: readonly string[];
}

/** What the workspace is made of. */
export interface Overview {
  /** Each tsconfig, or undefined for files that have none, with the number of its files. */
  readonly projects: readonly { readonly config: string | undefined; readonly files: number }[];
  /** The folders of packages with source, none of whose dependencies is installed. */
  readonly uninstalled: readonly string[];
}

export interface AnalysisOptions extends SeverityChoices, Preferences {
  /** The workspace folders. */
  readonly roots: readonly string[];
  /** Tsconfigs and folders. If there are any, only their files and what those import are analysed. */
  readonly projects?: readonly string[];
  /** One baseline for every file, or false for none. By default each file has its own configuration's, or the nearest. */
  readonly baseline?: string | false | undefined;
  /** By default they go to the log, since editors show a tsconfig's mistakes themselves. */
  readonly onTsconfigMistake?: (message: string, mayHideFindings: boolean) => void;
  /** By default an analysis has a compiler's process to itself. Many small ones are quicker if they share one. */
  readonly startCompiler?: () => Promise<Compiler>;
  /** The folder in which results are kept between runs. Without one, nothing is read from there or kept. */
  readonly store?: string | undefined;
  /** No fix will be asked for, so the compiler can end once every file has been read. */
  readonly onlyReports?: boolean;
  /** Nothing is taken from the store, but `keep` still writes to it. */
  readonly isAfresh?: boolean;
  /** Told as the files that have no facts yet are read. */
  readonly onProgress?: (done: number, total: number) => void;
  readonly log?: (message: string) => void;
  /** For a fault that the analysis goes on after, but that the user should hear of. */
  readonly warn?: (message: string) => void;
}

/** What fixing in bulk takes, beyond the safe fixes of warnings and errors. */
export interface FixScope {
  readonly unsafe: boolean;
  /** Findings of every severity. */
  readonly info?: boolean;
}

export type FileReport =
  | {
      readonly status: 'analysed';
      readonly file: string;
      /** The text that the findings are about. */
      readonly text: string;
      /** After suppressions, configuration and the baseline, in source order. */
      readonly findings: readonly Finding[];
      readonly graph: FileGraph;
      readonly outline: Outline;
      /** Where this file's accepted findings are kept, and what they did to this report. */
      readonly baseline?: { readonly file: string } & Omit<Sifted, 'findings'>;
    }
  | { readonly status: 'skipped'; readonly file: string; readonly reason: string };

/** The one API under the language server and the CLI. Paths are absolute and use `/`. Calls may overlap. */
export interface Analysis {
  /** Every source file of the workspace, or of the chosen projects, sorted. */
  files(): Promise<readonly string[]>;
  /** Unsaved text, or undefined to go back to the file on disk. */
  setText(file: string, text: string | undefined): void;
  filesChanged(changes: readonly FileChange[]): void;
  setPreferences(preferences: Preferences): void;
  /**
   * Reflects every change made before the call. An open file's does not wait for a changed type to reach every other
   * file: ask again after a report on a closed file, or on every other file.
   */
  report(file: string): Promise<FileReport>;
  /** For questions beyond a report's, about this file and those around it. Ask them before the next `await`. */
  lookups(file: string): Promise<Lookups>;
  fixes(finding: Finding): Promise<readonly Fix[]>;
  /** Edits to the current text that apply preferred fixes until nothing changes. */
  fixAll(file: string, scope: FixScope): Promise<readonly TextEdit[]>;
  /**
   * For an open file, while the workspace has not been read: its stored report, or else a provisional one with only the
   * findings that are beyond doubt. Undefined once `report` and `lookups` have nothing long to wait for.
   */
  glimpse(file: string): Promise<(FileReport & { readonly isProvisional: boolean }) | undefined>;
  /** Stores what has been worked out, for the next run. */
  keep(): Promise<void>;
  problems(): Promise<readonly Problem[]>;
  overview(): Promise<Overview>;
  /** The configuration that applies to a file, or else the place for one at the top of its root. */
  configurationFor(file: string): string;
  /** The configurations and baselines that apply, and the places around the roots where one may appear. */
  settingsFiles(): readonly string[];
  /** For a span of a report, in that report's file or any other. */
  rangeOf(span: Span): { readonly start: Position; readonly end: Position };
  /** Stops the compiler's process. */
  close(): Promise<void>;
}
