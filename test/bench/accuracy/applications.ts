// Sets the findings in a whole application beside its labels.
import { digestOf } from './cache.ts';
import { isWarning, type Check, type Failure, type Finding } from './checker.ts';
import type { Application, Label, Place } from './data.ts';
import { layoutPathOf, type Mode } from './layout.ts';

export interface LabelledFinding extends Finding {
  readonly label: Label['label'] | 'unlabelled';
  readonly cause?: string;
}

export interface JudgedApplication {
  readonly application: Application;
  readonly layout: string;
  readonly findings: readonly LabelledFinding[];
  readonly failed?: Failure;
}

/** How many of an application's `info` findings are labelled, and the seed that picks them. */
const INFO_SAMPLE = 6;
const INFO_SEED = 1;

export function isAt(place: Place): (other: Place) => boolean {
  return ({ file, line }) => file === place.file && line === place.line;
}

export function nameOfFinding({ file, line, rule }: Place & { readonly rule: string }): string {
  return `${file}:${line} ${rule}`;
}

export async function judgeApplication(application: Application, mode: Mode, check: Check): Promise<JudgedApplication> {
  const subject = { repo: application.repo, commit: application.commit, mode };
  const layout = layoutPathOf(subject);
  const findings = await check(subject);
  if ('failure' in findings) return { application, layout, findings: [], failed: findings };
  return { application, layout, findings: findings.map((finding) => labelled(finding, application)) };
}

function labelled(finding: Finding, { labels, missed }: Application): LabelledFinding {
  const here = labels.filter(isAt(finding));
  const match = here.find(({ rule }) => rule === finding.rule) ?? here[0];
  if (match) return { ...finding, label: match.label, cause: match.cause };
  return { ...finding, label: missed.some(isAt(finding)) ? 'real' : 'unlabelled' };
}

/** The warnings that were labelled real, each with whether it still is a warning. */
export function realWarningsOf({ application, findings }: JudgedApplication): (Label & { isKept: boolean })[] {
  return application.labels
    .filter(({ label, severity }) => label === 'real' && severity === 'warning')
    .map((label) => ({ ...label, isKept: findings.filter(isAt(label)).some(isWarning) }));
}

/** The warnings, and the sample of `info` findings, that have no label yet. */
export function awaitingLabels({ findings }: JudgedApplication): LabelledFinding[] {
  const rank = (finding: Finding) => digestOf(`${INFO_SEED} ${nameOfFinding(finding)}`);
  const notes = findings.filter(({ severity }) => severity === 'info').toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1));
  return [...findings.filter(isWarning), ...notes.slice(0, INFO_SAMPLE)].filter(({ label }) => label === 'unlabelled');
}
