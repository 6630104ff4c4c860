import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function lostThis(graph: FileGraph): Report[] {
  return hazards(
    graph,
    'this-lost',
    (it) => `\`${it.method}\` uses \`this\`, and is passed on here without its object.`,
  );
}
