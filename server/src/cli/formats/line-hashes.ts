// The fingerprint by which GitHub's code scanning follows an alert from one commit to the next.
const WINDOW = 100;
const BASE = 37n;
/** Stands for the end of the text. Zeros fill the window after it. */
const END = 65_535;

/** For each line: a hash of the characters from its start on, without spaces and tabs, and how often it has come up. */
export function lineHashesOf(text: string): string[] {
  const dense = text.replace(/[ \t]/g, '').replace(/\r\n?/g, '\n');
  const counts = new Map<string, number>();
  const starts = [0, ...[...dense.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return starts.map((start) => {
    let hash = 0n;
    for (let at = start; at < start + WINDOW; at++) {
      const code = at < dense.length ? dense.charCodeAt(at) : at === dense.length ? END : 0;
      hash = BigInt.asUintN(64, hash * BASE + BigInt(code));
    }
    const hex = hash.toString(16);
    counts.set(hex, (counts.get(hex) ?? 0) + 1);
    return `${hex}:${counts.get(hex)}`;
  });
}
