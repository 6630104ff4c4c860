import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tenure } from '../support/built-cli.ts';
import { HARMLESS_TOAST, LEAKY_PANEL, scratchProject, STRICT, writeFiles } from '../support/scratch-project.ts';

const TOAST = { 'toast.ts': HARMLESS_TOAST };
const configured = (settings: object) => scratchProject({ ...TOAST, 'tenure.config.json': JSON.stringify(settings) });
const check = (project: string, ...args: string[]) => tenure(project, ['check', ...args]);
const report = (project: string, ...args: string[]) => JSON.parse(check(project, '--format', 'json', ...args).stdout);
const severities = (project: string, ...args: string[]) => report(project, ...args).findings.map((it) => it.severity);

describe('tenure check: info findings', () => {
  const project = scratchProject(TOAST);

  it('are one count in the text, and do not fail the run', () => {
    const stdout = 'Checked 1 file: 1 note. --show-info lists every note.\n';
    assert.deepEqual(check(project), { status: 0, stdout, stderr: '' });
  });

  it('are listed with --show-info', () => {
    const { status, stdout } = check(project, '--show-info');
    assert.match(stdout, /^toast\.ts:5:\d+ info leaked-timer\n.*\nChecked 1 file: 1 note\.\n$/s);
    assert.equal(status, 0);
  });

  it('are always in JSON and SARIF', () => {
    assert.deepEqual(severities(project), ['info']);
    const { results } = JSON.parse(check(project, '--format', 'sarif').stdout).runs[0];
    assert.deepEqual(
      results.map(({ level }) => level),
      ['note'],
    );
  });

  it('are listed where the user set that severity', () => {
    assert.match(check(configured({ rules: { 'leaked-timer': 'info' } })).stdout, /^toast\.ts:5:\d+ info/);
  });

  it('are listed where --rule names a rule that has no others', () => {
    const folder = scratchProject({
      'a.ts':
        'const all = new Set<Tab>();\nexport class Tab {\n  constructor() { all.add(this); }\n  dispose() {}\n}\n',
    });
    assert.match(check(folder, '--rule', 'unbounded-registry').stdout, /^a\.ts:3:\d+ \w+ unbounded-registry/);
    assert.match(check(folder, '--rule', 'unbounded-registry', '--diff', '--unsafe-fixes').stdout, /all\.delete/);
  });
});

describe('tenure check: strict', () => {
  it('makes them warnings, by the flag or the configuration', () => {
    for (const { status, stdout } of [check(configured({}), '--strict'), check(configured({ strict: true }))]) {
      assert.match(stdout, /^toast\.ts:5:\d+ warning leaked-timer/);
      assert.equal(status, 1);
    }
  });

  it('takes a flag over the configuration, and the nearest configuration over others', () => {
    const project = scratchProject({ ...STRICT, ...TOAST, 'z/tenure.config.json': '{}', 'z/a.ts': HARMLESS_TOAST });
    assert.deepEqual(severities(project), ['warning', 'info']);
    assert.deepEqual(severities(project, '--no-strict'), ['info', 'info']);
    assert.deepEqual(severities(configured({ strict: false }), '--strict'), ['warning']);
  });

  it("gives way to a rule's own severity", () => {
    assert.deepEqual(severities(configured({ rules: { 'leaked-timer': 'info' } }), '--strict'), ['info']);
    assert.deepEqual(severities(configured({ strict: true, rules: { 'leaked-timer': 'off' } })), []);
  });

  it('must be true or false', () => {
    const stderr = 'tenure.config.json:1: `strict` must be true or false, not "yes".\n';
    assert.deepEqual(check(configured({ strict: 'yes' })), { status: 2, stdout: '', stderr });
  });
});

describe('tenure check: fixing and tiers', () => {
  it('fixes the warnings, and leaves an info finding in the same file', () => {
    const project = scratchProject({ 'a.ts': LEAKY_PANEL + HARMLESS_TOAST });
    assert.equal(check(project, '--fix').status, 0);
    const text = readFileSync(join(project, 'a.ts'), 'utf8');
    assert.ok(text.includes('removeEventListener') && text.endsWith(HARMLESS_TOAST), text);
  });

  it('takes info findings only with --fix-info or strict', () => {
    const project = scratchProject(TOAST);
    assert.deepEqual(check(project, '--diff'), { status: 0, stdout: '', stderr: 'Would fix 0 files.\n' });
    assert.match(check(project, '--diff', '--strict').stdout, /clearTimeout/);
    assert.equal(check(project, '--fix-info').stderr, 'tenure: --fix-info needs --fix or --diff\n');
    assert.equal(check(project, '--fix', '--fix-info').stdout, 'Checked 1 file: no findings.\n');
  });
});

describe('tenure check: a finding whose severity and wording change', () => {
  const renamed = (text: string) => text.replace('dispose', 'destroy');

  it('stays in the baseline', () => {
    const project = scratchProject(TOAST);
    const [before] = report(project).findings;
    check(project, '--write-baseline');
    writeFiles(project, { ...STRICT, 'toast.ts': renamed(HARMLESS_TOAST) });
    const [after] = report(project, '--no-baseline').findings;
    assert.ok(after.message !== before.message && after.severity !== before.severity);
    const { findings, baseline } = report(project);
    assert.deepEqual({ findings, baseline }, { findings: [], baseline: { accepted: 1, gone: 0 } });
  });

  it('stays suppressed', () => {
    const text = HARMLESS_TOAST.replace('100);', '100); // tenure-ignore leaked-timer: harmless');
    const project = scratchProject({ 'a.ts': text, 'b.ts': renamed(text) });
    assert.deepEqual([severities(project), severities(project, '--strict')], [[], []]);
  });
});
