import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { CLI, PACKAGE_FOLDER, tenure } from '../support/built-cli.ts';
import { LEAKY_PANEL, scratchFolder, scratchProject, TIDY_PANEL } from '../support/scratch-project.ts';

function checkJson(cwd: string, ...paths: string[]) {
  const { stdout, stderr } = tenure(cwd, ['check', '--format', 'json', ...paths]);
  assert.equal(stderr, '');
  return JSON.parse(stdout);
}

const filesOf = (result) => result.findings.map(({ file }) => file);

describe('tenure check', () => {
  const project = scratchProject({ 'src/leaky.ts': LEAKY_PANEL, 'src/tidy.ts': TIDY_PANEL });

  it('prints a finding with its code frame and story, and exits with 1', () => {
    const { status, stdout, stderr } = tenure(project, ['check']);
    const lines = stdout.split('\n');
    assert.equal(lines[0], 'src/leaky.ts:3:5 warning leaked-listener');
    assert.match(lines[1], /`resize`.*`window`/);
    assert.equal(lines[2], "  3 |     window.addEventListener('resize', () => this.layout());");
    assert.equal(lines[3], `    |            ${'^'.repeat(25)}`);
    assert.match(stdout, /^ {2}src\/leaky\.ts:6:3 .*dispose/m);
    assert.equal(lines.at(-2), 'Checked 2 files: 1 warning.');
    assert.deepEqual({ status, stderr }, { status: 1, stderr: '' });
  });

  it('exits with 0 on clean code, and with --exit-zero', () => {
    const clean = { status: 0, stdout: 'Checked 1 file: no findings.\n', stderr: '' };
    assert.deepEqual(tenure(project, ['check', 'src/tidy.ts']), clean);
    assert.equal(tenure(project, ['check', '--exit-zero']).status, 0);
  });

  it('does not fail on a finding below a warning', () => {
    const config = '{ "rules": { "leaked-listener": "info" } }';
    const { status, stdout } = tenure(scratchProject({ 'a.ts': LEAKY_PANEL, 'tenure.config.json': config }), ['check']);
    assert.match(stdout, /^a\.ts:3:5 info leaked-listener/);
    assert.equal(status, 0);
  });

  it('prints JSON in the documented form', () => {
    const { findings, ...rest } = checkJson(project);
    assert.deepEqual(rest, { version: 1, analysedFiles: 2, skipped: [] });
    const [{ message, related, ...finding }] = findings;
    const place = { file: 'src/leaky.ts', line: 3, column: 5, endLine: 3, endColumn: 59 };
    const underline = { line: 3, column: 12, endLine: 3, endColumn: 37 };
    assert.deepEqual(finding, { rule: 'leaked-listener', severity: 'warning', ...place, underline });
    assert.match(message, /`Panel\.dispose\(\)`/);
    assert.deepEqual(Object.keys(related[0]), ['file', 'line', 'column', 'message']);
  });

  it('reads the whole project, and reports only on the paths, from any folder', () => {
    const folder = scratchProject({
      'lib/listen.ts': `export function listen(listener: () => void): () => void {
        window.addEventListener('resize', listener);
        return () => window.removeEventListener('resize', listener);
      }`,
      'lib/other.ts': LEAKY_PANEL,
      'src/panel.ts': `import { listen } from '../lib/listen';\n${LEAKY_PANEL.replace("window.addEventListener('resize', ", 'listen(')}`,
    });
    assert.deepEqual(filesOf(checkJson(folder, 'src', 'src/panel.ts')), ['src/panel.ts']);
    assert.deepEqual(filesOf(checkJson(join(folder, 'src'))), ['panel.ts']);
    assert.deepEqual(filesOf(checkJson(join(folder, 'lib'), '../src')), ['../src/panel.ts']);
    assert.equal(checkJson(scratchFolder(), join(folder, 'src')).findings.length, 1);
  });

  it('checks a loose JavaScript file, also through a link to its folder', () => {
    const folder = scratchFolder({ 'my app #1/a.js': LEAKY_PANEL.replaceAll(': void', '') });
    symlinkSync(join(folder, 'my app #1'), join(folder, 'link'), 'junction');
    assert.deepEqual(filesOf(checkJson(folder, 'link/a.js')), ['my app #1/a.js']);
  });

  it('lists what it cannot analyse with the reason, and goes on', () => {
    const folder = scratchProject({ 'video.ts': 'G@\0\x10\0\0'.repeat(100), 'leaky.ts': LEAKY_PANEL, 'notes.txt': '' });
    const result = checkJson(folder, '.', 'notes.txt');
    assert.deepEqual(filesOf(result), ['leaky.ts']);
    assert.deepEqual(result.skipped.map(({ file }) => file).sort(), ['notes.txt', 'video.ts']);
    assert.match(tenure(folder, ['check']).stdout, /^skipped video\.ts: .+\nChecked 1 file, skipped 1: 1 warning\.$/m);
  });

  it('colours only on request when it is not on a terminal', () => {
    const coloured = (env: object) => tenure(project, ['check'], env).stdout.includes('\x1b[');
    assert.equal(coloured({ CI: 'true' }), false);
    assert.equal(coloured({ FORCE_COLOR: '1' }), true);
    assert.equal(coloured({ FORCE_COLOR: '1', NO_COLOR: '1' }), false);
  });

  it("keeps control characters in the user's code off the terminal", () => {
    const { stdout } = tenure(scratchProject({ 'a.ts': LEAKY_PANEL.replace('resize', '\x1b[2J') }), ['check']);
    assert.match(stdout, /leaked-listener/);
    assert.ok(!stdout.includes('\x1b'));
  });

  it('is quiet when its reader has gone', async () => {
    const child = spawn(process.execPath, [CLI, 'check'], { cwd: project });
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([readAll(child.stderr), once(child, 'exit')]);
    assert.deepEqual({ status, stderr }, { status: 1, stderr: '' });
  });

  it("finds the example project's three leaks for npm start, which exits with 0", () => {
    const { status, stdout } = spawnSync(process.execPath, [join(PACKAGE_FOLDER, 'scripts/start.js')], {
      encoding: 'utf8',
      env: { ...process.env, NO_COLOR: '1' },
    });
    assert.deepEqual(stdout.match(/^\S+ warning \S+$/gm), [
      'src/clock.ts:7:5 warning leaked-timer',
      'src/panel.ts:7:5 warning leaked-listener',
      'src/shortcuts.ts:12:5 warning mismatched-release',
    ]);
    assert.equal(status, 0);
  });
});
