// Which cases a run covers.
import { sample } from '../deletions.ts';
import type { Application, DataFolder, Leak } from './data.ts';
import { nameOfLeak } from './leaks.ts';
import type { Options } from './options.ts';

/** An application takes about as long to check as this many leaks. */
const LEAKS_PER_APPLICATION = 10;

export function select(
  folders: readonly DataFolder[],
  { side, set, only, sample: size, seed, unlabelled }: Omit<Options, 'repos' | 'cli' | 'data' | 'jobs'>,
): { leaks: Leak[]; applications: Application[] } {
  // The totals of a few chosen cases would give those cases away.
  const mayBeSealed = !only || unlabelled !== undefined;
  const open = folders.filter((it) => (!side || it.side === side) && (mayBeSealed || it.side === 'tuning'));
  const isChosen = (text: string) => only?.some((part) => text.toLowerCase().includes(part.toLowerCase())) ?? true;

  const leaks = open
    .flatMap((it) => (set === 'applications' ? [] : it.leaks))
    .filter((it) => !it.hygiene && isChosen([nameOfLeak(it), it.fix, it.kind, it.stack].join(' ')));
  const applications = open
    .flatMap((it) => (set === 'leaks' ? [] : (it.application ?? [])))
    .filter((it) => isChosen([it.app, it.repo, it.stack].join(' ')));
  if (size === undefined) return { leaks, applications };
  return {
    leaks: sample(leaks, size, seed, nameOfLeak),
    applications: sample(applications, Math.ceil(size / LEAKS_PER_APPLICATION), seed, ({ repo }) => repo),
  };
}
