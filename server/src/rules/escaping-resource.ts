import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function escapingResource(graph: FileGraph): Report[] {
  const fates = {
    returned: 'is returned',
    stored: 'is stored for later',
    captured: 'is used by a callback that runs later',
    pending: 'is still at work on this call, which is not awaited',
  };
  return hazards(
    graph,
    'escaped',
    (it) => `\`${it.subject}\` ${fates[it.how]}, but it is released when this scope ends.`,
  );
}
