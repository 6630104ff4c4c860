import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function earlyThis(graph: FileGraph): Report[] {
  return hazards(
    graph,
    'read-early',
    (it) => `This runs \`${it.reader}\`, which reads \`this.${it.field}\` before it is set.`,
  );
}
