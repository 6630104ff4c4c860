import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('generated/main.ts', import.meta.url));

describe('generated programs', function () {
  this.timeout(300_000);

  // In a process of its own, since the frameworks need a global DOM.
  it('have no false finding, and no fix that does harm, of any kind', () => {
    const { stdout, stderr } = spawnSync(process.execPath, ['--import', 'tsx', MAIN, '--sample', '80'], {
      encoding: 'utf8',
    });
    assert.match(stdout, /^(\d{3}) of \1 programs pass\. .* and [1-9]\d+ a fix\.\n$/, stdout + stderr);
  });
});
