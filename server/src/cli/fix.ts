import { readFileSync } from 'node:fs';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { Analysis, FixScope } from '../analysis/api.ts';
import { type FixedFile, fixFiles } from '../analysis/fix-files.ts';
import { markOf, rewriteFile } from '../analysis/rewrite-file.ts';
import { displayPath } from './targets.ts';
import { colors, count, printable } from './terminal.ts';

/** As many as `git diff` shows. */
const CONTEXT_LINES = 3;

/** Writes the fixes. What it says goes to standard error, so that every output format stays as it is. */
export async function writeFixes(analysis: Analysis, files: readonly string[], scope: FixScope): Promise<void> {
  const fixed = await fixFiles(analysis, files, {
    ...scope,
    accept: ({ file, before, after }) => {
      const reason = rewriteFile(file, before, after);
      if (reason === undefined) return true;
      say(`tenure: did not fix ${displayPath(file)}: ${reason}`);
      analysis.setText(file, undefined);
      analysis.filesChanged([{ file, type: 'changed' }]);
      return false;
    },
  });
  say(`Fixed ${count(fixed.length, 'file')}.`);
}

/** Prints the fixes as a patch. Returns whether there are any. */
export async function printFixes(analysis: Analysis, files: readonly string[], scope: FixScope): Promise<boolean> {
  const fixed = await fixFiles(analysis, files, scope);
  for (const change of fixed) {
    const patch = patchOf(change);
    process.stdout.write(process.stdout.isTTY ? patch.split(/\r?\n/).map(painted).join('\n') : patch);
  }
  say(`Would fix ${count(fixed.length, 'file')}.`);
  return fixed.length > 0;
}

function patchOf({ file, before, after }: FixedFile): string {
  // A patch that touches the first line applies only if that line is whole.
  const mark = markOf(readFileSync(file));
  const name = displayPath(file);
  const options = { context: CONTEXT_LINES, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(`a/${name}`, `b/${name}`, mark + before, mark + after, undefined, undefined, options);
}

function painted(line: string): string {
  const text = line.split('\t').map(printable).join('\t');
  if (line.startsWith('+')) return colors.green(text);
  if (line.startsWith('-')) return colors.red(text);
  return line.startsWith('@') ? colors.cyan(text) : text;
}

function say(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}
