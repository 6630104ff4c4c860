import type { FileGraph } from '../graph/graph.ts';
import type { Report } from './rule.ts';
import { afterEnd, leftovers, nounOf, pilingUp, throughIt } from './story.ts';

export function leakedListener(graph: FileGraph): Report[] {
  return leftovers(graph, 'listener', {
    fact: (it) =>
      `${it.source ? `\`${it.source.name}\`` : 'Its source'} keeps this ${nounOf(it)}${throughIt(it)} ${afterEnd(it)}`,
    consequence: pilingUp,
  });
}
