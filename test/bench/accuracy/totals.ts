// Reduces results to shares, which name no case and so may be shown for either side.
import { isAt, realWarningsOf, type JudgedApplication, type LabelledFinding } from './applications.ts';
import { isWarning } from './checker.ts';
import type { JudgedLeak } from './leaks.ts';

export type Share = readonly [part: number, whole: number];
/** Shares by row, then by column. */
export type Table = Record<string, Record<string, Share>>;

function shareOf<Item>(items: readonly Item[], counts: (item: Item) => boolean): Share {
  return [items.filter(counts).length, items.length];
}

function rowsBy<Item>(keys: readonly string[], title: string, rowOf: (key: string) => Item): Record<string, Item> {
  return Object.fromEntries([...new Set(keys)].toSorted().map((key) => [`${title} ${key}`, rowOf(key)]));
}

/** A missed leak has a kind but no rule, so a rule's row is its share of all the leaks. */
export function leakTotals(leaks: readonly JudgedLeak[]): Table {
  const row = (some: readonly JudgedLeak[], rule?: string) => {
    const having = (...verdicts: string[]) =>
      shareOf(some, ({ verdict, rules }) => verdicts.includes(verdict) && (!rule || rules.includes(rule)));
    return { caught: having('caught'), found: having('caught', 'noted') };
  };
  const kinds = leaks.map(({ leak }) => leak.kind);
  const rules = leaks.flatMap((it) => (it.verdict === 'not cleared' ? [] : it.rules));
  return {
    all: row(leaks),
    'in applications': row(leaks.filter(({ leak }) => leak.product === 'application')),
    'in libraries': row(leaks.filter(({ leak }) => leak.product === 'library')),
    ...rowsBy(kinds, 'kind', (kind) => row(leaks.filter(({ leak }) => leak.kind === kind))),
    ...rowsBy(rules, 'by', (rule) => row(leaks, rule)),
  };
}

export function warningTotals(applications: readonly JudgedApplication[]): Table {
  const warnings = applications.flatMap(({ findings }) => findings).filter(isWarning);
  const labels = ['real', 'harmless', 'wrong', 'unlabelled'];
  const row = (some: readonly LabelledFinding[]) =>
    Object.fromEntries(labels.map((label) => [label, shareOf(some, (it) => it.label === label)]));
  const rules = warnings.map(({ rule }) => rule);
  return { all: row(warnings), ...rowsBy(rules, 'by', (rule) => row(warnings.filter((it) => it.rule === rule))) };
}

/** What making fewer warnings could cost. An application that could not be checked has lost them all. */
export function labelTotals(applications: readonly JudgedApplication[]): Table {
  const notes = applications
    .flatMap(({ findings }) => findings)
    .filter(({ severity, label }) => severity === 'info' && label !== 'unlabelled');
  const real = applications.flatMap(realWarningsOf);
  const missed = applications.flatMap(({ application, findings }) =>
    application.missed.map((place) => findings.some(isAt(place))),
  );
  const row = (rule?: string) => {
    const ofRule = (it: { rule: string }) => !rule || it.rule === rule;
    return {
      'real, still warned': shareOf(real.filter(ofRule), ({ isKept }) => isKept),
      'labelled info, wrong': shareOf(notes.filter(ofRule), ({ label }) => label === 'wrong'),
    };
  };
  const rules = [...real, ...notes].map(({ rule }) => rule);
  return { all: { ...row(), 'once missed, found': shareOf(missed, Boolean) }, ...rowsBy(rules, 'by', row) };
}
