// Measures the fixes on the corpus, as unsaved text: no file of it is written.
// Usage: npm run bench:fixes -- [--diffs FOLDER] [PROJECT...]
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { createPatch } from 'diff';
import { API } from 'typescript/async';
import { openAnalysis } from '../../server/src/analysis/analysis.ts';
import type { Analysis } from '../../server/src/analysis/api.ts';
import { type FixedFile, fixFiles } from '../../server/src/analysis/fix-files.ts';
import { prepareCorpus } from './corpus.ts';

const WANTED_SHARE = 0.85;

const { values, positionals } = parseArgs({ options: { diffs: { type: 'string' } }, allowPositionals: true });

async function warningsIn(analysis: Analysis, files: readonly string[]) {
  const reports = await Promise.all(files.map((file) => analysis.report(file)));
  return reports
    .flatMap((report) => (report.status === 'analysed' ? report.findings : []))
    .filter(({ severity }) => severity === 'warning' || severity === 'error');
}

/** The corpus lacks some typings, so it has errors to begin with. A new one is one more of its words in its file. */
async function newTypeErrors(project: string, fixed: readonly FixedFile[]): Promise<string[]> {
  if (fixed.length === 0) return [];
  const api = new API({ cwd: project });
  const errorsOf = async (snapshot) => {
    const [{ program }] = snapshot.getProjects();
    const errors = [...(await program.getSyntacticDiagnostics()), ...(await program.getSemanticDiagnostics())];
    return errors.map(({ fileName, text }) => `${relative(project, fileName)}: ${text}`);
  };
  try {
    const snapshot = await api.createSnapshot({ openProjects: [`${project}/tsconfig.json`] });
    const known = await errorsOf(snapshot);
    const updated = await snapshot.update({
      fileSystem: { kind: 'layer', files: Object.fromEntries(fixed.map(({ file, after }) => [file, after])) },
      fileNotifications: { changed: fixed.map(({ file }) => file) },
      ensurePrograms: true,
    });
    const [{ file, after }] = fixed;
    if ((await updated.getProjects()[0].program.getSourceFile(file))?.text !== after) {
      throw new Error(`The compiler does not see the fixed text of ${file}`);
    }
    return (await errorsOf(updated)).filter(
      (error) => !known.includes(error) || !known.splice(known.indexOf(error), 1),
    );
  } finally {
    await api.close();
  }
}

async function measure(project: string) {
  const name = basename(project);
  const analysis = openAnalysis({ roots: [project] });
  try {
    const files = await analysis.files();
    const warnings = await warningsIn(analysis, files);
    const grades: (string | undefined)[] = [];
    for (const warning of warnings) {
      const grade = (await analysis.fixes(warning)).find(({ preferred }) => preferred)?.grade;
      grades.push(grade);
      const place = `${relative(project, warning.at.file)}:${analysis.rangeOf(warning.at).start.line + 1}`;
      if (!grade) console.error(`no fix: ${name}/${place} ${warning.rule}`);
    }
    const fixed = await fixFiles(analysis, files, { unsafe: true, info: true });
    const left = await warningsIn(analysis, files);
    for (const { at, message } of left) console.error(`left: ${name}/${relative(project, at.file)} ${message}`);
    const again = await fixFiles(analysis, files, { unsafe: true, info: true });
    const errors = await newTypeErrors(project, fixed);
    for (const error of errors) console.error(`new type error: ${name}/${error}`);
    if (values.diffs) {
      mkdirSync(values.diffs, { recursive: true });
      const patches = fixed.map(({ file, before, after }) => createPatch(relative(project, file), before, after));
      writeFileSync(join(values.diffs, `${name}.diff`), patches.join(''));
    }
    return {
      warnings: warnings.length,
      'with a fix': grades.filter(Boolean).length,
      safe: grades.filter((grade) => grade === 'safe').length,
      'warnings left': left.length,
      'files fixed': fixed.length,
      'new type errors': errors.length,
      'second run': again.length,
    };
  } finally {
    await analysis.close();
  }
}

const rows: Record<string, Record<string, number>> = {};
const total: Record<string, number> = {};
for (const project of prepareCorpus()) {
  if (positionals.length > 0 && !positionals.includes(basename(project))) continue;
  const row = (rows[basename(project)] = await measure(project));
  for (const [column, amount] of Object.entries(row)) total[column] = (total[column] ?? 0) + amount;
}
console.table({ ...rows, total });
const share = total['with a fix'] / total.warnings;
console.log(`${(share * 100).toFixed(1)}% of warnings have a fix (wanted: ${WANTED_SHARE * 100}%).`);
if (!(share >= WANTED_SHARE) || total['new type errors'] > 0 || total['second run'] > 0) process.exitCode = 1;
