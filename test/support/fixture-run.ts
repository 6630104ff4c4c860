// Turns cases into mocha tests. The cases that a run selects are compiled as one batch.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { FileReport } from '../../server/src/analysis/api.ts';
import { type Batch, openBatch } from './fixture-batch.ts';
import { differences } from './fixture-marks.ts';
import { CHECKOUT, readSuite, type Case } from './fixture-suite.ts';

/** The first test of a run pays for compiling every case, on a machine that may be busy. */
const ANALYSIS_TIMEOUT_MS = 300_000;

interface Run {
  readonly declared: Map<Mocha.Test, Case>;
  batch?: Promise<Batch>;
}

/** By root suite. In a parallel run each file has its own, and a process runs several files. */
const runs = new WeakMap<Mocha.Suite, Run>();

function runOf(suite: Mocha.Suite): Run {
  if (suite.parent) return runOf(suite.parent);
  if (!runs.has(suite)) {
    runs.set(suite, { declared: new Map() });
    suite.afterAll(async () => (await runs.get(suite).batch)?.close());
  }
  return runs.get(suite);
}

/** Mocha gives tests no view of `--grep`, so it is read again here to keep a narrow run quick. */
function selectedCases({ declared }: Run): Case[] {
  const { values } = parseArgs({ strict: false, options: { grep: { type: 'string', short: 'g' } } });
  const pattern = String(values.grep ?? '');
  // An inverted pattern, or one written as /pattern/flags, gets every case laid out.
  const grep = new RegExp(values.invert || values.i || pattern.startsWith('/') ? '' : pattern);
  return [...declared].filter(([test]) => grep.test(test.fullTitle())).map(([, fixture]) => fixture);
}

/** Declares a test that is given the report of each source file of `fixture`, by the file's name. */
export function itAnalyses(fixture: Case, check: (reports: ReadonlyMap<string, FileReport>) => void): void {
  const test = it(fixture.title, async () => {
    const batch = await (run.batch ??= openBatch(selectedCases(run)));
    check(await batch.reportsOf(fixture));
  }).timeout(ANALYSIS_TIMEOUT_MS);
  const run = runOf(test.parent);
  run.declared.set(test, fixture);
}

/** Fails with the differences alone: a stack through the harness would say nothing about the case. */
export function failOn(found: readonly string[]): void {
  if (found.length === 0) return;
  const error = new Error(found.join('\n'));
  error.stack = `Error: ${error.message}`;
  throw error;
}

export function differencesOf(fixture: Case, reports: ReadonlyMap<string, FileReport>): string[] {
  return fixture.files.flatMap((file) => {
    const report = reports.get(file.name);
    return report ? differences(fixture.origin, file, report) : [];
  });
}

/** Runs every suite in `folder`, which is relative to the checkout. */
export function describeSuites(folder: string): void {
  for (const name of readdirSync(new URL(folder, CHECKOUT)).sort()) {
    if (!name.endsWith('.md') || name === 'README.md') continue;
    describe(`${folder.replace('test/', '')}/${name.slice(0, -'.md'.length)}`, () => {
      for (const fixture of readSuite(`${folder}/${name}`)) {
        itAnalyses(fixture, (reports) => failOn(differencesOf(fixture, reports)));
      }
    });
  }
}
