// The run that later ones are compared with: each outcome of the tuning side, and only the totals of the sealed side.
import { fileURLToPath } from 'node:url';
import { nameOfFinding } from './applications.ts';
import { isWarning } from './checker.ts';
import type { Mode } from './layout.ts';
import type { CaseSet } from './options.ts';
import type { Results } from './results.ts';
import type { Side } from './split.ts';
import { labelTotals, leakTotals, warningTotals, type Share } from './totals.ts';

export const RECORDED = fileURLToPath(new URL('recorded.jsonl', import.meta.url));

export interface Entry {
  readonly mode: Mode;
  readonly side: Side;
  readonly set: CaseSet;
  readonly repo?: string;
  /** The verdict of each leak of `repo`, by its fix and place. */
  readonly verdicts?: Readonly<Record<string, string>>;
  readonly warnings?: readonly string[];
  readonly totals?: Readonly<Record<string, Share>>;
}

export function entriesOf({ mode, side, leaks, applications }: Results): Entry[] {
  if (side === 'sealed') {
    const totals = { ...warningTotals(applications).all, ...labelTotals(applications).all };
    return [
      ...(leaks.length > 0 ? [{ mode, side, set: 'leaks' as const, totals: leakTotals(leaks).all }] : []),
      ...(applications.length > 0 ? [{ mode, side, set: 'applications' as const, totals }] : []),
    ];
  }
  const ofLeaks = [...new Set(leaks.map(({ leak }) => leak.repo))].map((repo): Entry => {
    const verdicts = leaks
      .filter(({ leak }) => leak.repo === repo)
      .map(({ leak, verdict }) => [`${leak.fix.slice(0, 8)} ${leak.path}:${leak.line}`, verdict]);
    return { mode, side, set: 'leaks', repo, verdicts: Object.fromEntries(verdicts) };
  });
  const ofApplications = applications
    .filter(({ failed }) => !failed)
    .map(({ application: { repo }, findings }): Entry => {
      return { mode, side, set: 'applications', repo, warnings: findings.filter(isWarning).map(nameOfFinding) };
    });
  return [...ofLeaks, ...ofApplications];
}

/** A run of one mode, side or set leaves the others as they were recorded. */
export function merged(recorded: readonly Entry[], fresh: readonly Entry[]): Entry[] {
  const partOf = ({ mode, side, set }: Entry) => `${side} ${mode} ${set}`;
  const replaced = new Set(fresh.map(partOf));
  const entries = [...recorded.filter((it) => !replaced.has(partOf(it))), ...fresh];
  return entries.toSorted((a, b) => partOf(a).localeCompare(partOf(b), 'en'));
}

/** Of the cases that both runs cover. */
export function changesSince(recorded: readonly Entry[], results: Results): string[] {
  return entriesOf(results).flatMap(({ mode, set, repo, verdicts = {}, warnings = [] }) => {
    const old = recorded.find((it) => it.mode === mode && it.set === set && it.repo === repo);
    if (!old) return [];
    const { application } = results.applications.find((it) => it.application.repo === repo) ?? {};
    const labelOf = (name: string) => application?.labels.find((it) => nameOfFinding(it) === name)?.label;
    const describe = (change: string, some: readonly string[], others: readonly string[]) =>
      some
        .filter((it) => !others.includes(it))
        .map((it) => `${change} (${labelOf(it) ?? 'unlabelled'}): ${repo} ${it}`);
    return [
      ...Object.entries(verdicts).flatMap(([leak, verdict]) => {
        const was = old.verdicts?.[leak] ?? verdict;
        return was === verdict ? [] : `${was} -> ${verdict}: ${repo} ${leak}`;
      }),
      ...describe('new warning', warnings, old.warnings ?? []),
      ...describe('warning gone', old.warnings ?? [], warnings),
    ];
  });
}
