// Measures the fixes on the corpus or on the tuning applications, as unsaved text: no file of them is written.
// Usage: npm run bench:fixes -- [--repos FOLDER [--maintainers]] [--diffs FOLDER] [PROJECT...]
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { findClone } from './accuracy/clone.ts';
import { readData } from './accuracy/data.ts';
import { layOut } from './accuracy/layout.ts';
import { prepareCorpus } from './corpus.ts';
import { besideMaintainers } from './fixes/maintainers.ts';
import { measureFixes } from './fixes/project.ts';

const WANTED_SHARE = 0.85;

const { values, positionals } = parseArgs({
  options: { repos: { type: 'string' }, maintainers: { type: 'boolean' }, diffs: { type: 'string' } },
  allowPositionals: true,
});
const isChosen = (name: string) => positionals.length === 0 || positionals.includes(name);
const tuning = readData().filter(({ side }) => side === 'tuning');

function cloneOf(repo: string): string {
  const clone = findClone(values.repos ?? '.', repo);
  if (!clone) throw new Error(`${repo} is not in the folder that --repos names.`);
  return clone;
}

function writeDiffs(name: string, diffs: readonly string[]): void {
  if (!values.diffs) return;
  mkdirSync(values.diffs, { recursive: true });
  writeFileSync(join(values.diffs, `${name}.diff`), diffs.join('\n'));
}

async function* projects(): AsyncGenerator<[name: string, root: string]> {
  if (!values.repos) {
    for (const root of prepareCorpus()) if (isChosen(basename(root))) yield [basename(root), root];
    return;
  }
  for (const { app, repo, commit } of tuning.flatMap(({ application }) => application ?? [])) {
    if (isChosen(app)) yield [app, await layOut(cloneOf(repo), { repo, commit, mode: 'installed' })];
  }
}

async function compare(): Promise<void> {
  const pairs: string[] = [];
  for (const leak of tuning.flatMap(({ leaks }) => leaks).filter(({ repo, hygiene }) => !hygiene && isChosen(repo))) {
    const pair = await besideMaintainers(leak, cloneOf(leak.repo));
    if (pair) pairs.push(pair);
  }
  writeDiffs('maintainers', pairs);
  console.log(`${pairs.length} fixed leaks have a finding.`);
}

async function measure(): Promise<void> {
  const rows: Record<string, Record<string, number>> = {};
  const total: Record<string, number> = {};
  for await (const [name, root] of projects()) {
    const { row, diffs } = await measureFixes(root, (fault) => console.error(`${name}: ${fault}`));
    writeDiffs(name, diffs);
    rows[name] = row;
    for (const [column, amount] of Object.entries(row)) total[column] = (total[column] ?? 0) + amount;
  }
  console.table({ ...rows, total });
  const share = total['with a fix'] / total.warnings;
  console.log(`${(share * 100).toFixed(1)}% of warnings have a fix (wanted: ${WANTED_SHARE * 100}%).`);
  if (!(share >= WANTED_SHARE) || total['new type errors'] > 0 || total['second run'] > 0) process.exitCode = 1;
}

await (values.maintainers ? compare() : measure());
