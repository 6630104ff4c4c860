import type { Analysis, FixScope } from './api.ts';
import { applyEdits } from './edits.ts';

/** A new teardown makes work for the owner's owner, in another file. Chains of owners are not longer than this. */
const MAX_PASSES = 10;

export interface FixedFile {
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

export interface FixFilesOptions extends FixScope {
  /** Told of each change as it is made. A file whose change it refuses is left alone from then on. */
  readonly accept?: (change: FixedFile) => boolean;
  /** Told of each file of the first pass, which is most of the work. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Fixes files, as unsaved text, until nothing changes. Each sees the fixes to those before it. */
export async function fixFiles(
  analysis: Analysis,
  files: readonly string[],
  { accept = () => true, onProgress, ...scope }: FixFilesOptions,
): Promise<FixedFile[]> {
  const fixed = new Map<string, FixedFile>();
  const refused = new Set<string>();
  // What each file reported when it last had nothing to fix.
  const settled = new Map<string, string>();
  for (let pass = 0, hasChanged = true; hasChanged && pass < MAX_PASSES; pass++) {
    hasChanged = false;
    for (const [done, file] of files.filter((each) => !refused.has(each)).entries()) {
      const report = await analysis.report(file);
      if (pass === 0) onProgress?.(done + 1, files.length);
      if (report.status === 'skipped' || report.findings.length === 0) continue;
      const messages = report.findings.map(({ severity, message }) => `${severity} ${message}`).join('\n');
      if (settled.get(file) === messages) continue;
      const after = applyEdits(report.text, await analysis.fixAll(file, scope));
      if (after === report.text) {
        settled.set(file, messages);
      } else if (accept({ file, before: report.text, after })) {
        fixed.set(file, { file, before: fixed.get(file)?.before ?? report.text, after });
        analysis.setText(file, after);
        hasChanged = true;
      } else {
        refused.add(file);
      }
    }
  }
  return files.flatMap((file) => fixed.get(file) ?? []);
}
