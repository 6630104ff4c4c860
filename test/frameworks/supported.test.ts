import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { PAGE, supportedLibraries } from '../libraries/supported.ts';

function withoutPadding(page: string): string {
  return page.replace(/ +/g, ' ').replace(/-{3,}/g, '---').replaceAll('\r', '');
}

describe('docs/frameworks.md', () => {
  it('matches the models (if not, run `npx tsx test/libraries/write-supported.ts`)', () => {
    assert.equal(withoutPadding(readFileSync(PAGE, 'utf8')), withoutPadding(supportedLibraries()));
  });
});
