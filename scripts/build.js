// Bundles the CLI, with the server behind it, the extension and its graph page into dist/.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noticesFor } from './notices.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Stored results are used only by a build of the same source and dependencies. */
function digestOfSource() {
  const hash = createHash('sha256');
  const source = readdirSync(join(root, 'server/src'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.ts'),
  );
  for (const file of [...source.sort().map((name) => `server/src/${name}`), 'package-lock.json'])
    hash.update(readFileSync(join(root, file)));
  return hash.digest('hex');
}

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20.16',
  // Some packages' `main` is a UMD file, whose imports a bundler cannot follow.
  mainFields: ['module', 'main'],
  sourcemap: true,
  metafile: true,
  logLevel: 'warning',
};

const results = await Promise.all([
  build({
    ...common,
    entryPoints: { cli: 'server/src/cli/main.ts' },
    outdir: 'dist',
    // The compiler's API reads `import.meta.url`.
    format: 'esm',
    // A command loads only its own code: `check` never parses the protocol library.
    splitting: true,
    define: { BUILD_DIGEST: JSON.stringify(digestOfSource()) },
    banner: {
      js: "import { createRequire as createBundleRequire } from 'node:module';\nconst require = createBundleRequire(import.meta.url);",
    },
  }),
  build({
    ...common,
    entryPoints: ['client/src/extension.ts'],
    outfile: 'dist/extension.cjs',
    format: 'cjs',
    external: ['vscode'],
  }),
  build({
    ...common,
    entryPoints: ['client/webview/graph.ts', 'client/webview/graph.css'],
    outdir: 'dist',
    platform: 'browser',
    target: 'es2023',
    format: 'iife',
    sourcemap: false,
  }),
]).catch((error) => {
  // esbuild has printed its own errors.
  if (!error.errors) throw error;
  process.exit(1);
});

// Chunks are named by their content, so those of earlier builds would pile up.
const written = new Set(results.flatMap((result) => Object.keys(result.metafile.outputs)));
for (const name of readdirSync(join(root, 'dist'))) {
  if (!written.has(`dist/${name}`)) rmSync(join(root, 'dist', name), { recursive: true, force: true });
}

const metafiles = results.map(({ metafile }) => metafile);
writeFileSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'), noticesFor(metafiles, root));
