import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { Entry } from '../../server/src/store/entries.ts';
import { CLI, tenure } from '../support/built-cli.ts';
import { eventually } from '../support/eventually.ts';
import { startServerIn, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, scratchFolder, scratchProject, TIDY_PANEL, writeFiles } from '../support/scratch-project.ts';

function setUp(files = {}) {
  const [root, store] = [scratchProject({ 'panel.ts': LEAKY_PANEL, 'tidy.ts': TIDY_PANEL, ...files }), scratchFolder()];
  const env = { TENURE_CACHE_DIR: store, TENURE_DEBUG: '1' };
  const check = (...args) => {
    const { stdout, stderr } = tenure(root, ['check', ...args], env);
    return { stdout, took: /^Took the (\w+)/m.exec(stderr)?.[1] };
  };
  const entries = () => fs.readdirSync(store).map((name) => join(store, name));
  return { root, store, env, check, entries };
}

describe('the store', () => {
  afterEach(stopServers);

  it('gives the results while nothing has changed, and the facts after an edit', () => {
    const { root, check } = setUp();
    const { stdout, took } = check();
    assert.equal(took, undefined);
    assert.deepEqual(check(), { stdout, took: 'results' });
    writeFiles(root, { 'panel.ts': TIDY_PANEL });
    assert.deepEqual(check(), { stdout: check('--no-cache').stdout, took: 'facts' });
    assert.match(check().stdout, /no findings/);
  });

  it('goes by content, so that it serves a fresh checkout', () => {
    const { root, check } = setUp();
    const { stdout } = check();
    fs.renameSync(root, `${root}-old`);
    fs.cpSync(`${root}-old`, root, { recursive: true });
    fs.rmSync(`${root}-old`, { recursive: true });
    assert.deepEqual(check(), { stdout, took: 'results' });
  });

  it("applies today's flags and baseline to stored results, and repeats a tsconfig's mistake", () => {
    const { root, env, check } = setUp({ 'tsconfig.json': '{ "extends": "./lost.json" }' });
    check();
    assert.match(tenure(root, ['check'], env).stderr, /lost\.json/);
    check('--write-baseline');
    assert.deepEqual(check(), { stdout: check('--no-cache').stdout, took: 'results' });
    assert.match(check('--no-baseline').stdout, /leaked-listener/);
  });

  it('is neither read nor written with --no-cache', () => {
    const { check, entries } = setUp();
    check('--no-cache');
    assert.deepEqual(entries(), []);
    check();
    assert.equal(check('--no-cache').took, undefined);
  });

  it("lies among the user's caches by default, and never in the workspace", () => {
    const [{ root }, caches] = [setUp(), scratchFolder()];
    const before = fs.readdirSync(root);
    tenure(root, ['check'], { TENURE_CACHE_DIR: '', XDG_CACHE_HOME: caches });
    assert.equal(fs.readdirSync(join(caches, 'tenure/store')).length, 2);
    assert.deepEqual(fs.readdirSync(root), before);
  });

  for (const [name, damage] of Object.entries({
    emptied: () => Buffer.alloc(0),
    'cut short': (bytes) => bytes.subarray(0, -20),
    'changed in one bit': (bytes) => bytes.map((byte, index) => (index === bytes.length - 99 ? byte ^ 1 : byte)),
    'overwritten with something else': (bytes) => Buffer.alloc(bytes.length, 0xff),
  })) {
    it(`costs only time when it is ${name}`, () => {
      const { check, entries } = setUp();
      const { stdout } = check();
      for (const entry of entries()) fs.writeFileSync(entry, damage(fs.readFileSync(entry)));
      assert.deepEqual(check(), { stdout, took: undefined });
      assert.deepEqual(check(), { stdout, took: 'results' });
    });
  }

  it('costs only time when it cannot be written', () => {
    const { root, check } = setUp();
    const { stdout, stderr } = tenure(root, ['check'], { TENURE_CACHE_DIR: join(root, 'panel.ts/store') });
    assert.deepEqual({ stdout, stderr }, { stdout: check().stdout, stderr: '' });
  });

  it('can be used by several runs at once', async () => {
    const { root, env, check } = setUp();
    const run = () =>
      new Promise((resolve) =>
        execFile(process.execPath, [CLI, 'check'], { cwd: root, env }, (_, out) => resolve(out)),
      );
    const outputs = await Promise.all(Array.from({ length: 4 }, run));
    assert.deepEqual(check(), { stdout: outputs[0], took: 'results' });
    assert.equal(new Set(outputs).size, 1);
  });

  it('drops the entries that were used longest ago to stay in its bound, and no file of anyone else', () => {
    const folder = scratchFolder({ 'notes.txt': 'x'.repeat(9000) });
    const [a, b, c] = ['a', 'b', 'c'].map((key) => new Entry(folder, key, 'facts', 5000));
    for (const entry of [a, b]) entry.write(['x'.repeat(2000)]);
    for (const name of fs.readdirSync(folder)) fs.utimesSync(join(folder, name), 1, 1);
    assert.equal([...a.read()].length, 1);
    c.write(['x'.repeat(2000)]);
    assert.throws(() => [...b.read()], /ENOENT/);
    assert.equal([...a.read(), ...c.read()].length, 2);
    assert.throws(() => b.write(['x'.repeat(3000)]), /more than half/);
    assert.equal(fs.readdirSync(folder).length, 3);
  });

  it('is shared by the command line and the editor, whose unsaved text still counts', async () => {
    const { root, env, check } = setUp();
    check();
    const client = await startServerIn(root, undefined, env);
    await client.open('panel.ts');
    await client.expectCodes('panel.ts', ['leaked-listener']);
    assert.match((await client.hover('panel.ts', 'addEventListener')).contents.value, /\*\*leaked\*\*/);
    assert.ok(client.logged.includes('Took the results from the store'));
    await client.edit('panel.ts', TIDY_PANEL);
    await client.expectCodes('panel.ts', []);
    await client.stop();
    assert.match(check().stdout, /leaked-listener/);
  });

  it("has the editor's first run for the command line", async () => {
    const { root, env, check, entries } = setUp();
    await startServerIn(root, undefined, env);
    await eventually(() => assert.ok(entries().some((name) => name.endsWith('.facts'))));
    assert.equal(check().took, 'results');
  });
});
