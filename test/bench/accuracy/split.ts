// Which repositories the analysis may be tuned on.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

export const SIDES = ['sealed', 'tuning'] as const;
export type Side = (typeof SIDES)[number];

const STUDIED = new Set(
  readFileSync(new URL('../data/always-tuning.txt', import.meta.url), 'utf8')
    .toLowerCase()
    .split(/\r?\n/),
);

/** Whether the analysis was tuned on it before there was a split. Such a repository can no longer be sealed. */
export function isAlwaysTuning(repo: string): boolean {
  return STUDIED.has(repo.toLowerCase());
}

export function sideOf(repo: string): Side {
  const hash = createHash('sha256').update(repo.toLowerCase()).digest();
  return hash.readUInt32BE(0) % 3 === 0 && !isAlwaysTuning(repo) ? 'sealed' : 'tuning';
}

export function folderNameOf(repo: string): string {
  return repo.replace('/', '+');
}
