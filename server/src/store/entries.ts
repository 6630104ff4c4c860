// Files of values, each of which is there whole or not at all. Whatever goes wrong with one, it is only missing.
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';

/** The build puts a digest of its source here, since any change to that may change a result. */
declare const BUILD_DIGEST: string | undefined;

/** The facts of 100,000 lines take about 55 MB. */
export const MAX_STORE_BYTES = 1024 * 1024 * 1024;
/** The folder may be one that the user keeps other things in. */
const OUR_NAMES = /^[\da-f]{32}\.(?:results|facts)(?:\.[\da-f-]{36}\.part)?$/;
/** A part of an entry that is this old was left by a run that was killed. */
const ABANDONED_MS = 3_600_000;
/** Before each value: its length and its checksum. A length of 0 ends the entry. */
const HEAD_BYTES = 8;

export class Entry {
  private readonly path: string;

  constructor(
    private readonly folder: string,
    key: unknown,
    kind: 'results' | 'facts',
    private readonly limit: number = MAX_STORE_BYTES,
  ) {
    const build = typeof BUILD_DIGEST === 'string' ? BUILD_DIGEST : 'source';
    const name = createHash('sha256')
      .update(JSON.stringify([build, key]))
      .digest('hex')
      .slice(0, 32);
    this.path = join(folder, `${name}.${kind}`);
  }

  /** Throws where the entry is missing or damaged. */
  *read(): Generator<unknown, void> {
    const file = fs.openSync(this.path, 'r');
    try {
      const { size } = fs.fstatSync(file);
      for (;;) {
        const head = take(file, HEAD_BYTES);
        const length = head.readUInt32LE(0);
        if (length === 0) break;
        const bytes = length <= size ? take(file, length) : undefined;
        if (!bytes || crc32(bytes) !== head.readUInt32LE(4)) throw new Error(`${this.path} is damaged`);
        yield deserialize(bytes);
      }
    } finally {
      fs.closeSync(file);
    }
    this.touch();
  }

  /** Throws where it cannot be written, or would take more than half of the store. */
  write(values: Iterable<unknown>): void {
    const part = `${this.path}.${randomUUID()}.part`;
    // It holds the user's code.
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const file = fs.openSync(part, 'wx', 0o600);
    try {
      try {
        let size = 0;
        for (const value of values) {
          const [head, bytes] = [Buffer.alloc(HEAD_BYTES), serialize(value)];
          if ((size += bytes.length) > this.limit / 2) throw new Error('it would take more than half of the store');
          head.writeUInt32LE(crc32(bytes), head.writeUInt32LE(bytes.length));
          for (const each of [head, bytes]) fs.writeFileSync(file, each);
        }
        fs.writeFileSync(file, Buffer.alloc(HEAD_BYTES));
      } finally {
        fs.closeSync(file);
      }
      fs.renameSync(part, this.path);
    } finally {
      fs.rmSync(part, { force: true });
    }
    this.trim();
  }

  private touch(): void {
    try {
      fs.utimesSync(this.path, new Date(), new Date());
    } catch {
      // A store that is read-only is never trimmed either.
    }
  }

  /** The entries that were used longest ago go first. */
  private trim(): void {
    const entries = fs
      .readdirSync(this.folder)
      .filter((name) => OUR_NAMES.test(name))
      .map((name) => join(this.folder, name))
      .map((path) => ({ path, stats: fs.statSync(path, { throwIfNoEntry: false }) }))
      .map(({ path, stats }) => ({ path, size: stats?.size ?? 0, mtimeMs: stats?.mtimeMs ?? 0 }))
      .sort((a, b) => b.mtimeMs - a.mtimeMs);
    let total = 0;
    for (const { path, size, mtimeMs } of entries) {
      const isAbandoned = path.endsWith('.part') && Date.now() - mtimeMs > ABANDONED_MS;
      if (isAbandoned || (total += size) > this.limit) fs.rmSync(path, { force: true });
    }
  }
}

function take(file: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  if (fs.readSync(file, bytes, 0, length, null) !== length) throw new Error('an entry is cut short');
  return bytes;
}
