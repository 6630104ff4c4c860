// Lays out both variants of each claim as a project, and asks Tenure about them.
import assert from 'node:assert/strict';
import { mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openAnalysis } from '../../server/src/analysis/analysis.ts';
import type { Analysis } from '../../server/src/analysis/api.ts';
import { borrowCompiler } from '../support/shared-compiler.ts';
import { type Claim, textOf, type Variant, VARIANTS } from './claim.ts';

export const PACKAGES = fileURLToPath(new URL('node_modules', import.meta.url));

/** The first test pays for compiling the declarations of every library. */
const ANALYSIS_TIMEOUT_MS = 300_000;
const COMPILER_OPTIONS = {
  target: 'es2023',
  lib: ['esnext', 'dom'],
  module: 'preserve',
  moduleDetection: 'force',
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  // Its `exports` hide its declarations.
  paths: { vuex: ['./node_modules/vuex/types/index.d.ts'] },
};

function nameOf({ model, title }: Claim, variant: Variant): string {
  return `${`${model} ${title} ${variant}`.replace(/\W+/g, '-')}.ts`;
}

export function layOut(claims: readonly Claim[], installed: boolean): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tenure-claims-'))).replaceAll('\\', '/');
  if (installed) symlinkSync(PACKAGES, `${root}/node_modules`, 'junction');
  const types = installed ? ['node', 'chrome'] : [];
  writeFileSync(`${root}/tsconfig.json`, JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, types } }));
  for (const claim of claims)
    for (const variant of VARIANTS) writeFileSync(`${root}/${nameOf(claim, variant)}`, textOf(claim, variant));
  return root;
}

/** Declares a test for each claim: its leaking variant has one leak, and its correct variant has no finding. */
export function itJudges(claims: readonly Claim[], installed: boolean): void {
  let root: string;
  let analysis: Analysis;
  before(() => {
    root = layOut(claims, installed);
    analysis = openAnalysis({ roots: [root], startCompiler: borrowCompiler });
  });
  after(async () => {
    await analysis.close();
    rmSync(root, { recursive: true, force: true });
  });

  async function rulesOf(claim: Claim, variant: Variant): Promise<string[]> {
    const report = await analysis.report(`${root}/${nameOf(claim, variant)}`);
    assert.ok(report.status === 'analysed');
    const findings = report.findings.filter(({ severity }) => severity !== 'hint');
    return findings.map(({ rule }) => rule.replace(/^leaked-.*/, 'leak'));
  }

  for (const claim of claims) {
    it(`${claim.model}: ${claim.title}`, async () => {
      const found = { leaking: await rulesOf(claim, 'leaking'), correct: await rulesOf(claim, 'correct') };
      assert.deepEqual(found, { leaking: claim.needsTypes && !installed ? [] : ['leak'], correct: [] });
    }).timeout(ANALYSIS_TIMEOUT_MS);
  }
}
