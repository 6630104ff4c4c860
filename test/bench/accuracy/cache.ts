// What is kept between runs. An entry appears whole or not at all, so runs may overlap or be interrupted.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { CACHE } from '../corpus.ts';

export const STORE = join(CACHE, 'accuracy');

const underWay = new Map<string, Promise<string>>();

export function digestOf(...parts: readonly string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 16);
}

/** Gives `path`, once it exists. `make` writes a file or a folder at the draft's path. */
export function kept(path: string, make: (draft: string) => void | Promise<void>): Promise<string> {
  if (fs.existsSync(path)) return Promise.resolve(path);
  const making = underWay.get(path) ?? publish(path, make).finally(() => underWay.delete(path));
  underWay.set(path, making);
  return making;
}

export async function keptJson<Value>(path: string, compute: () => Promise<Value>): Promise<Value> {
  await kept(path, async (draft) => fs.writeFileSync(draft, JSON.stringify(await compute())));
  return JSON.parse(fs.readFileSync(path, 'utf8'));
}

async function publish(path: string, make: (draft: string) => void | Promise<void>): Promise<string> {
  const draft = `${path}.${randomUUID()}.draft`;
  fs.mkdirSync(dirname(path), { recursive: true });
  try {
    await make(draft);
    fs.renameSync(draft, path);
  } catch (error) {
    // Another run may have been quicker.
    if (!fs.existsSync(path)) throw error;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return path;
}

/** Puts each source at its path under `root`, without using space for it twice. */
export function linkInto(root: string, files: readonly (readonly [path: string, source: string])[]): void {
  for (const folder of new Set(files.map(([path]) => dirname(join(root, path))))) {
    fs.mkdirSync(folder, { recursive: true });
  }
  for (const [path, source] of files) {
    try {
      fs.linkSync(source, join(root, path));
    } catch (error) {
      // Copying onto a link would change the file for all who share it.
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') continue;
      // A file can have only so many links, and some file systems have none.
      fs.copyFileSync(source, join(root, path));
    }
  }
}
