import assert from 'node:assert/strict';
import { packagesImportedBy, typingsOf } from './imports.ts';
import { lockedIn } from './locks.ts';
import { chooseVersion, requestOf } from './versions.ts';

describe('dependencies in the accuracy benchmark', () => {
  it('finds the packages that a file imports', () => {
    const text = `import { a } from '@scope/a/deep'; import 'b'; require("c.js"); import('d'); import './e'; import '@/f';`;
    assert.deepEqual(packagesImportedBy('View.vue', text), ['@scope/a', 'b', 'c.js', 'd', 'vue']);
    assert.equal(typingsOf('@scope/a'), '@types/scope__a');
  });

  const locks = [
    ['package-lock.json', '"node_modules/b/node_modules/@s/a": {\n  "version": "1.2.3",'],
    ['package-lock.json', '"@s/a": {\n  "version": "1.2.3",'],
    ['yarn.lock', '"@s/a@^1.0.0", "@s/a@^1.1.0":\n  version "1.2.3"'],
    ['yarn.lock', '"@s/a@npm:^1.0.0":\n  version: 1.2.3'],
    ['pnpm-lock.yaml', 'packages:\n  /@s/a/1.2.3_b@2.0.0:'],
    ['pnpm-lock.yaml', "packages:\n  '@s/a@1.2.3(b@2.0.0)':"],
    ['bun.lock', '"@s/a": ["@s/a@1.2.3", ""]'],
  ] as const;
  it('reads each kind of lock file', () => {
    for (const [name, text] of locks) assert.deepEqual(lockedIn(name, text), [['@s/a', '1.2.3']], text);
  });

  it('takes the locked version, or else the one that the range names', () => {
    const published = ['1.0.0', '1.1.0', '1.2.0', '2.0.0'];
    assert.equal(chooseVersion('^1.0.0', ['1.1.0', '2.0.0'], published), '1.1.0');
    assert.equal(chooseVersion('^1.0.0', [], published), '1.0.0');
    assert.equal(chooseVersion('>=1', [], published), '2.0.0');
    assert.equal(chooseVersion('^3.0.0', [], published), undefined);
  });

  it('follows an alias, and asks for nothing outside the registry', () => {
    assert.deepEqual(requestOf('a', 'npm:@s/b@^2'), { name: '@s/b', range: '^2' });
    for (const spec of ['workspace:*', 'file:../a', 'owner/a', 'https://example.com/a.tgz', 'npm:../a@1']) {
      assert.equal(requestOf('a', spec), undefined, spec);
    }
  });
});
