import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { decode } from './encoding.ts';

/** Empty where the file cannot be read. */
export function textOnDisk(file: string): string {
  try {
    return decode(readFileSync(file)).text;
  } catch {
    return '';
  }
}

export function digestOf(content: string | Buffer): string {
  return createHash('sha1').update(content).digest('base64');
}
