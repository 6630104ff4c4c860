// The cases behind the figures, for the tuning side.
import { join } from 'node:path';
import { isAt, nameOfFinding, realWarningsOf, type JudgedApplication } from './applications.ts';
import { isWarning } from './checker.ts';
import { layoutPathOf, type Mode } from './layout.ts';
import type { JudgedLeak } from './leaks.ts';
import type { Results } from './results.ts';

export function listCases({ mode, leaks, applications }: Results): string[] {
  const misses = leaks.filter(({ verdict }) => verdict !== 'caught').map((it) => describeMiss(it, mode));
  return [...misses, ...applications.flatMap(disagreementsIn)].toSorted();
}

function describeMiss({ leak, verdict }: JudgedLeak, mode: Mode): string {
  const { repo, parent, path, line, kind, fix, note } = leak;
  const layout = layoutPathOf({ repo, commit: parent, mode, file: path });
  return `${verdict} [${kind}] ${join(layout, path)}:${line} (fixed in ${fix.slice(0, 8)}) ${note}`;
}

function disagreementsIn(judged: JudgedApplication): string[] {
  const { application, layout, findings } = judged;
  const doubted = findings.filter((it) => isWarning(it) && it.label !== 'real');
  const lost = realWarningsOf(judged).filter(({ isKept }) => !isKept);
  const missed = application.missed.filter((place) => !findings.some(isAt(place)));
  return [
    ...doubted.map((it) => `${it.label}${it.cause ? ` [${it.cause}]` : ''} ${join(layout, nameOfFinding(it))}`),
    ...lost.map((it) => `real, no warning ${join(layout, nameOfFinding(it))}`),
    ...missed.map(({ file, line }) => `still missed ${join(layout, file)}:${line}`),
  ];
}
