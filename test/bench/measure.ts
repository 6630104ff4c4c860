// Times a command, and watches the memory of all its processes. Linux only: it reads /proc.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';

const SAMPLE_MS = 50;

export interface Cost {
  readonly seconds: number;
  /** The sum of each process's own peak, which is at least their joint peak. */
  readonly megabytes: number;
  /** The most that they were seen to hold at one time. */
  readonly together: number;
}

function childrenOf(pid: string): string[] {
  return readdirSync(`/proc/${pid}/task`).flatMap((task) =>
    readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
  );
}

/** What a process holds now, and then each of those under it. */
export function residentMegabytes(pid: number | string): number[] {
  const kilobytes = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0;
  return [Number(kilobytes) / 1024, ...childrenOf(String(pid)).flatMap(residentMegabytes)];
}

/** Gives what they hold now. */
function notePeaks(pid: string, peaks: Map<string, number>): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    const [peak, now] = [/VmHWM:\s*(\d+)/, /VmRSS:\s*(\d+)/].map((row) => Number(row.exec(status)?.[1] ?? 0) / 1024);
    if (peak) peaks.set(pid, peak);
    return childrenOf(pid).reduce((sum, child) => sum + notePeaks(child, peaks), now);
  } catch {
    // It has just ended.
    return 0;
  }
}

/** Runs Node with these arguments. `statuses` are those with which the command has done its job. */
export async function measure(args: readonly string[], cwd: string, statuses = [0, 1]): Promise<Cost> {
  const start = performance.now();
  const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
  const peaks = new Map<string, number>();
  let together = 0;
  const sampler = setInterval(() => (together = Math.max(together, notePeaks(String(child.pid), peaks))), SAMPLE_MS);
  try {
    const [status] = await once(child, 'exit');
    if (!statuses.includes(status)) throw new Error(`node ${args.join(' ')} ended with ${status} in ${cwd}`);
  } finally {
    clearInterval(sampler);
  }
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: [...peaks.values()].reduce((a, b) => a + b, 0),
    together,
  };
}

export function median(costs: readonly Cost[]): Cost {
  const middle = (part: keyof Cost) => costs.map((cost) => cost[part]).toSorted((a, b) => a - b)[costs.length >> 1]!;
  return { seconds: middle('seconds'), megabytes: middle('megabytes'), together: middle('together') };
}
