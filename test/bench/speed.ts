// Measures Tenure beside the peers and the type checker, in one run.
// Usage: npm run bench -- [--runs N] [--only PROJECT] [--edits N] [cold] [scale] [editor]
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { listSources, prepareCorpus } from './corpus.ts';
import { copyOf, measureEdits, measureHovers, measureStarts } from './editor.ts';
import { randomFrom } from './edits.ts';
import { measure, median, type Cost } from './measure.ts';
import { preparePeers } from './peers.ts';
import { layOutSizes } from './scale.ts';
import { afterEditOfBody, emptyStore } from './store.ts';

const SEED = 20_240_229;

const { values: options, positionals } = parseArgs({
  options: {
    runs: { type: 'string', default: '3' },
    only: { type: 'string', default: '' },
    edits: { type: 'string', default: '2000' },
  },
  allowPositionals: true,
});
const wants = (part: string) => positionals.length === 0 || positionals.includes(part);
const pathOf = (relative: string) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const CHECK = [pathOf('dist/cli.js'), 'check', '--format', 'json'];
const TSC = [pathOf('node_modules/typescript/bin/tsc'), '--noEmit'];

const rounded = (amount: number, digits = 1) => Number(amount.toFixed(digits));
const linesOf = (project: string) =>
  listSources(project).reduce((sum, file) => sum + readFileSync(file, 'utf8').split('\n').length, 0);

/** With nothing stored, and with the cost of storing. */
function coldCheck(project: string): Promise<Cost> {
  emptyStore();
  return measure(CHECK, project);
}

/** The median of each command. They take turns, so that a slow spell of the machine falls on all alike. */
async function race(...commands: (() => Promise<Cost>)[]): Promise<Cost[]> {
  const costs = commands.map((): Cost[] => []);
  for (let run = 0; run < Number(options.runs); run++) {
    for (const [position, command] of commands.entries()) costs[position].push(await command());
  }
  return costs.map(median);
}

async function cold(projects: readonly string[]) {
  const eslint = preparePeers();
  const rows = {};
  const ratios = { cold: [], 'nothing changed': [], 'one body changed': [] };
  for (const project of projects) {
    const [copy, random] = [copyOf(project), randomFrom(SEED)];
    const [tenure, again, edited, peers, tsc] = await race(
      () => coldCheck(copy),
      () => measure(CHECK, copy),
      () => afterEditOfBody(copy, random, () => measure(CHECK, copy)),
      () => measure(eslint, project),
      () => measure(TSC, project, [0, 1, 2]),
    );
    for (const [index, list] of Object.values(ratios).entries())
      list.push(peers.seconds / [tenure, again, edited][index].seconds);
    rows[basename(project)] = {
      lines: linesOf(project),
      'cold s': rounded(tenure.seconds, 2),
      'unchanged s': rounded(again.seconds, 2),
      'one body s': rounded(edited.seconds, 2),
      'peers s': rounded(peers.seconds),
      'tsc s': rounded(tsc.seconds),
      'Tenure MB': Math.round(tenure.megabytes),
      'peers MB': Math.round(peers.megabytes),
    };
  }
  console.table(rows);
  for (const [name, list] of Object.entries(ratios)) {
    const mean = list.reduce((product, ratio) => product * ratio) ** (1 / list.length);
    console.log(
      `Times faster than the peers, ${name}: ${rounded(mean)} (geometric mean), ${rounded(Math.min(...list))} at least.`,
    );
  }
}

async function scale(project: string) {
  const rows = {};
  for (const { shape, small, large } of layOutSizes(project)) {
    const [once, tenfold] = await race(
      () => coldCheck(small),
      () => coldCheck(large),
    );
    rows[`Ten times ${shape}`] = {
      lines: linesOf(large),
      s: rounded(tenfold.seconds),
      'times the time': rounded(tenfold.seconds / once.seconds),
      'MB, sum of peaks': Math.round(tenfold.megabytes),
      'MB at one time': Math.round(tenfold.together),
      'times the memory': rounded(tenfold.megabytes / once.megabytes),
    };
  }
  console.table(rows);
}

async function editor(project: string) {
  const copy = copyOf(project);
  const [{ seconds }] = await race(() => coldCheck(copy));
  const starts = await measureStarts(copy);
  const hovers = await measureHovers(copy);
  const { latencies, memory, files } = await measureEdits(copy, Number(options.edits));
  const all = {
    'edit to diagnostics': [...latencies.body, ...latencies.member],
    'edit inside a body': latencies.body,
    'edit that adds a member': latencies.member,
    ...starts,
    ...hovers,
  };
  const rows = Object.entries(all).map(([name, times]) => {
    const percentile = (share: number) => times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1];
    const row = {
      samples: times.length,
      'median ms': Math.round(percentile(0.5)),
      'p95 ms': Math.round(percentile(0.95)),
      'most ms': Math.round(percentile(1)),
      'p95 of cold': `1/${rounded((1000 * seconds) / percentile(0.95))}`,
    };
    return [name, row];
  });
  console.log(`${basename(project)}: a cold check takes ${rounded(seconds, 2)} s. The edits are in ${files} files.`);
  console.table(Object.fromEntries(rows));
  const megabytes = memory.map(({ edits, server, compiler }) => [
    `after ${edits} edits`,
    { 'server MB': Math.round(server), 'compiler MB': Math.round(compiler), both: Math.round(server + compiler) },
  ]);
  console.table(Object.fromEntries(megabytes));
}

const projects = prepareCorpus().filter((project) => basename(project).includes(options.only));
if (projects.length === 0) throw new Error(`No project of the corpus has "${options.only}" in its name.`);
const largest = projects.reduce((a, b) => (linesOf(b) > linesOf(a) ? b : a));
if (wants('cold')) await cold(projects);
if (wants('scale')) await scale(largest);
if (wants('editor')) await editor(largest);
