// Writes a .vsix in the root for each target named, for all of them with `all`, or else for this platform.
// Each has the files that .vscodeignore lets through, and that platform's native compiler.
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import { withoutAddresses } from './readme.js';

const TARGETS = ['win32', 'darwin', 'linux'].flatMap((os) => [`${os}-x64`, `${os}-arm64`]);
const MAX_BYTES = 15_000_000;

const root = fileURLToPath(new URL('..', import.meta.url));
const readJson = (file) => JSON.parse(readFileSync(join(root, file), 'utf8'));
const { name, version, repository } = readJson('package.json');

/** npm installs only this platform's compiler. Another's is fetched, and must be the one that the lock file names. */
function compilerFor(target, scratch) {
  const id = `@typescript/typescript-${target}`;
  const locked = readJson('package-lock.json').packages[`node_modules/${id}`];
  if (existsSync(join(root, 'node_modules', id))) return join(root, 'node_modules', id);
  const output = execSync(`npm pack ${id}@${locked.version} --json --prefer-offline --loglevel=error`, {
    cwd: scratch,
  });
  const [{ filename, integrity }] = JSON.parse(output.toString());
  if (integrity !== locked.integrity) throw new Error(`${id} does not have the checksum that package-lock.json gives.`);
  execFileSync('tar', ['-xzf', filename], { cwd: scratch });
  return join(scratch, 'package');
}

async function write(target, scratch) {
  if (!TARGETS.includes(target)) throw new Error(`There is no target ${target}. Choose from ${TARGETS.join(', ')}.`);
  if (process.platform === 'win32' && !target.startsWith('win32')) {
    throw new Error(`Package ${target} on Linux or macOS: Windows cannot mark its compiler as executable.`);
  }
  // Staged elsewhere, so that a copy of the compiler never shadows the installed one in this checkout's dist/.
  const stage = join(scratch, 'stage');
  const files = await listFiles({ cwd: root, packageManager: PackageManager.None });
  for (const file of [...files, '.vscodeignore']) cpSync(join(root, file), join(stage, file));
  const readme = readFileSync(join(root, 'README.md'), 'utf8');
  writeFileSync(join(stage, 'manual.md'), readme);
  if (!repository) writeFileSync(join(stage, 'README.md'), withoutAddresses(readme));
  const compiler = compilerFor(target, scratch);
  cpSync(join(compiler, 'lib'), join(stage, 'dist/compiler'), { recursive: true });
  for (const notice of ['LICENSE', 'NOTICE.txt']) cpSync(join(compiler, notice), join(stage, 'dist/compiler', notice));

  const packagePath = join(root, `${name}-${target}-${version}.vsix`);
  await createVSIX({
    cwd: stage,
    packagePath,
    target,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: repository !== undefined,
  });
  if (statSync(packagePath).size > MAX_BYTES) throw new Error(`${packagePath} is over ${MAX_BYTES / 1e6} MB.`);
}

const named = process.argv.slice(2).flatMap((target) => (target === 'all' ? TARGETS : target));
for (const target of named.length > 0 ? named : [`${process.platform}-${process.arch}`]) {
  const scratch = mkdtempSync(join(tmpdir(), 'tenure-vsix-'));
  try {
    await write(target, scratch);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
