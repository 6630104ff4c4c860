// Checks findings and fixes by running generated programs.
// Usage: npm run test:generated -- [--sample N] [--seed N] [--only TEXT] [--show]
import { createHash } from 'node:crypto';
import { parseArgs } from 'node:util';
import { openStage } from './drive.ts';
import { judge } from './judge.ts';
import { allPrograms, nameOf } from './programs.ts';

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
const rank = (program) =>
  createHash('sha256')
    .update(`${values.seed} ${nameOf(program)}`)
    .digest('hex');
const programs = allPrograms()
  .filter((it) => nameOf(it).includes(values.only))
  .map((program) => ({ program, rank: rank(program) }))
  .toSorted((a, b) => a.rank.localeCompare(b.rank))
  .slice(0, Number(values.sample ?? Infinity))
  .map(({ program }) => program);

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
console.log(
  `${results.length - failed} of ${results.length} programs pass. ${count((it) => it.leaks)} leak, ` +
    `${count((it) => it.leaks && it.isFound)} have a finding, and ${count((it) => it.fixes > 0)} a fix.`,
);
process.exit(failed > 0 ? 1 : 0);
