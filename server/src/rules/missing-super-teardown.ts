import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function missingSuperTeardown(graph: FileGraph): Report[] {
  return hazards(
    graph,
    'base-teardown-skipped',
    (it) => `\`${it.override}\` never calls \`${it.base}\`, so what that releases stays alive.`,
  );
}
