// Checks findings and fixes by running generated programs.
// Usage: npm run test:generated -- [--sample N] [--seed N] [--only TEXT] [--show]
import { createHash } from 'node:crypto';
import { parseArgs } from 'node:util';
import { FIXER_NAMES } from '../../../server/src/fixes/fixes.ts';
import { openStage } from './drive.ts';
import { judge } from './judge.ts';
import { mistakenPrograms } from './mistakes.ts';
import { placedPrograms } from './programs.ts';

/** Programs that share one project. */
const BATCH = 100;

const { values } = parseArgs({
  options: {
    sample: { type: 'string' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
    show: { type: 'boolean' },
  },
});
const rank = (program) => createHash('sha256').update(`${values.seed} ${program.name}`).digest('hex');
const isChosen = ({ name }) => name.includes(values.only);
const sampled = placedPrograms()
  .filter(isChosen)
  .map((program) => ({ program, rank: rank(program) }))
  .toSorted((a, b) => a.rank.localeCompare(b.rank))
  .slice(0, Number(values.sample ?? Infinity))
  .map(({ program }) => program);
const programs = [...mistakenPrograms().filter(isChosen), ...sampled];

const stage = await openStage();
const results = [];
for (let start = 0; start < programs.length; start += BATCH)
  results.push(...(await judge(stage, programs.slice(start, start + BATCH))));
await stage.close();

for (const { name, faults } of results) {
  for (const { fault, text } of faults) console.log(`${name}: ${fault}${values.show ? `\n${text}` : ''}`);
}
const count = (is) => results.filter(is).length;
const failed = count(({ faults }) => faults.length > 0);
const untried = values.only ? [] : [...FIXER_NAMES].filter((name) => count((it) => it.fixers.includes(name)) === 0);
if (untried.length > 0) console.log(`No program has a fix from: ${untried.join(', ')}.`);
console.log(
  `${results.length - failed} of ${results.length} programs pass. ${count((it) => it.isFaulty)} have a fault, ` +
    `${count((it) => it.isFaulty && it.isFound)} a finding, and ${count((it) => it.fixers.length > 0)} a fix.`,
);
process.exit(failed + untried.length > 0 ? 1 : 0);
