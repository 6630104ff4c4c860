import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_FOLDER } from '../support/built-cli.ts';
import { LEAKY_PANEL, scratchFolder, scratchProject } from '../support/scratch-project.ts';

// `npm run` passes on where it was started, which would make these installs the checkout's own.
const { npm_config_local_prefix: _, INIT_CWD: __, ...env } = process.env;
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

/** A repository with the checkout as it is now, and nothing built or installed. */
function repositoryUrl() {
  const folder = scratchFolder();
  const filter = (path: string) => !/^(?:node_modules|dist|\.git|.*\.vsix)$/.test(basename(path));
  cpSync(PACKAGE_FOLDER, folder, { recursive: true, filter });
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgSign=false'];
  run(folder, 'git', ...author, 'commit', '--message', 'Everything');
  return `git+${pathToFileURL(folder).href}`;
}

function tarball() {
  const folder = scratchFolder();
  run(PACKAGE_FOLDER, 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

describe('the npm package', () => {
  it('installs globally from a git URL with the flag that its refusal gives', () => {
    const [url, prefix] = [repositoryUrl(), scratchFolder()];
    const install = (...flags: string[]) =>
      run(prefix, 'npm', 'install', '--global', '--prefix', prefix, '--prefer-offline', '--no-audit', ...flags, url);
    assert.throws(install, /Run: npm install --global --install-links URL/);
    install('--install-links');
    assert.match(run(prefix, join(prefix, 'bin/tenure'), '--version'), /^\d+\.\d+/);
  });

  for (const [name, source] of Object.entries({ 'a tarball': tarball, 'a git URL': repositoryUrl })) {
    it(`checks a project when it is installed from ${name}`, () => {
      const project = scratchProject({
        'package.json': '{ "private": true }',
        'tenure.config.json': '{ "rules": { "leaked-listener": "error" } }',
        'panel.ts': LEAKY_PANEL,
        'Clock.vue': '<script setup>\nsetInterval(() => {}, 9);\n</script>',
      });
      run(project, 'npm', 'install', '--save-dev', '--prefer-offline', '--no-audit', '--no-fund', source());
      const { status, stdout, stderr } = spawnSync(join(project, 'node_modules/.bin/tenure'), ['check'], {
        cwd: project,
        encoding: 'utf8',
      });
      assert.deepEqual({ status, stderr }, { status: 1, stderr: '' });
      assert.match(stdout, /panel\.ts:3:5.*error.*leaked-listener.*Checked 2 files/s);

      const installed = join(project, 'node_modules/tenure');
      assert.deepEqual(readdirSync(installed).sort(), [
        'LICENSE',
        'README.md',
        'dist',
        'docs',
        'package.json',
        'schemas',
      ]);
      const unbundled = readdirSync(join(installed, 'dist')).filter((file) => !file.endsWith('.js'));
      assert.ok(unbundled.includes('THIRD-PARTY-NOTICES.txt'));
      assert.ok(!unbundled.some((file) => file.endsWith('.map')));
    });
  }
});
