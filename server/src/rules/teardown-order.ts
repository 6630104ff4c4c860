import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function teardownOrder(graph: FileGraph): Report[] {
  return hazards(
    graph,
    'released-too-early',
    (it) => `\`${it.dependency}\` is released before \`${it.dependent}\`, whose teardown still uses it.`,
  );
}
