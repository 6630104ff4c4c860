// Sets Tenure's fix of a leak beside the one that its maintainers wrote.
import { execFileSync } from 'node:child_process';
import { openAnalysis } from '../../../server/src/analysis/analysis.ts';
import type { Leak } from '../accuracy/data.ts';
import { layOut } from '../accuracy/layout.ts';
import { preferredFix } from './preferred.ts';

/** Undefined where no finding is on the leak's line. */
export async function besideMaintainers(leak: Leak, clone: string): Promise<string | undefined> {
  const { repo, parent, fix, path } = leak;
  const root = await layOut(clone, { repo, commit: parent, mode: 'installed', file: path });
  const analysis = openAnalysis({ roots: [root] });
  try {
    const report = await analysis.report(`${root}/${path}`);
    if (report.status === 'skipped') return undefined;
    const finding = report.findings.find(({ at }) => {
      const { start, end } = analysis.rangeOf(at);
      return [leak.line, ...leak.also].some((line) => start.line < line && line <= end.line + 1);
    });
    if (!finding) return undefined;
    const { diff } = await preferredFix(analysis, root, report.text, finding);
    const theirs = execFileSync('git', ['-C', clone, 'diff', '--no-ext-diff', parent, fix, '--', path]);
    return `${diff}# The maintainers of ${repo}, in ${fix.slice(0, 8)}\n${theirs.toString()}`;
  } finally {
    await analysis.close();
  }
}
