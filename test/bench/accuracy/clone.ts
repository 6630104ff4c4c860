// Reads a commit's files from a clone, which need have no work tree.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { folderNameOf } from './split.ts';

/** The id of each file's content, by its path. */
export type Tree = ReadonlyMap<string, string>;

export function findClone(repos: string, repo: string): string | undefined {
  const folder = join(repos, folderNameOf(repo));
  return [join(folder, 'repo'), folder].find((candidate) => existsSync(candidate));
}

function git(clone: string, args: readonly string[], input = ''): Buffer {
  // A partial clone would otherwise go to the network for each file that it lacks.
  const env = { ...process.env, GIT_NO_LAZY_FETCH: '1' };
  return execFileSync('git', ['-C', clone, ...args], { input, env, stdio: 'pipe', maxBuffer: 2 ** 31 });
}

/** Links and submodules are left out, and so is a path that would lead out of its layout. */
export function treeOf(clone: string, commit: string): Tree {
  const rows = git(clone, ['ls-tree', '-r', '-z', '--end-of-options', commit]).toString().split('\0');
  const files = rows.flatMap((row): [string, string][] => {
    const [, blob, path] = /^100\d+ blob (\w+)\t(.+)$/s.exec(row) ?? [];
    return blob && path && !path.split(/[\\/]/).includes('..') ? [[path, blob]] : [];
  });
  return new Map(files);
}

/** Those that the clone lacks are left out. */
export function* readBlobs(clone: string, blobs: readonly string[]): Generator<[blob: string, content: Buffer]> {
  if (blobs.length === 0) return;
  const output = git(clone, ['cat-file', '--batch'], `${blobs.join('\n')}\n`);
  let at = 0;
  for (const blob of blobs) {
    const start = output.indexOf('\n', at) + 1;
    const [, , size] = output.toString('utf8', at, start).split(' ');
    at = size === undefined ? start : start + Number(size) + 1;
    if (size !== undefined) yield [blob, output.subarray(start, at - 1)];
  }
}
