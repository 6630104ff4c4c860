// What Tenure would write for one finding, as a reviewer sees it.
import { relative } from 'node:path';
import { createPatch } from 'diff';
import type { Analysis } from '../../../server/src/analysis/api.ts';
import { applyEdits } from '../../../server/src/analysis/edits.ts';
import type { Finding } from '../../../server/src/rules/finding.ts';

export async function preferredFix(analysis: Analysis, root: string, text: string, finding: Finding) {
  const path = relative(root, finding.at.file);
  const place = `${path}:${analysis.rangeOf(finding.at).start.line + 1} ${finding.rule}`;
  const fix = (await analysis.fixes(finding)).find(({ preferred }) => preferred);
  const patch = fix && createPatch(path, text, applyEdits(text, fix.edits)).replace(/^[^]*?(?=^@@)/m, '');
  const written = fix ? `# ${fix.title} (${fix.grade})\n${patch}` : '# No fix\n';
  return { place, grade: fix?.grade, diff: `### ${place}\n# ${finding.message}\n${written}` };
}
