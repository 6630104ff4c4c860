import type { FileGraph } from '../graph/graph.ts';
import type { Report } from './rule.ts';
import { afterEnd, leftovers, nounOf, pilingUp, throughIt } from './story.ts';

export function leakedSubscription(graph: FileGraph): Report[] {
  return leftovers(graph, 'subscription', {
    fact: (it) =>
      it.source
        ? `\`${it.source.name}\` keeps this ${nounOf(it)}${throughIt(it)} ${afterEnd(it)}`
        : `This ${nounOf(it)} goes on ${afterEnd(it)}`,
    consequence: pilingUp,
  });
}
