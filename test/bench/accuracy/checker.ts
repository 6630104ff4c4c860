// Runs a build of the command line on a layout, and keeps what it said.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join, relative } from 'node:path';
import pLimit from 'p-limit';
import { digestOf, keptJson, STORE } from './cache.ts';
import { findClone } from './clone.ts';
import type { Place } from './data.ts';
import { layOut, layoutPathOf, type Subject } from './layout.ts';
import { sideOf } from './split.ts';

export interface Finding extends Place {
  readonly endLine: number;
  readonly rule: string;
  readonly severity: string;
  readonly message: string;
  readonly related: readonly (Place & { readonly message: string })[];
}

/** `reason` may name the repository or quote it. */
export interface Failure {
  readonly failure: 'no clone' | 'no report';
  readonly reason: string;
}

export type Check = (subject: Subject) => Promise<Finding[] | Failure>;

/** Far more than the largest application takes on a busy machine. */
const TIMEOUT_MS = 15 * 60_000;

export function isWarning({ severity }: Finding): boolean {
  return severity === 'warning' || severity === 'error';
}

export function checkerOf(cli: string, repos: string, jobs: number): Check {
  const running = pLimit(jobs);
  const bundle = readdirSync(dirname(cli)).filter((name) => /\.[cm]?js$/.test(name));
  const build = digestOf(...bundle.toSorted().map((name) => readFileSync(join(dirname(cli), name), 'utf8')));
  return async (subject) => {
    const clone = findClone(repos, subject.repo);
    if (!clone) return { failure: 'no clone', reason: `${subject.repo} is not in ${repos}` };
    const key = digestOf(relative(STORE, layoutPathOf(subject)), subject.file ?? '');
    try {
      return await keptJson(join(STORE, sideOf(subject.repo), 'runs', build, `${key}.json`), async () =>
        running(run, cli, await layOut(clone, subject), subject.file),
      );
    } catch (error) {
      return { failure: 'no report', reason: String(error).trim().replaceAll('\n', ' ') };
    }
  };
}

function run(cli: string, cwd: string, file: string | undefined): Promise<Finding[]> {
  const args = [cli, 'check', '--format', 'json', ...(file ? ['--', file] : [])];
  return new Promise((resolve, reject) => {
    // No folder can be made there, so nothing is stored. Older builds have no flag for that.
    const env = { ...process.env, TENURE_CACHE_DIR: devNull };
    execFile(process.execPath, args, { cwd, env, timeout: TIMEOUT_MS, maxBuffer: 2 ** 28 }, (error, stdout) => {
      try {
        const findings: Finding[] = JSON.parse(stdout).findings;
        resolve(findings.filter((it) => (!file || it.file === file) && it.rule !== 'unused-suppression'));
      } catch (unreadable) {
        reject(error ?? unreadable);
      }
    });
  });
}
