import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function ownershipCycle(graph: FileGraph): Report[] {
  return hazards(graph, 'cycle', (it) => `\`${it.first}\` and \`${it.second}\` each own the other.`);
}
