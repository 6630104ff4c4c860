import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function useAfterMove(graph: FileGraph): Report[] {
  return hazards(graph, 'used-after-move', (it) => `\`${it.subject}\` is no longer usable after \`${it.move}\`.`);
}
