// The command line of the benchmark on public repositories.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import { DATA } from './data.ts';
import { MODES, type Mode } from './layout.ts';
import { SIDES, type Side } from './split.ts';

export const SETS = ['leaks', 'applications'] as const;
export type CaseSet = (typeof SETS)[number];

export interface Options {
  readonly repos: string;
  readonly cli: string;
  readonly data: string;
  readonly mode?: Mode;
  readonly side?: Side;
  readonly set?: CaseSet;
  readonly only?: readonly string[];
  readonly sample?: number;
  readonly seed: number;
  readonly jobs: number;
  readonly list?: boolean;
  readonly record?: boolean;
  readonly unlabelled?: string;
}

const BUILT_CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));

function existing(path: string): string {
  if (!existsSync(path)) throw new InvalidArgumentError('There is no such file or folder.');
  return resolve(path);
}

function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It takes a whole number above 0.');
  return Number(text);
}

function repeated(text: string, earlier: readonly string[] | undefined): string[] {
  return [...(earlier ?? []), text];
}

export function readOptions(): Options {
  // Each job is a checker and its compiler, which has threads of its own.
  const jobs = Math.min(4, Math.ceil(availableParallelism() / 2));
  return new Command('npm run bench:accuracy --')
    .requiredOption('--repos <folder>', 'holds each clone as owner+name or owner+name/repo', existing)
    .option('--cli <path>', 'the build to measure', existing, BUILT_CLI)
    .option('--data <folder>', 'the cases and labels', existing, DATA)
    .addOption(new Option('--mode <mode>', 'only with, or only without, dependencies').choices(MODES))
    .addOption(new Option('--side <side>', 'only this side').choices(SIDES))
    .addOption(new Option('--set <set>', 'only this set').choices(SETS))
    .option('--only <text>', 'only tuning cases with this text; may be repeated', repeated)
    .option('--sample <count>', 'only this many leaks, and an application for every ten', positive)
    .option('--seed <number>', 'picks the sample', positive, 1)
    .option('--jobs <count>', 'how many checks run at once', positive, jobs)
    .option('--list', 'list the misses and false warnings of the tuning side')
    .addOption(new Option('--record', 'compare later runs with this one').conflicts(['only', 'sample']))
    .option('--unlabelled <file>', 'write the findings that need a label; --only then reaches the sealed side too')
    .parse()
    .opts<Options>();
}
