import type { FileGraph } from '../graph/graph.ts';
import { leaks, related, type Report } from './rule.ts';
import { nounOf } from './story.ts';

export function repeatedRegistration(graph: FileGraph): Report[] {
  return leaks(graph, 'repeated').map((resource) => {
    const { step } = resource.leak;
    const where = resource.source ? ` on \`${resource.source.name}\`` : '';
    const message = `Another ${nounOf(resource)} piles up${where} each time: ${step.text}.`;
    return { message, at: resource.at, related: [related(step)], impact: resource.impact, resource };
  });
}
