import type { FileGraph } from '../graph/graph.ts';
import { leaks, type Report } from './rule.ts';
import { acquiredAt, nounOf } from './story.ts';

export function overwrittenResource(graph: FileGraph): Report[] {
  return leaks(graph, 'overwritten').map((resource) => {
    const { step, holder } = resource.leak;
    const message = `\`${holder}\` may still hold a live ${nounOf(resource)} here, which is then lost: ${step.text}.`;
    return { message, at: step.at, related: [acquiredAt(resource)], impact: resource.impact, resource };
  });
}
