// What is printed of one mode and side. Nothing that names a sealed case gets past this file.
import { listCases } from './lists.ts';
import type { Options } from './options.ts';
import { changesSince, type Entry } from './recorded.ts';
import { failuresOf, type Results } from './results.ts';
import { formatTable } from './tables.ts';
import { labelTotals, leakTotals, warningTotals } from './totals.ts';

export function reportOf(
  results: Results,
  recorded: readonly Entry[],
  { list, only }: Pick<Options, 'list' | 'only'>,
): string {
  const { mode, side, leaks, applications } = results;
  const failures = failuresOf(results);
  const counts = `${leaks.length} leaks, ${applications.length} applications, ${failures.length} not checked`;
  const sections = [[`== ${side}, ${mode}: ${counts} ==`]];
  // The totals of a few chosen cases would give those cases away.
  if (side === 'tuning' || !only) sections.push(...tablesOf(results));
  if (side === 'tuning') {
    sections.push(failures, list ? listCases(results) : []);
    if (recorded.some((it) => it.mode === mode && it.side === side)) {
      const changes = changesSince(recorded, results);
      sections.push([`Changes since the recorded run: ${changes.length}`, ...changes.map((it) => `  ${it}`)]);
    }
  }
  return sections.flatMap((lines) => (lines.length > 0 ? [...lines, ''] : [])).join('\n');
}

function tablesOf({ leaks, applications }: Results): string[][] {
  return [
    leaks.length > 0 ? formatTable('Fixed leaks', leakTotals(leaks)) : [],
    applications.length > 0 ? formatTable('Warnings', warningTotals(applications)) : [],
    applications.length > 0 ? formatTable('Labels', labelTotals(applications)) : [],
  ];
}
