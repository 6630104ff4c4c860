// Asks about damaged files all that an editor would, as unsaved text, and collects what goes wrong.
import assert from 'node:assert/strict';
import { openAnalysis } from '../../server/src/analysis/analysis.ts';
import { type Analysis, CompilerGivenUp } from '../../server/src/analysis/api.ts';
import { classAround, diagramOf, resourcesUnder } from '../../server/src/explain/diagram.ts';
import { focusNear } from '../../server/src/explain/focus.ts';
import { hintsIn } from '../../server/src/explain/hints.ts';
import { explain } from '../../server/src/explain/hover.ts';
import { tallyOf } from '../../server/src/explain/names.ts';
import { placesOf } from '../../server/src/explain/navigation.ts';
import { mutate, pick, type Random, randomFrom } from './mutations.ts';

export interface Mutant {
  readonly number: number;
  readonly file: string;
  readonly text: string;
}

export interface Outcome {
  readonly hovers: number;
  readonly fixes: number;
  readonly faults: readonly string[];
}

export interface Fuzzing {
  readonly root: string;
  readonly seed: string;
  readonly mutants: number;
  onStart?(mutant: Mutant): unknown;
  onEnd(mutant: Mutant, outcome: Outcome): unknown;
}

const HOVERS = 12;
const FINDINGS_FIXED = 3;
/** Fix All analyses the file again after each fix, so only one mutant in this many gets it. */
const FIX_ALL_EVERY = 4;
const MUTANTS_A_FILE = 5;
/** What a fault that was caught leaves in the log. */
const STACK = /\n\s+at /;

function checkEdits(text: string, edits: readonly { start: number; end: number }[]) {
  const offsets = [0, ...edits.flatMap(({ start, end }) => [start, end]), text.length];
  const isOrdered = offsets.every((offset, index) => index === 0 || offsets[index - 1] <= offset);
  assert.ok(isOrdered, `edits overlap or leave the text: ${offsets.join(' ')}`);
}

async function hover(analysis: Analysis, file: string, offsets: readonly number[]) {
  const details = await analysis.lookups(file);
  hintsIn(file, details);
  for (const owner of details.ownersIn(file)) tallyOf(owner, details);
  diagramOf(details.graphOf(file).resources);
  let hovers = 0;
  for (const offset of offsets) {
    const owner = classAround(details, file, offset);
    if (owner) diagramOf(resourcesUnder(owner, details));
    const focus = focusNear(details, file, offset);
    if (!focus) continue;
    hovers++;
    explain(focus, details);
    for (const to of ['release', 'owner', 'holders'] as const) placesOf(focus, to, details);
    for (const resource of focus.resources) details.stretchesOf(resource);
  }
  return hovers;
}

async function exercise(analysis: Analysis, { number, file, text }: Mutant, random: Random) {
  analysis.setText(file, text);
  const report = await analysis.report(file);
  if (report.status === 'skipped') {
    assert.match(report.reason, /^its markup cannot be parsed|^it is (minified|a declaration file)$/);
    return { hovers: 0, fixes: 0 };
  }
  assert.equal(report.text, text);
  for (const { at } of report.findings) checkEdits(text, [at]);
  const places = report.graph.resources.map(({ at }) => at.start);
  const offsets = Array.from({ length: HOVERS }, (_, index) =>
    index % 2 === 0 && places.length > 0 ? pick(places, random) : random(text.length),
  );
  const hovers = await hover(analysis, file, offsets);
  let fixes = 0;
  for (const finding of report.findings.toSpliced(FINDINGS_FIXED, Infinity)) {
    for (const { edits, grade } of await analysis.fixes(finding)) {
      checkEdits(text, edits);
      if (grade !== 'suppress') fixes++;
    }
  }
  if (number % FIX_ALL_EVERY === 0) checkEdits(text, await analysis.fixAll(file, { unsafe: true, info: true }));
  return { hovers, fixes };
}

/** Each file, with the places where it acquires or releases something, or has a finding. */
async function targetsIn(analysis: Analysis) {
  const targets: { file: string; text: string; places: number[] }[] = [];
  for (const file of await analysis.files()) {
    const report = await analysis.report(file);
    if (report.status === 'skipped') continue;
    const steps = [...report.findings, ...report.graph.resources.flatMap((it) => [it, ...it.releases])];
    targets.push({ file, text: report.text, places: steps.flatMap(({ at }) => (at.file === file ? [at.start] : [])) });
  }
  return targets;
}

export async function fuzz(run: Fuzzing): Promise<void> {
  const faults: string[] = [];
  const analysis = openAnalysis({
    roots: [run.root],
    log: (message) => STACK.test(message) && faults.push(message),
    warn: (message) => faults.push(message),
  });
  try {
    const targets = await targetsIn(analysis);
    const busy = targets.filter(({ places }) => places.length > 0);
    for (let number = 0; number < run.mutants;) {
      const choice = randomFrom(`${run.seed} file ${number}`);
      const { file, text, places } = pick(busy.length > 0 && choice(5) > 0 ? busy : targets, choice);
      for (const last = Math.min(number + MUTANTS_A_FILE, run.mutants); number < last; number++) {
        const random = randomFrom(`${run.seed} mutant ${number}`);
        const mutant = { number, file, text: mutate(text, places, random) };
        await run.onStart?.(mutant);
        const counts = await exercise(analysis, mutant, random).catch((error: Error) => {
          if (error instanceof CompilerGivenUp) throw error;
          faults.push(error.stack ?? error.message);
          return { hovers: 0, fixes: 0 };
        });
        await run.onEnd(mutant, { ...counts, faults: faults.splice(0) });
      }
      analysis.setText(file, text);
    }
  } finally {
    await analysis.close();
  }
}
