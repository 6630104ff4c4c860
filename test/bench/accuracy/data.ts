// Reads the benchmark's pointers and labels: one folder for each repository, under its side.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SIDES, type Side } from './split.ts';

export const DATA = fileURLToPath(new URL('../data', import.meta.url));

/** A bug that a project fixed. The lines are those of the parent commit. */
export interface Leak {
  readonly repo: string;
  readonly fix: string;
  readonly parent: string;
  readonly path: string;
  readonly line: number;
  readonly also: readonly number[];
  readonly kind: string;
  readonly stack: string;
  readonly needs: string;
  readonly difficulty: string;
  /** Probably harmless, and so not counted. */
  readonly hygiene: boolean;
  readonly note: string;
  readonly product: 'application' | 'library';
}

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface Label extends Place {
  readonly app: string;
  readonly rule: string;
  /** What the finding had when it was labelled. */
  readonly severity: 'warning' | 'info';
  readonly label: 'real' | 'harmless' | 'wrong';
  readonly cause?: string;
  readonly note: string;
}

export interface Application {
  readonly app: string;
  readonly repo: string;
  readonly commit: string;
  readonly stack: string;
  readonly labels: readonly Label[];
  /** Real leaks that had no finding when the application was labelled. */
  readonly missed: readonly (Place & { readonly note: string })[];
}

export interface DataFolder {
  readonly side: Side;
  readonly name: string;
  readonly leaks: readonly Leak[];
  readonly application: Application | undefined;
}

export function readData(root: string = DATA): DataFolder[] {
  return SIDES.filter((side) => existsSync(join(root, side))).flatMap((side) =>
    readdirSync(join(root, side))
      .toSorted()
      .map((name) => {
        try {
          return { side, name, ...readFolder(join(root, side, name)) };
        } catch (error) {
          // The parser's message quotes the text.
          throw new Error(side === 'sealed' ? 'A sealed data folder is malformed.' : `${name}: ${String(error)}`);
        }
      }),
  );
}

function readFolder(folder: string): Pick<DataFolder, 'leaks' | 'application'> {
  const pointer = join(folder, 'application.json');
  const application = existsSync(pointer)
    ? {
        ...JSON.parse(readFileSync(pointer, 'utf8')),
        labels: readJsonLines(join(folder, 'labels.jsonl')),
        missed: readJsonLines(join(folder, 'missed.jsonl')),
      }
    : undefined;
  return { leaks: readJsonLines(join(folder, 'leaks.jsonl')), application };
}

/** A file that is absent has no rows. */
export function readJsonLines<Row>(file: string): Row[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  return lines.filter((line) => line.trim()).map((line) => JSON.parse(line));
}

export function toJsonLines(rows: readonly object[]): string {
  return rows.map((row) => `${JSON.stringify(row)}\n`).join('');
}
