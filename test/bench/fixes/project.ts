// Counts one project's warnings that have a fix, applies them all, and looks for damage.
import { relative } from 'node:path';
import { openAnalysis } from '../../../server/src/analysis/analysis.ts';
import type { Analysis } from '../../../server/src/analysis/api.ts';
import { fixFiles } from '../../../server/src/analysis/fix-files.ts';
import { preferredFix } from './preferred.ts';
import { newTypeErrors } from './type-errors.ts';

async function warningsIn(analysis: Analysis, files: readonly string[]) {
  const reports = await Promise.all(files.map((file) => analysis.report(file)));
  return reports
    .flatMap((it) => (it.status === 'analysed' ? it.findings.map((finding) => ({ finding, text: it.text })) : []))
    .filter(({ finding: { severity } }) => severity === 'warning' || severity === 'error');
}

export async function measureFixes(root: string, note: (fault: string) => void) {
  const analysis = openAnalysis({ roots: [root] });
  try {
    const files = await analysis.files();
    const offers = [];
    for (const { finding, text } of await warningsIn(analysis, files))
      offers.push(await preferredFix(analysis, root, text, finding));
    for (const { grade, place } of offers) if (!grade) note(`no fix: ${place}`);
    const fixed = await fixFiles(analysis, files, { unsafe: true });
    const left = await warningsIn(analysis, files);
    for (const { finding } of left) note(`left: ${relative(root, finding.at.file)} ${finding.message}`);
    const again = await fixFiles(analysis, files, { unsafe: true });
    const errors = await newTypeErrors(root, fixed);
    for (const error of errors) note(`new type error: ${error}`);
    const row = {
      warnings: offers.length,
      'with a fix': offers.filter(({ grade }) => grade).length,
      safe: offers.filter(({ grade }) => grade === 'safe').length,
      'warnings left': left.length,
      'files fixed': fixed.length,
      'new type errors': errors.length,
      'second run': again.length,
    };
    return { row, diffs: offers.map(({ diff }) => diff) };
  } finally {
    await analysis.close();
  }
}
