import type { SourceFile } from 'typescript/ast';
import type { Project, RawCompilerOptions } from 'typescript/async';
import type { Template } from '../facts/elements.ts';
import type { Majors } from './majors.ts';

export interface Component {
  readonly format: 'vue' | 'svelte';
  /** The script that runs once for each instance. */
  readonly instance?: { readonly start: number; readonly end: number } | undefined;
  /** The identifiers that the template uses. */
  readonly template: readonly string[];
  readonly markup: Template;
}

/** One parsed file and the project that types it. Valid until the workspace next changes. */
export interface SourceUnit {
  /** The user's file: absolute, with `/`. */
  readonly file: string;
  /** From its workspace root. Only the name, for a file outside every root. */
  readonly path: string;
  /** The user's text. Every offset in `sourceFile` is the same offset here. */
  readonly text: string;
  readonly sourceFile: SourceFile;
  readonly project: Project;
  readonly majors: Majors;
  readonly isApplication: boolean;
  /** For a .vue or .svelte file. */
  readonly component?: Component | undefined;
  /**
   * The workspace file behind a path that the compiler reports (such as a declaration's), or undefined where
   * that is a library's file or a declaration file.
   */
  workspaceFileOf(compilerPath: string): string | undefined;
  /** The text of a template file, or '' if there is none. When it changes, this file counts as edited. */
  readTemplate(file: string): string;
  /** The options as the tsconfig has them. Those of `project` always have the newest `lib` and `target`. */
  writtenOptions(): Promise<RawCompilerOptions>;
  /** Lends the project as it would be with this text in place of `sourceFile`'s. */
  withText(text: string, use: (project: Project) => Promise<void>): Promise<void>;
}
