import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function mutationDuringDispatch(graph: FileGraph): Report[] {
  return hazards(
    graph,
    'spliced-in-dispatch',
    (it) => `A listener that removes itself from \`${it.list}\` during this loop makes it skip the next one.`,
  );
}
