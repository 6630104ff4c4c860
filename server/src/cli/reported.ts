import type { Span } from '../facts/span.ts';
import type { RuleId, Severity } from '../rules/catalog.ts';
import type { AnalysedReport, Place } from './survey.ts';

/** A finding as the output gives it, with the lines of its file for the code frame. */
export interface Reported extends Place {
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly isFaint: boolean;
  readonly message: string;
  readonly underline: Omit<Place, 'file'>;
  readonly related: readonly { file: string; line: number; column: number; message: string }[];
  readonly lines: readonly string[];
}

export function reportedIn({ findings, text }: AnalysedReport, placeOf: (span: Span) => Place): Reported[] {
  const lines = findings.length > 0 ? text.split(/\r\n?|\n/) : [];
  return findings.map(({ rule, severity, isFaint = false, message, at, underline = at, related }) => ({
    rule,
    severity,
    isFaint,
    message,
    ...placeOf(at),
    underline: withoutFile(placeOf(underline)),
    related: related.map((other) => {
      const { file, line, column } = placeOf(other.at);
      return { file, line, column, message: other.message };
    }),
    lines,
  }));
}

function withoutFile({ file: _, ...range }: Place): Omit<Place, 'file'> {
  return range;
}
