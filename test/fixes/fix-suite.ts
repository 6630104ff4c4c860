import assert from 'node:assert/strict';
import { mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { openAnalysis } from '../../server/src/analysis/analysis.ts';
import type { Analysis } from '../../server/src/analysis/api.ts';
import type { Fix, TextEdit } from '../../server/src/fixes/fix.ts';
import { borrowCompiler } from '../support/shared-compiler.ts';

export interface FixCase {
  /** The file as a diff: a line that starts with `-` is only there before the fix, and one with `+` only after it. */
  readonly diff: string;
  /** The preferred fix, or that of each finding. Without it, nothing but the suppression may be offered. */
  readonly title?: string | readonly string[];
  readonly grade?: Fix['grade'];
  /** The fix with that title is offered, but a shorter one may be preferred. */
  readonly isAlternative?: boolean;
  /** The titles of the other fixes that the first finding offers, where the case is about them. */
  readonly alternatives?: readonly string[];
  /** How many findings there are, each of which is fixed in turn. */
  readonly findings?: number;
  readonly extension?: string;
  readonly compilerOptions?: object;
  readonly otherFiles?: Readonly<Record<string, string>>;
  /** Changes both texts, for what a diff cannot show. */
  readonly encode?: (text: string) => string;
  /** Runs the module before the fix and after it. */
  readonly run?: (module: Record<string, never>, isFixed: boolean) => void | Promise<void>;
}

const PACKAGES = fileURLToPath(new URL('../../node_modules', import.meta.url));
const COMPILER_OPTIONS = {
  strict: true,
  noUnusedLocals: true,
  target: 'es2022',
  module: 'preserve',
  lib: ['es2022', 'dom', 'esnext.disposable'],
  jsx: 'preserve',
  allowJs: true,
  skipLibCheck: true,
  noEmit: true,
};

/** Each case asserts the exact output, no type error before or after, and no finding left. */
export function fixSuite(name: string, cases: Readonly<Record<string, FixCase>>): void {
  describe(name, function () {
    this.timeout(60_000);
    for (const [title, fixCase] of Object.entries(cases)) {
      it(title, async () => {
        const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'tenure-fix-'))).replaceAll('\\', '/');
        try {
          await check(root, fixCase);
        } finally {
          rmSync(root, { recursive: true, force: true });
        }
      });
    }
  });
}

async function check(root: string, fixCase: FixCase): Promise<void> {
  const { diff, extension = 'ts', encode = (text) => text } = fixCase;
  const before = encode(sideOf(diff, '-'));
  const after = encode(sideOf(diff, '+'));
  const file = `${root}/subject.${extension}`;
  const fixedFile = `${root}/fixed.${extension}`;
  layOut(root, fixCase);
  writeFileSync(file, before);

  const analysis = openAnalysis({ roots: [root], strict: true, startCompiler: borrowCompiler });
  try {
    assert.equal(await fixEach(analysis, file, fixCase), after);
  } finally {
    await analysis.close();
  }
  writeFileSync(fixedFile, after);
  const scripts = /^(?:vue|svelte)$/.test(extension)
    ? [scriptOf(file, before), scriptOf(fixedFile, after)]
    : [file, fixedFile];
  assert.deepEqual(await typeErrorsIn(root, scripts), []);
  if (!fixCase.run) return;
  await fixCase.run(await import(pathToFileURL(file).href), false);
  await fixCase.run(await import(pathToFileURL(fixedFile).href), true);
}

async function fixEach(
  analysis: Analysis,
  file: string,
  { title, grade, isAlternative, alternatives, findings = 1 }: FixCase,
): Promise<string> {
  for (let left = findings; ; left--) {
    const report = await analysis.report(file);
    assert.ok(report.status === 'analysed');
    assert.equal(
      report.findings.length,
      left,
      `${report.text}\n${report.findings.map(({ message }) => message).join('\n')}`,
    );
    const [finding] = report.findings;
    if (!finding) return report.text;
    const fixes = await analysis.fixes(finding);
    if (title === undefined) {
      assert.deepEqual(
        fixes.map((fix) => fix.grade),
        ['suppress', 'suppress'],
      );
      return report.text;
    }
    const wanted = typeof title === 'string' ? title : title[findings - left];
    const chosen = fixes.filter((fix) =>
      grade === 'suppress' || isAlternative ? fix.title === wanted : fix.preferred,
    );
    assert.deepEqual(
      chosen.map((fix) => fix.title),
      [wanted],
    );
    if (left === findings) assert.equal(chosen[0].grade, grade);
    if (left === findings && alternatives) {
      assert.deepEqual(
        fixes.slice(1, -2).map((fix) => fix.title),
        alternatives,
      );
    }
    analysis.setText(file, applied(report.text, chosen[0].edits));
  }
}

/** Writes a component's script to a file that the compiler can check. */
function scriptOf(file: string, text: string): string {
  writeFileSync(`${file}.script.ts`, `${/<script[^>]*>([^]*)<\/script>/.exec(text)![1]}export {};`);
  return `${file}.script.ts`;
}

function layOut(root: string, { diff, compilerOptions, otherFiles = {} }: FixCase): void {
  // Node's typings double the time of a case, so only the cases that import from Node load them.
  const types = [diff, ...Object.values(otherFiles)].some((text) => text.includes("'node:")) ? ['node'] : [];
  symlinkSync(PACKAGES, `${root}/node_modules`, 'junction');
  writeFileSync(`${root}/package.json`, '{ "type": "module" }');
  writeFileSync(
    `${root}/tsconfig.json`,
    JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, types, ...compilerOptions } }),
  );
  for (const [name, text] of Object.entries(otherFiles)) writeFileSync(`${root}/${name}`, text);
}

/** The first column of a diff holds the marks. */
function sideOf(diff: string, mark: '-' | '+'): string {
  const lines = diff.split('\n').slice(1, -1);
  return lines
    .filter((line) => !/^[-+]/.test(line) || line.startsWith(mark))
    .map((line) => `${line.slice(1)}\n`)
    .join('');
}

function applied(text: string, edits: readonly TextEdit[]): string {
  edits.forEach((edit, index) => assert.ok(edit.start >= (edits[index - 1]?.end ?? 0), 'edits are sorted and apart'));
  return edits.reduceRight((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
}

async function typeErrorsIn(root: string, files: readonly string[]): Promise<string[]> {
  const compiler = await borrowCompiler();
  try {
    const snapshot = await compiler.api.createSnapshot({ openProjects: [`${root}/tsconfig.json`] });
    const [{ program }] = snapshot.getProjects();
    const errors = [
      ...(await program.getSyntacticDiagnostics(files)),
      ...(await program.getSemanticDiagnostics(files)),
    ];
    return errors.map((error) => `${error.fileName}: ${error.text}`);
  } finally {
    await compiler.stop();
  }
}
