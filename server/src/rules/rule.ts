import type { Span, Step } from '../facts/span.ts';
import type { FileGraph } from '../graph/graph.ts';
import type { Resource } from '../graph/resource.ts';
import type { Hazard, HazardOf } from '../hazards/hazard.ts';
import type { Impact } from '../impact/impact.ts';
import type { Leak } from '../ownership/resource.ts';
import type { RelatedPlace } from './finding.ts';

/** What a rule says. The runner adds its id and severity. */
export interface Report {
  readonly message: string;
  readonly at: Span;
  readonly related: readonly RelatedPlace[];
  readonly impact: Impact;
  readonly resource?: Resource;
}

export type Rule = (graph: FileGraph) => Report[];

export type Leaked<Cause extends Leak['cause']> = Resource & {
  readonly leak: Extract<Leak, { cause: Cause }>;
  readonly impact: Impact;
};

export function leaks<Cause extends Leak['cause']>(graph: FileGraph, ...causes: Cause[]): Leaked<Cause>[] {
  return graph.resources.filter((it): it is Leaked<Cause> => causes.some((cause) => it.leak?.cause === cause));
}

export function sentence(clause: string): string {
  return `${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`;
}

export function related({ at, text }: Step): RelatedPlace {
  return { at, message: sentence(text) };
}

/** A report for each hazard of one kind. */
export function hazards<Kind extends Hazard['kind']>(
  graph: FileGraph,
  kind: Kind,
  say: (hazard: HazardOf<Kind>) => string,
): Report[] {
  return graph.hazards
    .filter((it): it is HazardOf<Kind> & { impact: Impact } => it.kind === kind)
    .map((it) => ({ message: say(it), at: it.at, related: it.steps.map(related), impact: it.impact }));
}
