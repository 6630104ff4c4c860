import type { FileGraph } from '../graph/graph.ts';
import type { Report } from './rule.ts';
import { afterEnd, leftovers, nounOf } from './story.ts';

export function leakedTimer(graph: FileGraph): Report[] {
  return leftovers(
    graph,
    'timer',
    (it) => `This ${nounOf(it)} ${it.kind === 'interval' ? 'keeps running' : 'can still run'} ${afterEnd(it)}`,
  );
}
