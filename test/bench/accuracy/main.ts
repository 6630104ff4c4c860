import { writeFileSync } from 'node:fs';
import { checkerOf } from './checker.ts';
import { readData, toJsonLines } from './data.ts';
import { MODES } from './layout.ts';
import { readOptions } from './options.ts';
import { failuresOf, measure, type Results } from './results.ts';
import { select } from './selection.ts';
import { unlabelledIn } from './unlabelled.ts';

const options = readOptions();
const cases = select(readData(options.data), options);
const check = checkerOf(options.cli, options.repos);
const results: Results[] = [];
for (const mode of options.mode ? [options.mode] : MODES)
  results.push(...(await measure(cases, mode, check, options.jobs)));
for (const it of results)
  for (const failure of failuresOf(it))
    console.error(it.side === 'tuning' ? failure : 'A sealed case could not be checked.');
if (options.unlabelled) {
  const rows = unlabelledIn(results);
  writeFileSync(options.unlabelled, toJsonLines(rows));
  console.log(
    `${rows.length} findings without a label, of ${cases.applications.length} applications, are in ${options.unlabelled}`,
  );
}
