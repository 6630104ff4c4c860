import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { create } from 'tar';

const COMMAND = fileURLToPath(new URL('../accuracy.ts', import.meta.url));
const PUBLISHED = {
  'typed/package.json': JSON.stringify({ dependencies: { inner: '^1.0.0', 'run-time': '^1.0.0' } }),
  'typed/index.d.ts': `export * from 'inner';`,
  'typed/index.js': `require('run-time');`,
  'inner/package.json': '{}',
  'inner/index.js': '',
};
const PROJECT = {
  'package.json': JSON.stringify({ dependencies: { typed: '^1.0.0', unused: '1.0.0', gone: '1.0.0' } }),
  'src/main.ts': `import 'typed'; import 'gone'; import 'unnamed';`,
  'src/main.test.ts': `import 'unused';`,
  'logo.png': '',
};
/** Stands in for Tenure: it notes each run, and warns once. */
const CHECKER = `require('fs').appendFileSync(__dirname + '/runs.txt', process.cwd() + '\\n');
  console.log(JSON.stringify({ findings: [{ file: 'src/main.ts', line: 1, rule: 'r', severity: 'warning' }] }));`;

describe('the accuracy benchmark on a folder of clones', () => {
  const requests = new Set<string>();
  let root: string;
  let registry: Server;
  const urlOf = (path: string) => `http://127.0.0.1:${(registry.address() as AddressInfo).port}/${path}`;

  function write(folder: string, files: Record<string, string>): string {
    for (const [path, text] of Object.entries(files)) {
      fs.mkdirSync(dirname(join(root, folder, path)), { recursive: true });
      fs.writeFileSync(join(root, folder, path), text);
    }
    return join(root, folder);
  }

  before(async () => {
    root = fs.mkdtempSync(join(tmpdir(), 'tenure-accuracy-'));
    const cwd = write('published', PUBLISHED);
    registry = createServer(({ url = '' }, response) => {
      requests.add(url);
      const [, name = '', archive] = url.split('/');
      const versions = { '1.0.0': { dist: { tarball: urlOf(`${name}/1.tgz`) } } };
      if (!fs.existsSync(join(cwd, name))) response.writeHead(404).end('{}');
      else if (archive) create({ cwd, gzip: true }, [name]).pipe(response);
      else response.end(JSON.stringify({ name, versions }));
    });
    await once(registry.listen(0, '127.0.0.1'), 'listening');
  });

  after(() => {
    registry.close();
    fs.rmSync(root, { recursive: true });
  });

  it('installs the types of what the product imports, and does no work twice', async () => {
    const clone = write('repos/owner+name', PROJECT);
    const git = (...args: string[]) => execFileSync('git', args, { cwd: clone, stdio: 'pipe' }).toString().trim();
    git('init');
    git('add', '.');
    // A tree is laid out as a commit is, and needs no author.
    const application = { app: 'name', repo: 'owner/name', commit: git('write-tree'), stack: 'none' };
    const data = write('data', { 'tuning/owner+name/application.json': JSON.stringify(application) });
    const cli = join(write('build', { 'cli.cjs': CHECKER }), 'cli.cjs');
    const options = ['--repos', dirname(clone), '--data', data, '--cli', cli, '--mode', 'installed'];
    const env = { ...process.env, XDG_CACHE_HOME: root, npm_config_registry: urlOf(''), NO_PROXY: '127.0.0.1' };
    const run = () => promisify(execFile)(process.execPath, ['--import', 'tsx', COMMAND, ...options], { env });

    const { stdout } = await run();
    assert.match(stdout, /by r +0\/1 .* 1\/1 100%/);
    assert.equal((await run()).stdout, stdout);
    assert.deepEqual([...requests].toSorted(), ['/gone', '/inner', '/inner/1.tgz', '/typed', '/typed/1.tgz']);

    const [layout, ...repeats] = fs.readFileSync(join(root, 'build/runs.txt'), 'utf8').trim().split('\n');
    assert.deepEqual(repeats, []);
    const paths = fs.readdirSync(layout!, { recursive: true, encoding: 'utf8' }).map((it) => it.replaceAll('\\', '/'));
    assert.deepEqual(paths.filter((path) => path.includes('.')).toSorted(), [
      'node_modules/inner/index.js',
      'node_modules/inner/package.json',
      'node_modules/typed/index.d.ts',
      'node_modules/typed/package.json',
      'package.json',
      'src/main.test.ts',
      'src/main.ts',
    ]);
  });
});
