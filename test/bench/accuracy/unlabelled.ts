// The findings that await a label, with what it takes to give one.
import { awaitingLabels, nameOfFinding } from './applications.ts';
import type { Results } from './results.ts';

/** A finding of both modes is given once, as the first mode has it, unless only the second warns. */
export function unlabelledIn(results: readonly Results[]): object[] {
  const rows = new Map<string, { severity: string }>();
  for (const { mode, side, applications } of results) {
    for (const judged of applications) {
      const { application, layout } = judged;
      for (const finding of awaitingLabels(judged)) {
        const { file, line, rule, severity, message, related } = finding;
        const row = { app: application.app, file, line, rule, severity, message, related, side, mode, layout };
        const key = `${application.repo} ${nameOfFinding(finding)}`;
        if (!rows.has(key) || (rows.get(key)!.severity === 'info' && severity !== 'info')) rows.set(key, row);
      }
    }
  }
  return [...rows.values()];
}
