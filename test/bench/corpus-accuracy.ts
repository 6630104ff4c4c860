// Measures how often Tenure is right on the corpus, and how many leaks it finds when releases are deleted.
// Usage: npm run bench:accuracy -- [--seed N] [--deletions N] [--only PROJECT]
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { openAnalysis } from '../../server/src/analysis/analysis.ts';
import type { Analysis } from '../../server/src/analysis/api.ts';
import { listSources, prepareCorpus } from './corpus.ts';
import { deletionsIn, sample, type Deletion } from './deletions.ts';
import { readLabels } from './labels.ts';

const { values: options } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    deletions: { type: 'string', default: '200' },
    only: { type: 'string', default: '' },
  },
});

const projects = prepareCorpus().filter((project) => basename(project).includes(options.only));
const nameOf = (file: string) => file.slice(projects[0]!.lastIndexOf('/') + 1);
const share = (part: number, whole: number) =>
  `${part} of ${whole} (${whole === 0 ? 100 : Math.round((100 * part) / whole)}%)`;

/** A file's findings as `file:line:column rule`, and the verdicts of its resources. */
async function survey(analysis: Analysis, file: string) {
  const report = await analysis.report(file);
  if (report.status === 'skipped') throw new Error(`${file} was skipped: ${report.reason}`);
  const findings = report.findings.map(({ at, rule, severity }) => {
    // The links of a chain such as `a.on(…).on(…)` start together and end apart.
    const { start, end } = analysis.rangeOf(at);
    return { key: `${nameOf(file)}:${start.line + 1}-${end.line + 1} ${rule}`, rule, severity };
  });
  return { findings, resources: report.graph.resources };
}

/** `why` is what Tenure now says of the resources that the deleted line released. */
async function outcomeOf(analysis: Analysis, { file, line, text }: Deletion) {
  const before = await survey(analysis, file);
  const lineOf = ({ at }) => analysis.rangeOf(at).start.line + 1;
  const ended = before.resources.filter(({ releases }) =>
    releases.some((it) => it.at.file === file && lineOf(it) === line),
  );
  // Only code that was correct can be made to leak.
  if (ended.some(({ verdict }) => verdict === 'leaked')) return undefined;
  const released = ended.map(lineOf);
  analysis.setText(file, text);
  const after = await survey(analysis, file);
  const reasons = after.resources
    .filter((it) => released.includes(lineOf(it)))
    .map((it) => `line ${lineOf(it)} is ${it.verdict}: ${it.reason}`);
  analysis.setText(file, undefined);
  const added = after.findings.filter(
    ({ key, severity }) => !before.findings.some((it) => it.key === key && it.severity === severity),
  );
  const outcome = added.some(({ severity }) => severity === 'warning') ? 'found' : added.length > 0 ? 'info' : 'missed';
  return { outcome, why: reasons[0] ?? 'no resource was known to end there' };
}

const candidates = projects.flatMap(listSources).flatMap((file) => deletionsIn(file, readFileSync(file, 'utf8')));
const placeOf = ({ file, line }: Deletion) => `${nameOf(file)}:${line}`;
const deletions = sample(candidates, Number(options.deletions), Number(options.seed), placeOf);

const warnings: { key: string; rule: string }[] = [];
const verdicts: string[] = [];
const outcomes = new Map<string, { outcome: string; why: string }>();
for (const project of projects) {
  const analysis = openAnalysis({ roots: [project] });
  for (const file of await analysis.files()) {
    const surveyed = await survey(analysis, file);
    warnings.push(...surveyed.findings.filter(({ severity }) => severity === 'warning'));
    verdicts.push(...surveyed.resources.map(({ verdict }) => verdict));
  }
  for (const deletion of deletions.filter(({ file }) => file.startsWith(`${project}/`))) {
    const outcome = await outcomeOf(analysis, deletion);
    if (outcome) outcomes.set(placeOf(deletion), outcome);
  }
  await analysis.close();
}

const labels = readLabels('warnings.tsv');
const current = new Set(warnings.map(({ key }) => key));
for (const key of current) if (!labels.has(key)) console.log(`added    ${key}`);
for (const [key, label] of labels) {
  if (!current.has(key) && key.split('/')[0]!.includes(options.only)) console.log(`removed  ${key} (${label})`);
}

const precision = (some: typeof warnings) =>
  share(some.filter(({ key }) => labels.get(key) === 'true').length, some.length);
console.log(`\nTrue warnings, counting one without a label as false: ${precision(warnings)}`);
for (const rule of new Set(warnings.map((warning) => warning.rule).toSorted())) {
  console.log(`  ${rule.padEnd(26)}${precision(warnings.filter((warning) => warning.rule === rule))}`);
}
console.log(
  `Resources with the verdict unknown: ${share(verdicts.filter((it) => it === 'unknown').length, verdicts.length)}\n`,
);

const harmless = readLabels('harmless-deletions.tsv');
const leaks = [...outcomes].filter(([place]) => !harmless.has(`${place} deleted`));
for (const [place, { outcome, why }] of leaks)
  if (outcome !== 'found') console.log(`${outcome.padEnd(9)}${place} ${why}`);
const found = (some: typeof leaks) => share(some.filter(([, { outcome }]) => outcome === 'found').length, some.length);
console.log(
  `\nDeleted releases found by a warning (seed ${options.seed}, ${candidates.length} candidates): ${found([...outcomes])}`,
);
console.log(`Leaving out the deletions that are labelled harmless: ${found(leaks)}`);
