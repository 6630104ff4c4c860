import { isUtf8 } from 'node:buffer';
import { chineseEncodingOf, mayHideSyntax, type Chinese } from './chinese.ts';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' | 'shift_jis' | Chinese;

export interface Decoded {
  /** Without a byte order mark, as editors show it. */
  readonly text: string;
  readonly encoding: Encoding;
}

/** What Windows-1252 has from 0x80. Some versions of Node decode it as Latin-1, which has control codes there. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const KANA = /[\u3041-\u30FF]{2}/;
const REPLACEMENT = '\uFFFD';

export function decode(bytes: Buffer): Decoded {
  const encoding = encodingOf(bytes);
  return { text: decodeAs(encoding, bytes), encoding };
}

/** A file that is not Unicode does not say what it is. Windows-1252 keeps its ASCII, and has a character a byte. */
function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (isUtf8(bytes)) return 'utf-8';
  // Other encodings make a valid sequence only by chance, so this is UTF-8 with something pasted in.
  const unusual = bytes.toString().match(/\P{ASCII}/gu) ?? [];
  if (unusual.filter((character) => character === REPLACEMENT).length * 2 < unusual.length) return 'utf-8';
  // The second byte of a Japanese character may be a backslash, which would swallow the quote after it.
  const japanese = decodeAs('shift_jis', bytes);
  if (KANA.test(japanese) && !japanese.includes(REPLACEMENT)) return 'shift_jis';
  return chineseEncodingOf(bytes) ?? 'windows-1252';
}

/** Whether its bytes may as well be Chinese, in which case some of what we take for its syntax is part of a character. */
export function isInDoubt(bytes: Buffer): boolean {
  return encodingOf(bytes) === 'windows-1252' && mayHideSyntax(bytes);
}

function decodeAs(encoding: Encoding, bytes: Buffer): string {
  if (encoding !== 'windows-1252') return new TextDecoder(encoding).decode(bytes);
  return bytes.toString('latin1').replace(/[\x80-\x9F]/g, (code) => WINDOWS_1252.charAt(code.charCodeAt(0) - 0x80));
}

/** The byte order mark that a file's text leaves out, if it has one. */
export function markOf(bytes: Buffer): string {
  return /^(?:efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3)) ? '\uFEFF' : '';
}

/**
 * Text in the encoding of a file's old bytes. A line that is still there keeps its bytes, though they be no character
 * or one of several for the same. Undefined where the encoding lacks a character of another line.
 */
export function encodeLike(old: Buffer, text: string): Buffer | undefined {
  const encoding = encodingOf(old);
  const marked = markOf(old) + text;
  if (encoding === 'utf-16le') return Buffer.from(marked, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(marked, 'utf16le').swap16();
  if (isUtf8(old)) return Buffer.from(marked);
  const oldBytes = linesOf(old.toString('latin1'));
  const oldLines = linesOf(markOf(old) + decodeAs(encoding, old));
  const kept = new Map(oldLines.map((line, index) => [line, Buffer.from(oldBytes[index] ?? '', 'latin1')]));
  const encode = encoderFor(encoding);
  const lines = linesOf(marked).map((line) => kept.get(line) ?? encode(line));
  return lines.every((line) => line !== undefined) ? Buffer.concat(lines) : undefined;
}

function linesOf(text: string): string[] {
  return text.split(/(?<=[\r\n])/);
}

/** Node decodes legacy encodings but does not encode them, so the table is made by decoding every code. */
function encoderFor(encoding: Encoding): (line: string) => Buffer | undefined {
  if (encoding === 'utf-8') return (line) => (line.includes(REPLACEMENT) ? undefined : Buffer.from(line));
  const bytes = Array.from({ length: 256 }, (_, byte) => byte);
  const pairs = encoding === 'windows-1252' ? [] : bytes.slice(0x81).flatMap((first) => bytes.map((it) => [first, it]));
  const codes = [...pairs, ...bytes.map((byte) => [byte])].map((code) => Buffer.from(code));
  const table = new Map(codes.map((code) => [decodeAs(encoding, code), code]));
  table.delete(REPLACEMENT);
  return (line) => {
    const encoded = line.split('').map((character) => table.get(character));
    return encoded.every((code) => code !== undefined) ? Buffer.concat(encoded) : undefined;
  };
}
