import type { Severity } from '../../rules/catalog.ts';
import { codeFrame } from '../code-frame.ts';
import { type Reported, reportedIn } from '../reported.ts';
import type { Place, Survey } from '../survey.ts';
import { colors, count, printable, printLines, skippedLines } from '../terminal.ts';
import type { BaselineTally, Format } from './format.ts';

const SEVERITIES: Record<Severity, { noun: string; paint: (text: string) => string }> = {
  error: { noun: 'error', paint: colors.red },
  warning: { noun: 'warning', paint: colors.yellow },
  info: { noun: 'note', paint: colors.blue },
  hint: { noun: 'hint', paint: colors.cyan },
};

export const format: Format<Reported> = {
  collect: reportedIn,
  print(result, baseline, showsInfo) {
    const listed = result.items.filter(({ isFaint }) => showsInfo || !isFaint);
    const advice = listed.length < result.items.length ? ' --show-info lists every note.' : '';
    printLines([
      ...listed.flatMap(findingLines),
      ...skippedLines(result.skipped),
      summaryOf(result, baseline) + advice,
    ]);
  },
};

function findingLines(finding: Reported): string[] {
  const { paint } = SEVERITIES[finding.severity];
  return [
    `${colors.bold(positionOf(finding))} ${paint(finding.severity)} ${colors.dim(finding.rule)}`,
    `  ${printable(finding.message)}`,
    ...codeFrame(finding.lines, { ...finding, ...finding.underline }, paint),
    ...finding.related.map((related) => `  ${colors.dim(positionOf(related))} ${printable(related.message)}`),
    '',
  ];
}

export function positionOf({ file, line, column }: Pick<Place, 'file' | 'line' | 'column'>): string {
  return `${printable(file)}:${line}:${column}`;
}

export function summaryOf({ items, analysedFiles, skipped }: Survey<Reported>, baseline?: BaselineTally): string {
  const counts = Object.entries(SEVERITIES).flatMap(([severity, { noun, paint }]) => {
    const amount = items.filter((finding) => finding.severity === severity).length;
    return amount > 0 ? [paint(count(amount, noun))] : [];
  });
  const rest = skipped.length > 0 ? `, skipped ${skipped.length}` : '';
  const found = counts.join(', ') || colors.green(baseline?.accepted ? 'no new findings' : 'no findings');
  const sentences = [`Checked ${count(analysedFiles, 'file')}${rest}: ${found}.`];
  if (baseline?.accepted) sentences.push(`The baseline accepts ${count(baseline.accepted, 'finding')}.`);
  if (baseline?.gone) {
    sentences.push(`--write-baseline would drop ${count(baseline.gone, 'finding')} that the code no longer has.`);
  }
  return sentences.join(' ');
}
