import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { FileReport, Problem } from '../analysis/api.ts';
import type { Severity } from '../rules/catalog.ts';
import type { Finding } from '../rules/finding.ts';
import { rulePage } from './rule-pages.ts';
import type { Session } from './session.ts';

const SOURCE = 'tenure';

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

/** Faint findings are for open files only, since some editors list hints with everything else. */
export function diagnosticsOfReport(report: FileReport, session: Session): Diagnostic[] {
  if (report.status === 'skipped') return [];
  const isOpen = session.documentOf(report.file) !== undefined;
  return report.findings.filter(({ isFaint }) => isOpen || !isFaint).map((it) => diagnosticOfFinding(it, session));
}

export function diagnosticOfFinding(finding: Finding, session: Session): Diagnostic {
  const diagnostic: Diagnostic = {
    range: session.analysis.rangeOf(finding.underline ?? finding.at),
    // Editors mark a hint faintly, and VS Code keeps it out of Problems.
    severity: finding.isFaint ? DiagnosticSeverity.Hint : SEVERITIES[finding.severity],
    source: SOURCE,
    code: finding.rule,
    message: finding.message,
  };
  const href = session.features.ruleLinks ? rulePage(finding.rule) : undefined;
  if (href !== undefined) diagnostic.codeDescription = { href };
  if (session.features.relatedInformation) {
    diagnostic.relatedInformation = finding.related.map(({ at, message }) => ({
      location: session.locationOf(at),
      message,
    }));
  }
  return diagnostic;
}

export function diagnosticOfProblem({ position, message }: Problem): Diagnostic {
  return { range: { start: position, end: position }, severity: DiagnosticSeverity.Error, source: SOURCE, message };
}
