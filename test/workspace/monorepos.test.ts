import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { scratchFolder } from '../support/scratch-project.ts';
import { LISTEN, openers, userOf } from './opened.ts';

const LEAK = ['4 leaked-listener'];
const BUILT = 'export declare function listen(listener: () => void): void;';
const HARMLESS = 'export function listen(listener: () => void): void {}';

describe('monorepos', () => {
  const { open } = openers();

  for (const [what, manifest, source, specifier] of [
    ['no entry', {}, 'src/index.ts', '@x/lib'],
    ['`source`', { source: 'code/start.ts', main: 'dist/index.js' }, 'code/start.ts', '@x/lib'],
    ['a built `main`', { main: './dist/cjs/start.js' }, 'src/start.tsx', '@x/lib'],
    ['a written `main`', { main: 'start.js' }, 'start.js', '@x/lib'],
    ['conditions', { exports: { import: { types: './dist/start.d.mts' } } }, 'src/start.mts', '@x/lib'],
    ['a subpath', { exports: { './on': './dist/events/on.js' } }, 'src/events/on.ts', '@x/lib/on'],
    ['a pattern', { exports: { './*': './dist/events/*.js' } }, 'src/events/on.ts', '@x/lib/on'],
    ['a path into its build', {}, 'src/on.ts', '@x/lib/dist/on'],
  ] as const) {
    it(`finds the source of a sibling by ${what}`, async () => {
      const root = scratchFolder({
        'lib/package.json': JSON.stringify({ name: '@x/lib', ...manifest }),
        [`lib/${source}`]: source.endsWith('.js') ? LISTEN.replaceAll(': () => void', '') : LISTEN,
        'app/a.ts': userOf(specifier),
      });
      assert.deepEqual(await open(root).found('app/a.ts'), LEAK);
    });
  }

  it('prefers the source of a sibling that is built and linked, and follows a change of its name', async () => {
    const root = scratchFolder({
      'lib/package.json': '{ "name": "lib", "types": "dist/index.d.ts" }',
      'lib/dist/index.d.ts': BUILT,
      'lib/src/index.ts': LISTEN,
      'app/tsconfig.json': '{ "compilerOptions": { "baseUrl": "." } }',
      'app/a.ts': userOf('lib'),
    });
    mkdirSync(`${root}/node_modules`);
    symlinkSync(`${root}/lib`, `${root}/node_modules/lib`, 'junction');
    const { analysis, found } = open(root);
    assert.deepEqual(await found('app/a.ts'), LEAK);
    writeFileSync(`${root}/lib/package.json`, '{ "name": "other", "types": "dist/index.d.ts" }');
    analysis.filesChanged([{ file: `${root}/lib/package.json`, type: 'changed' }]);
    assert.deepEqual(await found('app/a.ts'), []);
  });

  it('follows a referenced project to its own siblings', async () => {
    const root = scratchFolder({
      'core/package.json': '{ "name": "core" }',
      'core/src/index.ts': LISTEN,
      'lib/package.json': '{ "name": "lib" }',
      'lib/tsconfig.json': '{ "compilerOptions": { "composite": true, "outDir": "dist" } }',
      'lib/src/index.ts': "export * from '@/relay';",
      'lib/src/relay.ts': "export * from 'core';",
      'app/tsconfig.json': '{ "references": [{ "path": "../lib" }] }',
      'app/a.ts': userOf('lib'),
    });
    assert.deepEqual(await open(root).found('app/a.ts'), LEAK);
  });

  it('leaves a name alone where something else is meant by it', async () => {
    const root = scratchFolder({
      'lib/package.json': '{ "name": "lib", "version": "1.0.0" }',
      'lib/src/index.ts': LISTEN,
      'broken/package.json': '{',
      'newer/package.json': '{ "dependencies": { "lib": "^2.0.0" } }',
      'installed/node_modules/lib/index.d.ts': BUILT,
      'mapped/tsconfig.json': '{ "compilerOptions": { "paths": { "*": ["./own/*"] } } }',
      'mapped/own/lib.ts': HARMLESS,
      ...Object.fromEntries(['newer', 'installed'].map((it) => [`${it}/tsconfig.json`, '{}'])),
      ...Object.fromEntries(['newer', 'installed', 'mapped', 'broken'].map((it) => [`${it}/a.ts`, userOf('lib')])),
    });
    const found = ['newer/a.ts', 'installed/a.ts', 'mapped/a.ts', 'broken/a.ts'].map(open(root).found);
    assert.deepEqual(await Promise.all(found), [[], [], [], LEAK]);
  });
});

describe('conventional aliases', () => {
  const { open } = openers();

  it('lead into the package of the file that uses them', async () => {
    const root = scratchFolder({
      'a/package.json': '{}',
      'a/src/listen.ts': LISTEN,
      'a/src/user.ts': userOf('@/listen'),
      'b/package.json': '{}',
      'b/src/listen.ts': HARMLESS,
      'b/src/user.ts': userOf('@/listen'),
    });
    const { found } = open(root);
    assert.deepEqual([await found('a/src/user.ts'), await found('b/src/user.ts')], [LEAK, []]);
  });

  for (const [base, source, specifier] of [
    ['./.svelte-kit/tsconfig.json', 'src/lib/listen.ts', '$lib/listen'],
    ['./.svelte-kit/tsconfig.json', 'src/lib/index.ts', '$lib'],
    ['./.nuxt/tsconfig.json', 'composables/listen.ts', '~/composables/listen'],
    ['@gone/tsconfig', 'src/listen.ts', '@/listen'],
  ] as const) {
    it(`include ${specifier}, where ${base} is missing`, async () => {
      const files = { 'tsconfig.json': JSON.stringify({ extends: base }), [source]: LISTEN, 'a.ts': userOf(specifier) };
      assert.deepEqual(await open(scratchFolder(files)).found('a.ts'), LEAK);
    });
  }

  it('work from the edit that first uses one', async () => {
    const root = scratchFolder({ 'src/listen.ts': LISTEN, 'src/a.ts': '' });
    const { analysis, found } = open(root);
    assert.deepEqual(await found('src/a.ts'), []);
    analysis.setText(`${root}/src/a.ts`, userOf('@/listen'));
    assert.deepEqual(await found('src/a.ts'), LEAK);
  });
});
