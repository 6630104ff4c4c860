// Lays out a repository as it was at a commit, with its own configuration. Nothing from it is run.
import fs from 'node:fs';
import { join } from 'node:path';
import { digestOf, kept, linkInto, STORE } from './cache.ts';
import { readBlobs, treeOf, type Tree } from './clone.ts';
import { isProductSource, SOURCE } from './imports.ts';
import { install } from './install.ts';
import { LOCK_FILE } from './locks.ts';
import { projectOf } from './project.ts';
import { folderNameOf, sideOf } from './split.ts';

export const MODES = ['installed', 'bare'] as const;
export type Mode = (typeof MODES)[number];

/** What the checker is run on. */
export interface Subject {
  readonly repo: string;
  readonly commit: string;
  readonly mode: Mode;
  /** Without one, the whole repository. */
  readonly file?: string;
}

/** Raise it when layouts come to hold something else, so that neither they nor the runs on them are used again. */
const EDITION = 1;
const BESIDE_SOURCE = /\.(html|pug|jsonc?|ya?ml)$|(^|\/)\.gitignore$/;
const NEVER_READ = /(^|\/)\.(git|github|yarn)\//;
const BLOBS = join(STORE, 'blobs');

export function layoutPathOf({ repo, commit, mode, file }: Subject): string {
  // Which packages are installed depends on the file.
  const variant = mode === 'installed' && file ? `${mode}-${digestOf(file).slice(0, 6)}` : mode;
  return join(STORE, sideOf(repo), `layouts-${EDITION}`, folderNameOf(repo), `${commit.slice(0, 12)}-${variant}`);
}

export function layOut(clone: string, subject: Subject): Promise<string> {
  return kept(layoutPathOf(subject), async (root) => {
    const tree = treeOf(clone, subject.commit);
    const files = storeBlobs(clone, tree);
    fs.mkdirSync(root);
    linkInto(root, files);
    if (subject.mode === 'bare') return;
    const paths = files.map(([path]) => path);
    const importers = paths.filter((path) => (subject.file ? path === subject.file : isProductSource(path)));
    await install(root, projectOf(root, clone, tree), importers);
  });
}

function isWanted(path: string): boolean {
  return (SOURCE.test(path) || BESIDE_SOURCE.test(path)) && !NEVER_READ.test(path) && !LOCK_FILE.test(path);
}

/** Each wanted file with its place in the store, where commits share what they have in common. */
function storeBlobs(clone: string, tree: Tree): [path: string, stored: string][] {
  const wanted = [...tree].filter(([path]) => isWanted(path));
  const absent = new Set(wanted.map(([, blob]) => blob).filter((blob) => !fs.existsSync(join(BLOBS, blob))));
  fs.mkdirSync(BLOBS, { recursive: true });
  const draft = join(BLOBS, `${process.pid}.draft`);
  for (const [blob, content] of readBlobs(clone, [...absent])) {
    fs.writeFileSync(draft, content);
    fs.renameSync(draft, join(BLOBS, blob));
    absent.delete(blob);
  }
  return wanted.filter(([, blob]) => !absent.has(blob)).map(([path, blob]) => [path, join(BLOBS, blob)]);
}
