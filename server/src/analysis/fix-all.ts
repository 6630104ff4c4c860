import type { Fix, TextEdit } from '../fixes/fix.ts';
import type { RuleId } from '../rules/catalog.ts';
import type { Finding } from '../rules/finding.ts';
import { applyEdits, composeEdits } from './edits.ts';

/** A fix may uncover another finding, but seldom more. This many rounds a finding stops fixes that undo each other. */
const MAX_ROUNDS_A_FINDING = 4;

/** A fix may uncover another leak, but one more finding of these rules is damage that it has done. */
const DAMAGE: ReadonlySet<RuleId> = new Set<RuleId>([
  'use-after-release',
  'use-after-move',
  'mismatched-release',
  'escaping-resource',
  'released-borrow',
  'lost-this',
  'early-this',
  'teardown-order',
]);

/** One file, analysed with any text. */
export interface Trial {
  /** Undefined where that text cannot be analysed. */
  findingsWith(text: string): Promise<readonly Finding[] | undefined>;
  /** For a finding of the latest text. */
  fixesFor(finding: Finding): Promise<readonly Fix[]>;
}

/** Applies one fix a round: two fixes made for the same text could each add the same field or teardown. */
export async function fixUntilStable(original: string, trial: Trial, unsafe: boolean): Promise<TextEdit[]> {
  let edits: TextEdit[] = [];
  let text = original;
  let findings = (await trial.findingsWith(text)) ?? [];
  const useless = new Set<string>();
  // Asking for a fix costs a type check, so a finding without one is asked again only when all the others are done.
  const waiting = new Set<string>();
  let hasChanged = false;
  for (let rounds = findings.length * MAX_ROUNDS_A_FINDING; rounds > 0; rounds--) {
    let next = await nextFix(findings, trial, unsafe, useless, waiting);
    if (!next && hasChanged && waiting.size > 0) {
      waiting.clear();
      hasChanged = false;
      next = await nextFix(findings, trial, unsafe, useless, waiting);
    }
    if (!next) break;
    const fixed = applyEdits(text, next.fix.edits);
    const remaining = await trial.findingsWith(fixed);
    if (remaining && isImproved(next.finding, findings, remaining)) {
      edits = composeEdits(original, edits, next.fix.edits);
      [text, findings, hasChanged] = [fixed, remaining, true];
    } else {
      useless.add(identityOf(next.finding, findings));
      findings = (await trial.findingsWith(text)) ?? [];
    }
  }
  return edits;
}

async function nextFix(
  findings: readonly Finding[],
  trial: Trial,
  unsafe: boolean,
  useless: ReadonlySet<string>,
  waiting: Set<string>,
): Promise<{ finding: Finding; fix: Fix } | undefined> {
  for (const finding of findings) {
    const identity = identityOf(finding, findings);
    if (useless.has(identity) || waiting.has(identity)) continue;
    const fix = (await trial.fixesFor(finding)).find(({ grade }) => grade === 'safe' || (unsafe && grade === 'unsafe'));
    if (fix) return { finding, fix };
    waiting.add(identity);
  }
  return undefined;
}

function isImproved(finding: Finding, before: readonly Finding[], after: readonly Finding[]): boolean {
  const damage = (findings: readonly Finding[]): number => findings.filter(({ rule }) => DAMAGE.has(rule)).length;
  return alike(finding, after).length < alike(finding, before).length && damage(after) <= damage(before);
}

function alike(finding: Finding, findings: readonly Finding[]): Finding[] {
  return findings.filter(({ rule, message }) => rule === finding.rule && message === finding.message);
}

/** Offsets move with every fix, so a finding is known by its words and its place among those with the same. */
function identityOf(finding: Finding, findings: readonly Finding[]): string {
  return `${finding.rule} ${alike(finding, findings).indexOf(finding)} ${finding.message}`;
}
