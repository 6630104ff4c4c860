import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { renameSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { applyEdits, composeEdits } from '../../server/src/analysis/edits.ts';
import { FactStore } from '../../server/src/analysis/fact-store.ts';
import { startCompiler } from '../../server/src/workspace/compiler.ts';
import { LEAKY_PANEL, scratchProject, TIDY_PANEL, writeFiles } from '../support/scratch-project.ts';
import { LISTEN, openers, userOf } from './opened.ts';

const LEAK = ['4 leaked-listener'];
const HARMLESS = 'export function listen(listener: () => void): void {\n  listener();\n}\n';

/** The compilers that this process has started. */
function compilers() {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, parent, ...args]) => Number(parent) === process.pid && args.includes('--api'))
    .map(([pid]) => Number(pid));
}

describe('changes', () => {
  const { open, openWorkspace } = openers(startCompiler);

  it('analyses unsaved text, and goes back to the disk', async () => {
    const root = scratchProject({ 'a.ts': TIDY_PANEL });
    const { analysis, found } = open(root);
    assert.deepEqual(await found('a.ts'), []);
    analysis.setText(`${root}/a.ts`, `\uFEFF${LEAKY_PANEL}`);
    assert.deepEqual(await found('a.ts'), ['3 leaked-listener']);
    analysis.setText(`${root}/a.ts`, undefined);
    assert.deepEqual(await found('a.ts'), []);
    writeFiles(root, { 'a.ts': `\n${LEAKY_PANEL}` });
    analysis.filesChanged([{ file: `${root}/a.ts`, type: 'changed' }]);
    assert.deepEqual(await found('a.ts'), LEAK);
  });

  it('analyses an open file that is not on disk, or is outside every root', async () => {
    const root = scratchProject({});
    for (const roots of [[root], []]) {
      const { analysis, found, reason } = open(root, roots);
      assert.deepEqual(await analysis.files(), []);
      analysis.setText(`${root}/new/a.ts`, LEAKY_PANEL);
      assert.deepEqual(await found('new/a.ts'), ['3 leaked-listener']);
      analysis.setText(`${root}/new/a.ts`, undefined);
      assert.match(await reason('new/a.ts'), /not in the workspace/);
    }
  });

  it('follows created, moved and deleted files, and a changed tsconfig or package', async () => {
    const root = scratchProject({ 'user.ts': userOf('./lib/listen'), 'aliased.ts': userOf('alias') });
    const { analysis, found, names } = open(root);
    assert.deepEqual(await found('user.ts'), []);
    writeFiles(root, { 'lib/listen.ts': LISTEN });
    analysis.filesChanged([{ file: `${root}/lib`, type: 'created' }]);
    assert.deepEqual(await found('user.ts'), LEAK);
    renameSync(`${root}/lib`, `${root}/moved`);
    analysis.filesChanged([
      { file: `${root}/lib`, type: 'deleted' },
      { file: `${root}/moved`, type: 'created' },
    ]);
    assert.deepEqual(await names(), ['aliased.ts', 'moved/listen.ts', 'user.ts']);
    assert.deepEqual(await found('user.ts'), []);
    writeFiles(root, { 'tsconfig.json': '{ "compilerOptions": { "paths": { "alias": ["./moved/listen"] } } }' });
    analysis.filesChanged([{ file: `${root}/tsconfig.json`, type: 'changed' }]);
    assert.deepEqual(await found('aliased.ts'), LEAK);
    rmSync(`${root}/moved/listen.ts`);
    analysis.filesChanged([{ file: `${root}/moved/listen.ts`, type: 'deleted' }]);
    assert.deepEqual(await found('aliased.ts'), []);
  });

  it('reloads for a package that is installed or a library file that changes, and not for other files', async () => {
    const root = scratchProject({ 'a.ts': "import 'pkg';" });
    const workspace = await openWorkspace(root);
    const typings = `${root}/node_modules/pkg/index.d.ts`;
    for (const [text, file, type] of [
      ['export const a: 1;', `${root}/node_modules`, 'created'],
      ['export const a: 2;', typings, 'changed'],
    ] as const) {
      writeFiles(root, { 'node_modules/pkg/index.d.ts': text });
      workspace.filesChanged([{ file, type }]);
      assert.deepEqual(await workspace.sync(), { kind: 'reloaded' });
      const { project } = await workspace.unitOf(`${root}/a.ts`);
      assert.equal((await project.program.getSourceFile(typings))?.text, text);
    }
    workspace.filesChanged([{ file: `${root}/notes.md`, type: 'created' }]);
    assert.deepEqual(await workspace.sync(), { kind: 'edited', files: [] });
  });

  it('extracts other files again only when a shape that they can see changes', async () => {
    const files = { 'listen.ts': LISTEN, 'user.ts': userOf('./listen'), 'other.ts': TIDY_PANEL };
    const root = scratchProject(files);
    const workspace = await openWorkspace(root);
    const store = new FactStore(workspace, assert.fail);
    store.invalidate({ kind: 'reloaded' });
    await store.refreshFor(`${root}/user.ts`);
    const extractedAfter = async (text: string) => {
      const before = Object.keys(files).map((name) => store.get(`${root}/${name}`));
      workspace.setText(`${root}/listen.ts`, text);
      store.invalidate(await workspace.sync());
      assert.ok(await store.refreshFor(`${root}/user.ts`));
      return Object.keys(files).filter((name, index) => store.get(`${root}/${name}`) !== before[index]);
    };
    assert.deepEqual(await extractedAfter(LISTEN), []);
    assert.deepEqual(await extractedAfter(LISTEN.replaceAll('resize', 'scroll')), ['listen.ts']);
    assert.deepEqual(await extractedAfter(HARMLESS), ['listen.ts', 'user.ts']);
  });

  it('agrees with a cold run after any edits, also behind re-exports and type aliases', async () => {
    const holder = (source: string) => `${source.replace('export function', 'export class Impl {')}}`;
    const versions: Record<string, string[]> = {
      'a.ts': [LISTEN, HARMLESS, '', 'export function listen('],
      'b.ts': [HARMLESS, LISTEN],
      'index.ts': ["export * from './a';", "export * from './b';", 'export {};'],
      'alias.ts': ["import { Impl } from './c';\nexport type T = Impl;", 'export type T = any;'],
      'c.ts': [holder(LISTEN), holder(HARMLESS)],
    };
    const root = scratchProject({
      ...Object.fromEntries(Object.entries(versions).map(([name, [first]]) => [name, first])),
      'user.ts': userOf('./index'),
      'get.ts': "import type { T } from './alias';\nexport declare const holder: { it: T };",
      'far.ts': userOf('./get').replace('listen as run', 'holder').replace('run(', 'holder.it.listen('),
    });
    const warm = open(root);
    const edit = fc.constantFrom(...Object.entries(versions).flatMap(([name, all]) => all.map((text) => [name, text])));
    const seen = new Set<string>();
    for (const edits of fc.sample(fc.array(edit, { minLength: 1, maxLength: 2 }), { seed: 7, numRuns: 12 })) {
      for (const [name, text] of edits) {
        writeFiles(root, { [name]: text });
        warm.analysis.filesChanged([{ file: `${root}/${name}`, type: 'changed' }]);
      }
      const cold = open(root);
      for (const name of ['user.ts', 'far.ts']) {
        const expected = await cold.found(name);
        assert.deepEqual(await warm.found(name), expected, `${name} after ${JSON.stringify(edits)}`);
        seen.add(`${name} ${expected.length}`);
      }
      await cold.analysis.close();
    }
    assert.deepEqual([...seen].sort(), ['far.ts 0', 'far.ts 1', 'user.ts 0', 'user.ts 1']);
  });

  it('never answers about a text that has been replaced', async () => {
    const root = scratchProject({ 'a.ts': TIDY_PANEL });
    const { analysis, report, found } = open(root);
    let current = TIDY_PANEL;
    const answers = [];
    for (let lines = 1; lines <= 20; lines++) {
      answers.push(analysis.report(`${root}/a.ts`).then((it) => assert.equal('text' in it && it.text, current)));
      await new Promise((resolve) => setTimeout(resolve, lines));
      analysis.setText(`${root}/a.ts`, (current = '\n'.repeat(lines) + LEAKY_PANEL));
    }
    await Promise.all(answers);
    assert.deepEqual(await found('a.ts'), ['23 leaked-listener']);
    const [finding] = (await report('a.ts')).findings;
    analysis.setText(`${root}/a.ts`, LEAKY_PANEL);
    assert.deepEqual(await analysis.fixes(finding), []);
  });

  it('fixes everything in a file and leaves its text as it was', async () => {
    const text = LEAKY_PANEL.replace('    window', '    setInterval(() => this.layout(), 9);\n    window');
    const root = scratchProject({ 'a.ts': '' });
    const { analysis, found, report } = open(root);
    analysis.setText(`${root}/a.ts`, text);
    const [edits, during] = await Promise.all([
      analysis.fixAll(`${root}/a.ts`, { unsafe: true, info: true }),
      report('a.ts'),
    ]);
    assert.equal(during.text, text);
    assert.deepEqual(await found('a.ts'), ['3 leaked-timer', '4 leaked-listener']);
    analysis.setText(`${root}/a.ts`, applyEdits(text, edits));
    assert.deepEqual(await found('a.ts'), []);
  });

  it('composes the edits of several rounds', () => {
    const rounds = fc.array(fc.array(fc.tuple(fc.nat(4), fc.nat(3), fc.string({ maxLength: 4 })), { maxLength: 4 }));
    const original = 'abcdefghijklmnopqrstuvwxyz';
    const property = fc.property(rounds, (all) => {
      let [text, composed] = [original, composeEdits(original, [], [])];
      for (const round of all) {
        let end = 0;
        const edits = round
          .map(([gap, length, text]) => ({ start: end + gap, end: (end += gap + length), text }))
          .filter((edit) => edit.end <= text.length);
        [text, composed] = [applyEdits(text, edits), composeEdits(original, composed, edits)];
      }
      assert.equal(applyEdits(original, composed), text);
      assert.ok(composed.every((edit, index) => index === 0 || composed[index - 1].end <= edit.start));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('restarts a compiler that dies and keeps unsaved text, but not for ever', async function () {
    if (process.platform === 'win32') this.skip();
    const others = compilers();
    const root = scratchProject({ 'a.ts': '' });
    const { analysis, found } = open(root);
    const killAndEdit = (lines: number) => {
      process.kill(compilers().filter((pid) => !others.includes(pid))[0], 'SIGKILL');
      analysis.setText(`${root}/a.ts`, '\n'.repeat(lines) + LEAKY_PANEL);
      return found('a.ts');
    };
    await found('a.ts');
    assert.deepEqual(await killAndEdit(1), ['4 leaked-listener']);
    assert.deepEqual(await killAndEdit(2), ['5 leaked-listener']);
    await assert.rejects(killAndEdit(3), /compiler stopped 3 times/);
  });

  it('leaves no process behind, whenever it is closed', async function () {
    if (process.platform === 'win32') this.skip();
    const others = compilers();
    for (const delay of [0, 5, 30, 100, 400]) {
      const root = scratchProject({ 'a.ts': LEAKY_PANEL });
      const { analysis, found } = open(root);
      const pending = found('a.ts').catch(() => {});
      await new Promise((resolve) => setTimeout(resolve, delay));
      await analysis.close();
      await pending;
      assert.deepEqual(compilers(), others);
      await assert.rejects(found('a.ts'), /closed/);
    }
  });
});
