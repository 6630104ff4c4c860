import type { FileGraph } from '../graph/graph.ts';
import type { Report } from './rule.ts';
import { afterEnd, leftovers, nounOf } from './story.ts';

export function leakedResource(graph: FileGraph): Report[] {
  return leftovers(graph, 'resource', (it) => {
    const [holder] = it.holders;
    if (!holder) return `This ${nounOf(it)} is dropped, so nothing can release it`;
    const fate = it.releases.length > 0 ? 'may be left unreleased' : 'is never released';
    if (!it.missedBy || it.owner.kind === 'call') return `The ${nounOf(it)} in \`${holder.text}\` ${fate}`;
    return `The ${nounOf(it)} in \`${holder.text}\` is still live ${afterEnd(it)}`;
  });
}
