// Prints shares with their 95% intervals.
import type { Share, Table } from './totals.ts';

const Z_95 = 1.959964;

/** Wilson's, which holds up for few cases and for shares near 0 or 1. */
export function intervalOf([part, whole]: Share): [low: number, high: number] {
  const centre = part + Z_95 ** 2 / 2;
  const spread = Z_95 * Math.sqrt((part * (whole - part)) / whole + Z_95 ** 2 / 4);
  const scale = whole + Z_95 ** 2;
  return [Math.max(0, (centre - spread) / scale), Math.min(1, (centre + spread) / scale)];
}

export function formatShare(share: Share | undefined): string {
  if (!share?.[1]) return '-';
  const [percent, low, high] = [share[0] / share[1], ...intervalOf(share)].map((it) => Math.round(100 * it));
  return `${share[0]}/${share[1]} ${percent}% (${low}-${high})`;
}

export function formatTable(title: string, table: Table): string[] {
  const columns = Object.keys(table.all ?? {});
  const rows = [
    [title, ...columns],
    ...Object.entries(table).map(([name, row]) => [`  ${name}`, ...columns.map((it) => formatShare(row[it]))]),
  ];
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]!.length)) + 3;
  return rows.map((row) => row.reduce((line, cell, column) => line + cell.padEnd(widthOf(column)), '').trimEnd());
}
