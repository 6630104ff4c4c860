import type { FileGraph } from '../graph/graph.ts';
import type { Report } from './rule.ts';
import { afterEnd, leftovers, nounOf, throughIt } from './story.ts';

export function leakedListener(graph: FileGraph): Report[] {
  return leftovers(graph, 'listener', (it) => {
    const source = it.source ? `\`${it.source.name}\`` : 'Its source';
    return `${source} keeps this ${nounOf(it)}${throughIt(it)} ${afterEnd(it)}`;
  });
}
