// Runs the checker on the chosen cases.
import pLimit from 'p-limit';
import { judgeApplication, type JudgedApplication } from './applications.ts';
import type { Check } from './checker.ts';
import type { Application, Leak } from './data.ts';
import type { Mode } from './layout.ts';
import { judgeLeak, type JudgedLeak } from './leaks.ts';
import { sideOf, SIDES, type Side } from './split.ts';

export interface Results {
  readonly mode: Mode;
  readonly side: Side;
  readonly leaks: readonly JudgedLeak[];
  readonly applications: readonly JudgedApplication[];
}

const PROGRESS_EVERY_MS = 30_000;
/** So that the checker need not wait for downloads. */
const LAID_OUT_AHEAD = 2;

/** The results of each side that has a case, sealed first. Progress is told in counts, which give no case away. */
export async function measure(
  cases: { readonly leaks: readonly Leak[]; readonly applications: readonly Application[] },
  mode: Mode,
  check: Check,
  jobs: number,
): Promise<Results[]> {
  const limit = pLimit(jobs + LAID_OUT_AHEAD);
  const total = cases.leaks.length + cases.applications.length;
  const tell = () => console.error(`${mode}: ${total - limit.activeCount - limit.pendingCount} of ${total} checked`);
  const progress = setInterval(tell, PROGRESS_EVERY_MS);
  const [applications, leaks] = await Promise.all([
    Promise.all(cases.applications.map((it) => limit(() => judgeApplication(it, mode, check)))),
    Promise.all(cases.leaks.map((it) => limit(() => judgeLeak(it, mode, check)))),
  ]).finally(() => clearInterval(progress));
  return SIDES.map((side) => ({
    mode,
    side,
    leaks: leaks.filter(({ leak }) => sideOf(leak.repo) === side),
    applications: applications.filter(({ application }) => sideOf(application.repo) === side),
  })).filter((it) => it.leaks.length + it.applications.length > 0);
}

/** Each case that could not be checked, with the reason. */
export function failuresOf({ leaks, applications }: Results): string[] {
  return [
    ...leaks.flatMap(({ leak, verdict, reason }) => (reason ? `${verdict}: ${leak.repo} ${leak.fix}: ${reason}` : [])),
    ...applications.flatMap(({ application, failed }) =>
      failed ? `${failed.failure}: ${application.repo}: ${failed.reason}` : [],
    ),
  ];
}
