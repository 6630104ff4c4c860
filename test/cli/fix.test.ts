import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { applyPatch } from 'diff';
import { rewriteFile } from '../../server/src/analysis/rewrite-file.ts';
import { tenure } from '../support/built-cli.ts';
import { scratchFolder, scratchProject } from '../support/scratch-project.ts';

const LEAKY = `// café
export class Clock {
  private readonly timer = setInterval(() => this.tick(), 10);
  tick(): void {}
  dispose(): void {
    this.tick();
  }
}
`;
const FIXED = LEAKY.replace('    this.tick();', '    clearInterval(this.timer);\n    this.tick();');
const ENDLESS = LEAKY.replace(/ {2}dispose[^}]*\}\n/, '');

const PACKAGES = fileURLToPath(new URL('../../node_modules', import.meta.url));

const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

describe('tenure check --fix', () => {
  it('fixes the files under the paths, and changes nothing a second time', () => {
    const project = scratchProject({ 'a.ts': LEAKY, 'b.ts': LEAKY });
    const first = tenure(project, ['check', '--strict', '--fix', 'a.ts']);
    assert.deepEqual(first, { status: 0, stdout: 'Checked 1 file: no findings.\n', stderr: 'Fixed 1 file.\n' });
    assert.equal(tenure(project, ['check', '--strict', '--fix', 'a.ts']).stderr, 'Fixed 0 files.\n');
    assert.deepEqual([read(project, 'a.ts'), read(project, 'b.ts')], [FIXED, LEAKY]);
    assert.deepEqual(readdirSync(project), ['a.ts', 'b.ts', 'tsconfig.json']);
  });

  it('adds a teardown only with --unsafe-fixes, and then has its owner call it', () => {
    const app = `import { Clock } from './clock';
export class App {
  private readonly clock = new Clock();
  dispose(): void {
    this.clock.tick();
  }
}
`;
    const project = scratchProject({ 'app.ts': app, 'clock.ts': ENDLESS });
    const { stdout } = tenure(project, ['check', '--strict', '--fix', '--format', 'json']);
    assert.equal(JSON.parse(stdout).findings.length, 1);
    assert.equal(read(project, 'clock.ts'), ENDLESS);
    assert.equal(tenure(project, ['check', '--strict', '--fix', '--unsafe-fixes']).stderr, 'Fixed 2 files.\n');
    assert.match(read(project, 'clock.ts'), /dispose\(\): void \{\n {4}clearInterval\(this\.timer\);/);
    assert.equal(read(project, 'app.ts'), app.replace('.tick();', '.tick();\n    this.clock.dispose();'));
  });

  it('keeps the encoding, byte order mark and line ends', () => {
    const encodings = {
      'bom.ts': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
      'le.ts': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
      'be.ts': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
      'ansi.ts': (text) => Buffer.from(`// \x80\x81\n${text}`, 'latin1'),
    };
    const project = scratchProject({});
    for (const [name, encode] of Object.entries(encodings)) writeFileSync(join(project, name), encode(LEAKY));
    assert.equal(tenure(project, ['check', '--strict', '--fix']).status, 0);
    for (const [name, encode] of Object.entries(encodings)) {
      assert.deepEqual(readFileSync(join(project, name)), encode(FIXED), name);
    }
  });

  it('changes only the script of a component, and keeps its byte order mark and line ends', () => {
    const encode = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    const vue = (script) => encode(`<template><p>é😀{{ n }}</p></template>\n<script setup>\n${script}</script>\n`);
    const svelte = (script) => encode(`<script>\n${script}</script>\n<p>é😀{n}</p>\n`);
    const project = scratchProject({
      'A.vue': vue("import { ref } from 'vue'\nconst n = ref(0)\nsetInterval(() => n.value++, 10)\n"),
      'B.svelte': svelte('\tlet n = 0;\n\tsetInterval(() => n++, 10);\n'),
    });
    symlinkSync(PACKAGES, join(project, 'node_modules'), 'junction');
    assert.equal(tenure(project, ['check', '--strict', '--fix']).stderr, 'Fixed 2 files.\n');
    assert.equal(
      read(project, 'A.vue'),
      vue(`import { onUnmounted, ref } from 'vue'
const n = ref(0)
const interval = setInterval(() => n.value++, 10)
onUnmounted(() => clearInterval(interval))
`),
    );
    assert.equal(
      read(project, 'B.svelte'),
      svelte(`\timport { onDestroy } from 'svelte';

\tlet n = 0;
\tconst interval = setInterval(() => n++, 10);
\tonDestroy(() => clearInterval(interval));
`),
    );
  });

  it('names a read-only file, and still reports its finding', () => {
    const project = scratchProject({ 'a.ts': LEAKY });
    chmodSync(join(project, 'a.ts'), 0o444);
    const { status, stderr } = tenure(project, ['check', '--strict', '--fix']);
    assert.equal(stderr, 'tenure: did not fix a.ts: it is read-only\nFixed 0 files.\n');
    assert.deepEqual([status, read(project, 'a.ts')], [1, LEAKY]);
  });

  it('prints a patch with --diff, and writes nothing', () => {
    const project = scratchProject({ 'src/a.ts': LEAKY, 'tidy.ts': FIXED });
    const { status, stdout, stderr } = tenure(project, ['check', '--strict', '--fix', '--diff']);
    assert.ok(stdout.startsWith('--- a/src/a.ts\n+++ b/src/a.ts\n@@'));
    assert.equal(applyPatch(LEAKY, stdout), FIXED);
    assert.deepEqual([status, stderr, read(project, 'src/a.ts')], [1, 'Would fix 1 file.\n', LEAKY]);
    assert.equal(tenure(project, ['check', '--diff', 'tidy.ts']).status, 0);
  });

  it('refuses options that would do nothing', () => {
    const project = scratchProject({ 'a.ts': LEAKY });
    const { status, stderr } = tenure(project, ['check', '--unsafe-fixes']);
    assert.deepEqual([status, stderr], [2, 'tenure: --unsafe-fixes needs --fix or --diff\n']);
    assert.equal(tenure(project, ['check', '--diff', '--format', 'json']).status, 2);
  });
});

describe('rewriting a file', () => {
  it('leaves alone one that changed or went away after it was read', () => {
    const folder = scratchFolder({ 'a.ts': 'edited' });
    assert.equal(rewriteFile(join(folder, 'a.ts'), 'read', 'fixed'), 'it changed after it was read');
    assert.equal(rewriteFile(join(folder, 'b.ts'), 'read', 'fixed'), 'it changed after it was read');
    assert.deepEqual([read(folder, 'a.ts'), readdirSync(folder)], ['edited', ['a.ts']]);
  });

  it('leaves alone one whose encoding cannot hold the fix', () => {
    const file = join(scratchFolder(), 'a.ts');
    writeFileSync(file, 'é', 'latin1');
    assert.equal(rewriteFile(file, 'é', 'é→'), 'its text cannot be written as windows-1252');
  });

  it('keeps the mode, and writes through a link', function () {
    if (process.platform === 'win32') this.skip();
    const folder = scratchFolder({ 'a.ts': 'read' });
    chmodSync(join(folder, 'a.ts'), 0o775);
    symlinkSync('a.ts', join(folder, 'link.ts'));
    assert.equal(rewriteFile(join(folder, 'link.ts'), 'read', 'fixed'), undefined);
    assert.equal(read(folder, 'a.ts'), 'fixed');
    assert.equal(statSync(join(folder, 'a.ts')).mode & 0o777, 0o775);
    assert.ok(lstatSync(join(folder, 'link.ts')).isSymbolicLink());
  });
});
