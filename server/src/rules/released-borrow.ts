import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function releasedBorrow(graph: FileGraph): Report[] {
  return hazards(
    graph,
    'borrow-released',
    (it) => `\`${it.borrower}\` releases \`${it.subject}\`, which it only borrows from an owner that still needs it.`,
  );
}
