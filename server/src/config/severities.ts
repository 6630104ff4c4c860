import { type RuleId, RULES } from '../rules/catalog.ts';
import type { Finding } from '../rules/finding.ts';
import type { Settings } from './settings.ts';

/** What one run or editor asks for, beside the configuration. */
export interface SeverityChoices {
  /** If there are any, other rules report nothing, and these do even where they are configured off. */
  readonly rules?: readonly RuleId[];
  /** Takes the place of every configuration's `strict`. */
  readonly strict?: boolean | undefined;
  /** For the rules that the configuration gives no severity. */
  readonly levels?: Settings['rules'];
}

/** A rule that was asked for by name reports although it is off: a run that checked nothing would look clean. */
export function applySeverities(findings: readonly Finding[], settings: Settings, choices: SeverityChoices): Finding[] {
  const isStrict = choices.strict ?? settings.strict;
  return findings.flatMap((finding): Finding | [] => {
    const level = settings.rules?.[finding.rule] ?? choices.levels?.[finding.rule];
    if (level === 'off' && !choices.rules?.includes(finding.rule)) return [];
    if (level !== undefined && level !== 'off') return { ...finding, severity: level };
    if (finding.severity !== 'info') return finding;
    if (isStrict) return { ...finding, severity: 'warning' };
    return isAskedAsInfo(finding, choices) ? finding : { ...finding, isFaint: true };
  });
}

/** Whether fixing in bulk takes it without being told to take `info` too. */
export function isFixedByDefault(finding: Finding, choices: SeverityChoices): boolean {
  return finding.severity === 'error' || finding.severity === 'warning' || isAskedAsInfo(finding, choices);
}

/** Whoever names a rule that gives no warnings can only mean its `info` findings. */
function isAskedAsInfo({ rule }: Finding, { rules = [] }: SeverityChoices): boolean {
  return RULES[rule].severity === 'info' && rules.includes(rule);
}
