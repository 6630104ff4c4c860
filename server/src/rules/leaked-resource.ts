import type { FileGraph } from '../graph/graph.ts';
import type { Resource } from '../graph/resource.ts';
import type { Report } from './rule.ts';
import { afterEnd, leftovers, nounOf, occasionOf } from './story.ts';

function fact(it: Resource): string {
  const [holder] = it.holders;
  if (!holder) return `This ${nounOf(it)} is dropped, so nothing can release it`;
  const fate = it.releases.length > 0 ? 'may be left unreleased' : 'is never released';
  if (!it.missedBy || it.owner.kind === 'call') return `The ${nounOf(it)} in \`${holder.text}\` ${fate}`;
  return `The ${nounOf(it)} in \`${holder.text}\` is still live ${afterEnd(it)}`;
}

export function leakedResource(graph: FileGraph): Report[] {
  return leftovers(graph, 'resource', {
    fact,
    consequence: (it) => `${fact(it)}, and each ${occasionOf(it)} leaves one more`,
  });
}
