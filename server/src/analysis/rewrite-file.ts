import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decode, encodeLike, isInDoubt } from '../workspace/encoding.ts';

export { markOf } from '../workspace/encoding.ts';

const CHANGED = 'it changed after it was read';

/**
 * Replaces a file's text in one step, and keeps its encoding, byte order mark, mode and owner. Returns the reason
 * where it leaves the file alone.
 */
export function rewriteFile(path: string, before: string, after: string): string | undefined {
  let temporary: string | undefined;
  try {
    const file = fs.realpathSync(path);
    const bytes = fs.readFileSync(file);
    const { text, encoding } = decode(bytes);
    if (text !== before) return CHANGED;
    if (isInDoubt(bytes)) return 'its encoding cannot be told for sure. Save it as UTF-8';
    const fixed = encodeLike(bytes, after);
    if (!fixed || !encodeLike(bytes, before)?.equals(bytes)) return `its text cannot be written as ${encoding}`;
    // Renaming needs only the folder's permission, and would replace a file that is locked against edits.
    const { mode, uid, gid } = fs.statSync(file);
    if ((mode & 0o222) === 0) return 'it is read-only';
    fs.accessSync(file, fs.constants.W_OK);

    temporary = join(dirname(file), `.${basename(file)}.${randomUUID()}.tmp`);
    fs.writeFileSync(temporary, fixed, { flag: 'wx', mode, flush: true });
    const made = fs.statSync(temporary);
    if (made.uid !== uid || made.gid !== gid) fs.chownSync(temporary, uid, gid);
    fs.chmodSync(temporary, mode);
    if (!fs.readFileSync(file).equals(bytes)) return CHANGED;
    fs.renameSync(temporary, file);
    return undefined;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return code === 'ENOENT' ? CHANGED : `it cannot be written (${code ?? message})`;
  } finally {
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
  }
}
