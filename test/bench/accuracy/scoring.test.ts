import assert from 'node:assert/strict';
import { awaitingLabels, judgeApplication } from './applications.ts';
import type { Check, Finding } from './checker.ts';
import type { Application, Label, Leak } from './data.ts';
import { judgeLeak } from './leaks.ts';
import { entriesOf, merged } from './recorded.ts';
import { reportOf } from './report.ts';
import { measure } from './results.ts';
import { select } from './selection.ts';
import { sideOf } from './split.ts';
import { formatShare } from './tables.ts';

const names = Array.from({ length: 20 }, (_, index) => `owner/secret${index}`);
const SEALED = names.find((name) => sideOf(name) === 'sealed')!;
const TUNING = names.find((name) => sideOf(name) === 'tuning')!;

const finding = (line: number, rest: Partial<Finding> = {}): Finding => ({
  file: 'secret.ts',
  line,
  endLine: line,
  rule: 'leaked-timer',
  severity: 'warning',
  message: 'secret',
  related: [],
  ...rest,
});
const label = (line: number, rule: string, given: Label['label']) =>
  ({ file: 'secret.ts', line, rule, severity: 'warning', label: given }) as Label;
const leakIn = (repo: string) =>
  ({
    repo,
    parent: 'before',
    fix: 'after',
    path: 'secret.ts',
    line: 10,
    also: [200],
    kind: 'timer',
  }) as unknown as Leak;
const applicationIn = (repo: string, labels: Label[] = []): Application => ({
  app: 'secret',
  repo,
  commit: 'before',
  stack: '',
  labels,
  missed: [],
});
const finds =
  (before: Finding[], after: Finding[] = []): Check =>
  async ({ commit }) =>
    commit === 'before' ? before : after;
const measured = async (repo: string, check: Check) =>
  (await measure({ leaks: [leakIn(repo)], applications: [applicationIn(repo)] }, 'bare', check, 1))[0]!;

describe('scoring in the accuracy benchmark', () => {
  const related = [{ file: 'secret.ts', line: 10, message: '' }];
  const verdicts: [title: string, verdict: string, before: Finding[], after?: Finding[]][] = [
    ['a warning that the fix clears', 'caught', [finding(10)]],
    ['a warning on one of its other lines', 'caught', [finding(200)]],
    ['a warning that is related to its line', 'caught', [finding(3, { related })]],
    ['a warning that the fix lowers to info', 'caught', [finding(10)], [finding(10, { severity: 'info' })]],
    ['info that the fix clears', 'noted', [finding(10, { severity: 'info' })]],
    ['a warning that stays', 'not cleared', [finding(10)], [finding(12)]],
    ['a warning too wide to point at it', 'missed', [finding(1, { endLine: 100 })]],
  ];
  for (const [title, verdict, before, after] of verdicts) {
    it(`gives "${verdict}" for ${title}`, async () => {
      assert.equal((await judgeLeak(leakIn(TUNING), 'bare', finds(before, after))).verdict, verdict);
    });
  }

  it('matches a label by its place, and prefers that of the same rule', async () => {
    const labels = [label(1, 'other', 'wrong'), label(1, 'leaked-timer', 'real'), label(2, 'other', 'harmless')];
    const judged = await judgeApplication(
      applicationIn(TUNING, labels),
      'bare',
      finds([1, 2, 3].map((it) => finding(it))),
    );
    assert.deepEqual(
      judged.findings.map((it) => it.label),
      ['real', 'harmless', 'unlabelled'],
    );
  });

  it('asks for labels on the same six info findings until they have them', async () => {
    const check = finds(Array.from({ length: 20 }, (_, line) => finding(line + 1, { severity: 'info' })));
    const first = awaitingLabels(await judgeApplication(applicationIn(TUNING), 'bare', check));
    assert.equal(first.length, 6);
    const labels = first.slice(1).map(({ line, rule }) => label(line, rule, 'real'));
    assert.deepEqual(awaitingLabels(await judgeApplication(applicationIn(TUNING, labels), 'bare', check)), [first[0]]);
  });

  it("gives Wilson's interval", () => {
    assert.deepEqual(
      [formatShare([38, 84]), formatShare([0, 10]), formatShare([0, 0])],
      ['38/84 45% (35-56)', '0/10 0% (0-28)', '-'],
    );
  });

  it('says what changed on the tuning side', async () => {
    const recorded = entriesOf(await measured(TUNING, finds([finding(10)])));
    const report = reportOf(await measured(TUNING, finds([finding(11)])), recorded, {});
    assert.match(report, /caught -> missed: .*\n.*new warning .*:11 .*\n.*warning gone .*:10 /);
  });

  it('keeps what was recorded of the other side', async () => {
    const [sealed, tuning] = await Promise.all([SEALED, TUNING].map((repo) => measured(repo, finds([]))));
    assert.equal(merged([sealed!, tuning!].flatMap(entriesOf), entriesOf(tuning!)).length, 4);
  });

  it('names nothing of the sealed side, also when a check fails', async () => {
    const fails: Check = async () => ({ failure: 'no report', reason: 'secret' });
    for (const check of [finds([finding(10)]), finds([]), fails]) {
      const results = await measured(SEALED, check);
      const entries = entriesOf(results);
      assert.doesNotMatch(reportOf(results, entries, { list: true }) + JSON.stringify(entries), /secret/);
    }
  });

  it('gives no figures for chosen sealed cases', async () => {
    const folders = [{ side: 'sealed' as const, name: '', leaks: [leakIn(SEALED)], application: undefined }];
    assert.deepEqual(select(folders, { only: ['secret'], seed: 1 }).leaks, []);
    assert.doesNotMatch(reportOf(await measured(SEALED, finds([finding(10)])), [], { only: ['secret'] }), /%/);
  });
});
