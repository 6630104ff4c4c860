import { type Reported, reportedIn } from '../reported.ts';
import { printJson } from '../terminal.ts';
import type { Format } from './format.ts';

export const format: Format<Reported> = {
  collect: reportedIn,
  print({ items, analysedFiles, skipped }, baseline) {
    const findings = items.map(({ lines: _, isFaint: __, ...finding }) => finding);
    printJson({ version: 1, findings, analysedFiles, skipped, baseline });
  },
};
