// Tells GBK and Big5 from each other, and from encodings with one byte a character.

export type Chinese = 'gbk' | 'big5';

/** In both, a byte from 0x81 and the next make one character, and the next may be one of ASCII's. */
const PAIR = /[\x81-\xFE][^]/g;

/** The codes of each encoding's punctuation and of its first level, the characters in common use. */
const COMMON: Readonly<Record<Chinese, RegExp>> = {
  gbk: /^[\xA1-\xA3\xB0-\xD7][\xA1-\xFE]/,
  big5: /^[\xA1\xA4-\xC6][\x40-\x7E\xA1-\xFE]/,
};
/** Chinese prose has nearly all of its characters among those. */
const MIN_COMMON_SHARE = 0.75;

function encodingsOf(bytes: Buffer): Chinese[] {
  return (['gbk', 'big5'] as const).filter((it) => !new TextDecoder(it).decode(bytes).includes('\uFFFD'));
}

export function chineseEncodingOf(bytes: Buffer): Chinese | undefined {
  const raw = bytes.toString('latin1');
  // A Western accent and the letter after it also make a pair, but seldom two in a row.
  if (!/(?:[\xA1-\xFE][\x40-\xFE]){2}/.test(raw)) return undefined;
  const pairs = raw.match(PAIR) ?? [];
  const shareOf = (encoding: Chinese): number => pairs.filter((it) => COMMON[encoding].test(it)).length / pairs.length;
  return encodingsOf(bytes)
    .sort((a, b) => shareOf(b) - shareOf(a))
    .find((it) => shareOf(it) >= MIN_COMMON_SHARE);
}

/** Whether it is sound in either, with a character that ends in the byte of a backslash or a backtick. */
export function mayHideSyntax(bytes: Buffer): boolean {
  const pairs = bytes.toString('latin1').match(PAIR) ?? [];
  return pairs.some((pair) => /[\\`]$/.test(pair)) && encodingsOf(bytes).length > 0;
}
