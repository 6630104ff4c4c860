// From a file's graph to its report: first what follows from the code, and then what the user's settings make of it.
import type { Outline } from '../baseline/fingerprint.ts';
import type { FolderSettings } from '../config/settings-files.ts';
import { applySeverities, type SeverityChoices } from '../config/severities.ts';
import { applySuppressions } from '../config/suppressions.ts';
import type { FileFacts } from '../facts/facts.ts';
import { plainSpan } from '../facts/span.ts';
import type { FileGraph } from '../graph/graph.ts';
import type { Finding } from '../rules/finding.ts';
import { findingsOf } from '../rules/run.ts';
import { underlineOf } from '../rules/underline.ts';
import type { FileReport } from './api.ts';
import { reasonOf } from './fact-store.ts';

/** Plain data, which can be stored. */
export type Result =
  | { readonly status: 'skipped'; readonly reason: string }
  | {
      readonly status: 'analysed';
      readonly graph: FileGraph;
      /** After suppressions, so that switching a rule off does not make its comments unused. */
      readonly findings: readonly Finding[];
      /** Empty where there is no finding to tell apart by it. */
      readonly outline: Omit<Outline, 'text'>;
    };

export function resultOf(facts: FileFacts, graph: FileGraph, logFault: (message: string) => void): Result {
  const all = findingsOf(graph, (rule, error) => reasonOf(error, `${facts.file}: ${rule}`, logFault));
  const findings = applySuppressions(all, facts.comments, facts.text)
    .map((finding): Finding => ({ ...finding, underline: underlineOf(facts, finding.at) }))
    .sort((a, b) => a.at.start - b.at.start);
  const { functions, classes } = findings.length > 0 ? facts : { functions: [], classes: [] };
  const outline = {
    functions: functions.map(({ form, name, extent }) => ({ form, name, extent: plainSpan(extent) })),
    classes: classes.map(({ name, extent }) => ({ name, extent: plainSpan(extent) })),
  };
  return { status: 'analysed', graph, findings, outline };
}

/** `textOf` is called only if the text is needed: with stored results, most files are never read. */
export function reportOf(
  file: string,
  result: Result,
  textOf: () => string,
  { settings = {}, baseline, baselineFile }: Partial<FolderSettings> = {},
  choices: SeverityChoices = {},
): FileReport {
  if (result.status === 'skipped') return { ...result, file };
  const { rules = [] } = choices;
  const isChosen = (rule: string): boolean => rules.length === 0 || rules.some((it) => it === rule);
  const current = applySeverities(result.findings, settings, choices).filter(({ rule }) => isChosen(rule));
  const outline = { ...result.outline, text: current.length > 0 ? textOf() : '' };
  const { findings = current, accepted = [], gone = [] } = baseline?.sift(file, current, outline) ?? {};
  return {
    status: 'analysed',
    file,
    get text() {
      return textOf();
    },
    graph: result.graph,
    outline,
    findings,
    ...(baselineFile !== undefined && { baseline: { file: baselineFile, accepted, gone: gone.filter(isChosen) } }),
  };
}
