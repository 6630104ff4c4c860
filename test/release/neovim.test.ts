import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CLI, PACKAGE_FOLDER } from '../support/built-cli.ts';
import { LEAKY_PANEL, scratchFolder, scratchProject } from '../support/scratch-project.ts';
import { installSystemPackages, onPath } from '../support/system-packages.ts';

describe('Neovim', () => {
  it('gets a diagnostic, a hover and a fix with the set-up from the docs', () => {
    if (!onPath('nvim')) installSystemPackages(['neovim']);
    const page = readFileSync(join(PACKAGE_FOLDER, 'docs/other-editors.md'), 'utf8');
    const [current, older] = Array.from(page.matchAll(/```lua\n(.*?)```/gs), ([, code]) => code);
    const [major, minor] = execFileSync('nvim', ['--version'], { encoding: 'utf8' }).match(/\d+/g).map(Number);
    const home = scratchFolder({
      'init.lua': major > 0 || minor >= 11 ? current : older,
      tenure: `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`,
    });
    chmodSync(join(home, 'tenure'), 0o755);
    const project = scratchProject({ 'panel.ts': LEAKY_PANEL });

    const script = `lua dofile([[${join(PACKAGE_FOLDER, 'test/release/neovim.lua')}]])`;
    const { status, stderr } = spawnSync(
      'nvim',
      ['--headless', '-n', '-u', join(home, 'init.lua'), '-c', script, 'panel.ts'],
      {
        cwd: project,
        env: { HOME: home, PATH: home + delimiter + process.env.PATH },
        encoding: 'utf8',
        timeout: 300_000,
      },
    );
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    const { message, hover, ...seen } = JSON.parse(readFileSync(join(project, 'seen.json'), 'utf8'));
    assert.deepEqual(seen, {
      line: 3,
      source: 'tenure',
      fix: 'Keep the `resize` listener in a field, and remove it in `dispose()`',
    });
    assert.match(message, /`resize` listener/);
    assert.equal(hover.kind, 'markdown');
    assert.match(hover.value, /leaked.*Panel/s);
    assert.match(readFileSync(join(project, 'panel.ts'), 'utf8'), /removeEventListener\('resize'/);
  });
});
