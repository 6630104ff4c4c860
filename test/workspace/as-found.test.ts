// Files as people have them, through the built command.
import assert from 'node:assert/strict';
import { lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { tenure } from '../support/built-cli.ts';
import { LEAKY_PANEL, scratchFolder, scratchProject } from '../support/scratch-project.ts';
import { LISTEN, userOf } from './opened.ts';

/** `WORD` is before the finding on its line, and on the line of the fix's neighbour. */
const LEAKY = `// WORD
export class Clock {
  private readonly label = 'WORD'; private readonly timer = setInterval(() => this.tick(), 10);
  tick(): void {}
  dispose(): void {
    this.tick(); // WORD
  }
}
`;
const FIXED = LEAKY.replace('    this.tick();', '    clearInterval(this.timer);\n    this.tick();');
const COLUMN = LEAKY.split('\n')[2].replace('WORD', '').indexOf('setInterval') + 1;

const bytesOf = (hex: string) => (text: string) =>
  Buffer.from(text.replaceAll('WORD', Buffer.from(hex, 'hex').toString('latin1')), 'latin1');
const emoji = (text: string) => text.replaceAll('WORD', '👩‍💻é');

/** How each file is written, and how long an editor takes its word to be. */
const FORMS: Record<string, [(text: string) => Buffer, number]> = {
  'emoji.ts': [(text) => Buffer.from(emoji(text)), 6],
  'mark.ts': [(text) => Buffer.from(`\uFEFF${emoji(text)}`), 6],
  'crlf.ts': [(text) => Buffer.from(emoji(text).replaceAll('\n', '\r\n')), 6],
  'mixed.ts': [(text) => Buffer.from(emoji(text).replace('\n', '\r\n')), 6],
  'unended.ts': [(text) => Buffer.from(emoji(text).trimEnd()), 6],
  'utf16le.ts': [(text) => Buffer.from(`\uFEFF${emoji(text).replaceAll('\n', '\r\n')}`, 'utf16le'), 6],
  'utf16be.ts': [(text) => Buffer.from(`\uFEFF${emoji(text)}`, 'utf16le').swap16(), 6],
  'windows-1252.ts': [bytesOf('80e98592'), 4],
  'windows-1251.ts': [bytesOf('cff0e8e2e5f2'), 6],
  // シゲ表, which ends in a backslash's byte, after a character that has two codes.
  'shift-jis.ts': [bytesOf('879083568351955c'), 4],
  // 中文测试誠 and 中文成功, which also end in a backslash's byte.
  'gbk.ts': [bytesOf('d6d0cec4b2e2cad4d55c'), 5],
  'big5.ts': [bytesOf('a4a4a4e5a6a8a55c'), 4],
  'stray-byte.ts': [bytesOf('c3b6c39fe9'), 3],
  'my files (2)/c# 100%/a #1 é 表.ts': [(text) => Buffer.from(emoji(text)), 6],
};

function check(root: string, ...args: string[]) {
  const { stdout, stderr } = tenure(root, ['check', '--format', 'json', ...args]);
  const { findings, skipped } = JSON.parse(stdout);
  assert.deepEqual(skipped, []);
  return { findings, stderr, files: findings.map(({ file }) => file) };
}

function link(target: string, path: string) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

describe('files as people have them', () => {
  it('have the same finding in the same place, and a fix that leaves every other byte', () => {
    const root = `${scratchFolder(Object.fromEntries(Object.keys(FORMS).map((name) => [`my #1/${name}`, ''])))}/my #1`;
    for (const [name, [encode]] of Object.entries(FORMS)) writeFileSync(`${root}/${name}`, encode(LEAKY));
    assert.deepEqual(
      Object.fromEntries(check(root).findings.map(({ file, line, column }) => [file, { line, column }])),
      Object.fromEntries(
        Object.entries(FORMS).map(([name, [, length]]) => [name, { line: 3, column: COLUMN + length }]),
      ),
    );
    assert.deepEqual(check(root, '--strict', '--fix').findings, []);
    for (const [name, [encode]] of Object.entries(FORMS)) {
      assert.equal(readFileSync(`${root}/${name}`, 'latin1'), encode(FIXED).toString('latin1'), name);
    }
  });

  it('are not written where their encoding cannot be told', () => {
    const root = scratchProject({});
    // One rare character of Big5, or an accent and a backslash.
    const bytes = Buffer.concat([Buffer.from('// '), Buffer.from('e95c', 'hex'), Buffer.from(`\n${LEAKY}`)]);
    writeFileSync(`${root}/unsure.ts`, bytes);
    assert.match(
      tenure(root, ['check', '--strict', '--fix']).stderr,
      /unsure\.ts.*its encoding cannot be told for sure/,
    );
    assert.deepEqual(readFileSync(`${root}/unsure.ts`), bytes);
  });

  it("have a name in a legacy encoding copied into a fix in that encoding's bytes", () => {
    const root = scratchProject({});
    const words = { 'western.ts': '8ae9', 'japanese.ts': '83568351955c' };
    const write = (text: string, hex: string) => bytesOf(hex)(text.replaceAll('timer', 'WORD'));
    for (const [name, hex] of Object.entries(words)) writeFileSync(`${root}/${name}`, write(LEAKY, hex));
    assert.deepEqual(check(root, '--strict', '--fix').findings, []);
    for (const [name, hex] of Object.entries(words))
      assert.deepEqual(readFileSync(`${root}/${name}`), write(FIXED, hex));
  });

  it('are fixed once through links and their loops, which stay links', () => {
    const outside = scratchFolder({ 'far.ts': LEAKY });
    const root = scratchProject({ 'src/clock.ts': LEAKY });
    const links = { alias: `${root}/src`, 'src/up': root, self: `${root}/self`, shared: outside, broken: '/nowhere' };
    for (const [name, target] of Object.entries(links)) link(target, `${root}/${name}`);
    assert.deepEqual(check(root).files, ['shared/far.ts', 'src/clock.ts']);
    assert.deepEqual(check(root, '--strict', '--fix').findings, []);
    for (const file of [`${outside}/far.ts`, `${root}/src/clock.ts`]) assert.equal(readFileSync(file, 'utf8'), FIXED);
    for (const name of Object.keys(links)) assert.ok(lstatSync(`${root}/${name}`).isSymbolicLink());
  });

  it("find packages, and the workspace's own, in pnpm's layout", () => {
    const store = 'node_modules/.pnpm';
    const holder = `import { openFeed } from 'feeds';
export class Panel {
  private readonly feed = openFeed();
  dispose(): void {
    console.log();
  }
}
`;
    const root = scratchFolder({
      'package.json': '{}',
      [`${store}/feeds@1.0.0/node_modules/feeds/index.d.ts`]: "export function openFeed(): import('core').Feed;",
      [`${store}/core@2.0.0/node_modules/core/index.d.ts`]: 'export interface Feed { dispose(): void }',
      [`${store}/core@2.0.0/node_modules/core/leaky.ts`]: LEAKY_PANEL,
      'packages/lib/package.json': '{ "name": "@my/lib", "exports": "./src/index.ts" }',
      'packages/lib/src/index.ts': LISTEN,
      'packages/app/tsconfig.json': '{}',
      'packages/app/holder.ts': holder,
      'packages/app/user.ts': userOf('@my/lib'),
    });
    link(`${root}/${store}/core@2.0.0/node_modules/core`, `${root}/${store}/feeds@1.0.0/node_modules/core`);
    link(`${root}/${store}/feeds@1.0.0/node_modules/feeds`, `${root}/packages/app/node_modules/feeds`);
    link(`${root}/packages/lib`, `${root}/packages/app/node_modules/@my/lib`);
    link(`${root}/packages/app`, `${root}/packages/lib/node_modules/app`);
    assert.deepEqual(check(root).files, ['packages/app/holder.ts', 'packages/app/user.ts']);
    assert.deepEqual(check(root, '--strict', '--fix').findings, []);
    const fixed = readFileSync(`${root}/packages/app/holder.ts`, 'utf8');
    assert.equal(fixed.replace('    this.feed.dispose();\n', ''), holder);
  });

  it('are ignored and accepted however an accent is stored', () => {
    const panel = LEAKY_PANEL.replace('Panel', 'Fenêtre');
    const root = scratchProject({
      'tenure.config.json': `\uFEFF// Ours\r\n{ "ignore": ["${'générés'.normalize('NFD')}/", "créés/",], }`,
      'générés/a.ts': panel,
      [`${'créés'.normalize('NFD')}/a.ts`]: panel,
      'été.ts': panel,
    });
    assert.deepEqual(check(root).files, ['été.ts']);
    tenure(root, ['check', '--write-baseline']);
    const baseline = `${root}/tenure-baseline.jsonl`;
    writeFileSync(baseline, `\uFEFF${readFileSync(baseline, 'utf8').normalize('NFD')}`, 'utf16le');
    assert.deepEqual(check(root).files, []);
  });

  it('are checked past a faulty tsconfig, whose fault is named', () => {
    const root = scratchFolder({
      'comments/tsconfig.json': '\uFEFF// Ours\r\n{ /* Old */ "compilerOptions": { "target": "es5", }, }',
      'missing/tsconfig.json': '{ "extends": "@gone/tsconfig" }',
      'fenced/tsconfig.json': '```json\n{}\n```',
      'legacy/tsconfig.json': '',
      ...Object.fromEntries(['comments', 'fenced', 'legacy', 'missing'].map((it) => [`${it}/a.ts`, LEAKY_PANEL])),
    });
    writeFileSync(`${root}/legacy/tsconfig.json`, '{ "compilerOptions": { "baseUrl": "é" } }', 'latin1');
    const { files, stderr } = check(root);
    assert.equal(files.length, 4);
    assert.match(stderr, /missing\/tsconfig\.json: .*@gone\/tsconfig/);
    assert.match(stderr, /fenced\/tsconfig\.json: It is not valid JSON/);
    assert.match(stderr, /legacy\/tsconfig\.json: .*Save it as UTF-8/);
    assert.doesNotMatch(stderr, /comments/);
  });
});
