// Sets Tenure's findings and fixes beside what happens when the programs run.
import { mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openAnalysis } from '../../../server/src/analysis/analysis.ts';
import { applyEdits } from '../../../server/src/analysis/edits.ts';
import { borrowCompiler } from '../../support/shared-compiler.ts';
import { WORLD_SOURCE } from './world.ts';

const PACKAGES = fileURLToPath(new URL('../../../node_modules', import.meta.url));
const OPTIONS = {
  strict: true,
  target: 'es2022',
  module: 'preserve',
  lib: ['es2022', 'dom', 'esnext.disposable'],
  experimentalDecorators: true,
  types: ['node', 'vscode'],
  allowJs: true,
  skipLibCheck: true,
  noEmit: true,
};

async function offersFor(root, programs) {
  const files = programs.map(
    ({ owner, language }, index) => `${root}/subject-${index}.${owner === 'svelte' ? owner : language}`,
  );
  for (const [index, file] of files.entries()) writeFileSync(file, programs[index].text);
  const analysis = openAnalysis({ roots: [root], strict: true, startCompiler: borrowCompiler });
  const offers = [];
  try {
    for (const [index, file] of files.entries()) {
      const { text, findings } = await analysis.report(file);
      const fixes = [];
      for (const finding of findings) {
        for (const fix of await analysis.fixes(finding)) {
          if (fix.grade !== 'suppress') fixes.push({ ...fix, rule: finding.rule, text: applyEdits(text, fix.edits) });
        }
      }
      offers.push({ program: programs[index], text, findings, fixes });
    }
  } finally {
    await analysis.close();
  }
  return offers;
}

/** Gives each fix the compiler's errors in its result. */
async function compile(root, offers) {
  const fixes = offers.flatMap(({ program, fixes: own }) => own.map((fix) => ({ fix, language: program.language })));
  const fileOf = (index) => `${root}/fixed-${index}.${fixes[index].language}`;
  for (const [index, { fix }] of fixes.entries()) writeFileSync(fileOf(index), fix.text.replaceAll(/^<.*$/gm, ''));
  const compiler = await borrowCompiler();
  try {
    const [{ program }] = (
      await compiler.api.createSnapshot({ openProjects: [`${root}/tsconfig.json`] })
    ).getProjects();
    for (const [index, { fix }] of fixes.entries()) {
      const errors = [
        ...(await program.getSyntacticDiagnostics([fileOf(index)])),
        ...(await program.getSemanticDiagnostics([fileOf(index)])),
      ];
      fix.errors = errors.map(({ text }) => text);
    }
  } finally {
    await compiler.stop();
  }
}

async function faultsOfFix(stage, { owner, text, twin, permanent = 0 }, wanted, fix) {
  if (fix.errors.length > 0) return [`does not compile: ${fix.errors[0]}`];
  const after = await stage.life(fix.text, owner);
  // Ending the earlier ones is what the fix of a repeated or overwritten one is for.
  const endsEarlier = !twin && (fix.rule === 'repeated-registration' || fix.rule === 'overwritten-resource');
  const left = Math.max(after.left, await stage.leftAtOnce(fix.text, owner)) - permanent;
  const growth = (await stage.growth(fix.text, owner)) - (await stage.growth(twin ?? text, owner));
  return [
    !endsEarlier && after.hits !== wanted.hits && `does ${after.hits} while its owner lives, not ${wanted.hits}`,
    left > 0 && 'still holds something after the end',
    growth > 0 && `keeps ${growth} more spent handles after many cycles`,
  ].filter(Boolean);
}

async function faultsOf(stage, { program, findings, fixes }) {
  const { name, owner, text, twin, permanent = 0 } = program;
  const before = await stage.life(text, owner);
  const wanted = twin ? await stage.life(twin, owner) : before;
  const isFaulty =
    before.hits !== wanted.hits || Math.max(before.left, await stage.leftAtOnce(text, owner)) > permanent;
  const faults = isFaulty ? [] : findings.map(({ rule }) => ({ fault: `has a ${rule} finding, and no fault`, text }));
  for (const fix of isFaulty ? fixes : []) {
    for (const fault of await faultsOfFix(stage, program, wanted, fix))
      faults.push({ fault: `"${fix.title}" ${fault}`, text: fix.text });
  }
  return { name, isFaulty, isFound: findings.length > 0, fixers: fixes.map(({ fixer }) => fixer), faults };
}

export async function judge(stage, programs) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tenure-generated-'))).replaceAll('\\', '/');
  try {
    symlinkSync(PACKAGES, `${root}/node_modules`, 'junction');
    writeFileSync(`${root}/tsconfig.json`, JSON.stringify({ compilerOptions: OPTIONS }));
    writeFileSync(`${root}/world.ts`, WORLD_SOURCE);
    const offers = await offersFor(root, programs);
    await compile(root, offers);
    const results = [];
    for (const offer of offers) results.push(await faultsOf(stage, offer));
    return results;
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
