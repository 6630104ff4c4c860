// Set TENURE_SEED and TENURE_PROGRAMS to try other or more programs.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { openBatch } from '../support/fixture-batch.ts';
import { failOn } from '../support/fixture-run.ts';
import { leakingRuns } from './execution.ts';
import { program } from './programs.ts';
import { sourcesOf } from './sources.ts';

const SEED = Number(process.env.TENURE_SEED ?? 1);
const PROGRAMS = Number(process.env.TENURE_PROGRAMS ?? 300);

/** The programs are compiled together and so are not shrunk. The shortest failures stand in for that. */
const FAILURES_SHOWN = 3;

describe(`generated programs (seed ${SEED})`, () => {
  let samples;

  before(() => {
    samples = fc.sample(program, { seed: SEED, numRuns: PROGRAMS }).map((generated, index) => {
      const sources = sourcesOf(generated);
      const files = Object.entries(sources).map(([name, text]) => ({ name, text, firstLine: 1, marks: [] }));
      const fixture = { title: `program ${index}`, origin: '', files, installed: true, typeChecked: true, aliases: [] };
      return { owner: generated.owner, fixture, leaks: leakingRuns(sources) };
    });
  });

  it('include, for each kind of owner, ones that leak and ones that do not', () => {
    for (const owner of ['call', 'class', 'closure']) {
      const owned = samples.filter((sample) => sample.owner === owner);
      const share = owned.filter((sample) => sample.leaks.length > 0).length / owned.length;
      assert.ok(share > 0.25 && share < 0.75, `${share} of the ${owner} programs leak`);
    }
  });

  it('have a finding exactly when a run leaves a listener behind', async () => {
    const batch = await openBatch(samples.map((sample) => sample.fixture));
    const failures: string[] = [];
    try {
      for (const { fixture, leaks } of samples) {
        const said: string[] = [];
        for (const report of (await batch.reportsOf(fixture)).values()) {
          if (report.status === 'skipped') assert.fail(`${fixture.title} was skipped: ${report.reason}`);
          const findings = report.findings.filter((finding) => finding.severity !== 'hint');
          said.push(...findings.map((finding) => `${finding.rule}: ${finding.message}`));
        }
        if (said.length > 0 === leaks.length > 0) continue;
        const problem = leaks.length > 0 ? `leaks unreported with ${leaks[0]}` : `never leaks, but ${said.join('; ')}`;
        const code = fixture.files.map(({ name, text }) => `// ${name}\n${text}`);
        failures.push([`\n${fixture.title} ${problem}`, ...code].join('\n'));
      }
    } finally {
      await batch.close();
    }
    if (failures.length === 0) return;
    const shortest = failures.toSorted((left, right) => left.length - right.length).slice(0, FAILURES_SHOWN);
    failOn([`Tenure is wrong about ${failures.length} of ${PROGRAMS} programs.`, ...shortest]);
  });
});
