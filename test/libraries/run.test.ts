// Runs both variants of each claim against the real library, each in a process of its own.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { type Claim, isCall, type Proof, textOf, type Variant, VARIANTS } from './claim.ts';
import { CLAIMS } from './claims.ts';
import { PACKAGES } from './workspace.ts';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));
const OUTPUT = `${PACKAGES}/.cache/tenure`;
const STAGE = `${OUTPUT}/stage.mjs`;
const RUN_TIMEOUT_MS = 45_000;
const FOR_NODE = { bundle: true, format: 'esm', platform: 'node', packages: 'external' } as const;
const FOR_PAGE = { bundle: true, format: 'esm', platform: 'browser' } as const;

function programOf(claim: Claim, { fire, count }: Proof, variant: Variant): string {
  const measure = fire ? `callsDuring(async () => { ${fire}; })` : count;
  const start = isCall(claim) ? 'job' : '() => new Owner()';
  return `import { callsDuring, owners, pause, prove } from './stage/prove.ts';
${textOf(claim, variant)}
await prove(${start}, async () => ${measure}, async () => ${fire ? 0 : count}, '${variant}');`;
}

async function run(claim: Claim, proof: Proof, variant: Variant): Promise<void> {
  const outfile = `${OUTPUT}/${variant}.mjs`;
  const stdin = { contents: programOf(claim, proof, variant), loader: 'ts', resolveDir: FOLDER } as const;
  await build({ ...(proof.page ? FOR_PAGE : FOR_NODE), stdin, outfile, logLevel: 'silent' });
  const args = ['--import', pathToFileURL(STAGE).href, outfile, JSON.stringify(proof)];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: FOLDER, timeout: RUN_TIMEOUT_MS });
  assert.match(stdout, /^proven$/m);
}

describe('libraries, when they are run', () => {
  before(() => build({ ...FOR_NODE, entryPoints: [`${FOLDER}/stage/stage.ts`], outfile: STAGE }));

  for (const claim of CLAIMS) {
    const { model, title, proof } = claim;
    if (!proof) continue;
    it(`${model}: ${title}`, async () => {
      const outcomes = await Promise.allSettled(VARIANTS.map((variant) => run(claim, proof, variant)));
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    });
  }
});
