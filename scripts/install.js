// Installs the dependencies unless they are there, so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

function readJson(path) {
  const file = new URL(path, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

// npm prepares a git URL in a temporary clone. In a global install it then links to that clone, and deletes it.
const { npm_config_global: isGlobal, npm_config_install_links: copies } = process.env;
if (isGlobal === 'true' && copies !== 'true' && /\/git-clone[^/]*\/$/.test(root.pathname)) {
  console.error(
    'npm cannot install Tenure globally from git without a flag. Run: npm install --global --install-links URL',
  );
  process.exit(1);
}

const { packages } = readJson('package-lock.json');
const { dependencies, devDependencies } = readJson('package.json');
const installed = Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
  const version = readJson(`node_modules/${name}/package.json`)?.version;
  return version !== undefined && version === packages[`node_modules/${name}`]?.version;
});

if (!installed) {
  console.error('Installing dependencies...');
  // Standard output is kept for the command that follows. `prepare` would come back here, and the settings of an
  // `npm install --global` that started this must not carry over.
  execSync(
    'npm install --no-save --ignore-scripts --global=false --include=dev --no-audit --no-fund --loglevel=error',
    {
      cwd: root,
      stdio: ['ignore', 2, 2],
    },
  );
}
