// Judges whether the checker saw a leak that its project fixed.
import { isWarning, type Check, type Failure, type Finding } from './checker.ts';
import type { Leak } from './data.ts';
import type { Mode } from './layout.ts';

/** A leak is found if it is `caught`, by a warning, or `noted`, by a finding of a lower severity. */
export type Verdict = 'caught' | 'noted' | 'not cleared' | 'missed' | Failure['failure'];

export interface JudgedLeak {
  readonly leak: Leak;
  readonly verdict: Verdict;
  /** The rules that led to the verdict. */
  readonly rules: readonly string[];
  readonly reason?: string;
}

/** In lines. A wider range points at nothing in particular. */
const WIDEST_FINDING = 60;

export function nameOfLeak({ repo, fix, path, line }: Leak): string {
  return `${repo} ${fix.slice(0, 8)} ${path}:${line}`;
}

function pointsAt({ line, endLine, related }: Finding, leak: Leak): boolean {
  const last = endLine - line <= WIDEST_FINDING ? endLine : line;
  return [leak.line, ...leak.also].some(
    (it) => (line <= it && it <= last) || related.some((place) => place.file === leak.path && place.line === it),
  );
}

function rulesPointingAt(leak: Leak, findings: readonly Finding[]): string[] {
  return [...new Set(findings.filter((it) => pointsAt(it, leak)).map(({ rule }) => rule))];
}

/** The rules that point at the leak before the fix, and have fewer findings after it. */
function rulesCleared(leak: Leak, before: readonly Finding[], after: readonly Finding[]): string[] {
  const count = (findings: readonly Finding[], rule: string) => findings.filter((it) => it.rule === rule).length;
  return rulesPointingAt(leak, before).filter((rule) => count(after, rule) < count(before, rule));
}

export async function judgeLeak(leak: Leak, mode: Mode, check: Check): Promise<JudgedLeak> {
  const checkAt = (commit: string) => check({ repo: leak.repo, commit, mode, file: leak.path });
  const failed = ({ failure, reason }: Failure) => ({ leak, verdict: failure, rules: [], reason });

  const before = await checkAt(leak.parent);
  if ('failure' in before) return failed(before);
  const rules = rulesPointingAt(leak, before);
  if (rules.length === 0) return { leak, verdict: 'missed', rules };

  const after = await checkAt(leak.fix);
  if ('failure' in after) return failed(after);
  const caught = rulesCleared(leak, before.filter(isWarning), after.filter(isWarning));
  if (caught.length > 0) return { leak, verdict: 'caught', rules: caught };
  const noted = rulesCleared(leak, before, after);
  return noted.length > 0 ? { leak, verdict: 'noted', rules: noted } : { leak, verdict: 'not cleared', rules };
}
