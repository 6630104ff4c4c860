// Measures a build on leaks that public projects fixed, and on labelled applications.
// Usage: npm run bench:accuracy -- --repos DIR [--help]
import { writeFileSync } from 'node:fs';
import { checkerOf } from './checker.ts';
import { readData, readJsonLines, toJsonLines } from './data.ts';
import { MODES } from './layout.ts';
import { readOptions } from './options.ts';
import { entriesOf, merged, RECORDED, type Entry } from './recorded.ts';
import { reportOf } from './report.ts';
import { failuresOf, measure, type Results } from './results.ts';
import { select } from './selection.ts';
import { unlabelledIn } from './unlabelled.ts';

const options = readOptions();
const cases = select(readData(options.data), options);
if (cases.leaks.length + cases.applications.length === 0) {
  console.error('No case matches these options.');
  process.exit(2);
}

const recorded = readJsonLines<Entry>(RECORDED);
const check = checkerOf(options.cli, options.repos, options.jobs);
const results: Results[] = [];
console.log('Each share is followed by its 95% interval.\n');
for (const mode of options.mode ? [options.mode] : MODES) {
  for (const side of await measure(cases, mode, check, options.jobs)) {
    console.log(reportOf(side, recorded, options));
    results.push(side);
  }
}

if (options.unlabelled) {
  const rows = unlabelledIn(results);
  writeFileSync(options.unlabelled, toJsonLines(rows));
  console.log(`Findings without a label, written to ${options.unlabelled}: ${rows.length}`);
}
if (options.record) writeFileSync(RECORDED, toJsonLines(merged(recorded, results.flatMap(entriesOf))));
if (results.flatMap(failuresOf).length > 0) {
  console.error('Some cases could not be checked, and count as not found. Another run tries only those again.');
  process.exitCode = 1;
}
