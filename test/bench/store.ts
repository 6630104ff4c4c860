// Puts the store, which is a scratch folder, and a project into the state that a measurement needs.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import '../support/scratch-project.ts';
import { listSources } from './corpus.ts';
import { editOf, isEditable, pick } from './edits.ts';

export function emptyStore(): void {
  rmSync(process.env.TENURE_CACHE_DIR, { recursive: true, force: true });
}

/** Does some work while one function of a seeded file has one more statement. */
export async function afterEditOfBody<T>(project: string, random: () => number, work: () => Promise<T>): Promise<T> {
  const files = listSources(project).filter((file) => isEditable(readFileSync(file, 'utf8')));
  const file = pick(files.toSorted(), random);
  const text = readFileSync(file, 'utf8');
  let edit = editOf(text, 1, random);
  while (edit.kind !== 'body') edit = editOf(text, 1, random);
  writeFileSync(file, edit.text);
  try {
    return await work();
  } finally {
    writeFileSync(file, text);
  }
}
