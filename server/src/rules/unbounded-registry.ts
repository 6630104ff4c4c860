import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function unboundedRegistry(graph: FileGraph): Report[] {
  return hazards(
    graph,
    'registry-grows',
    (it) => `\`${it.registry}\` keeps every \`${it.what}\` for good: nothing takes them out.`,
  );
}
