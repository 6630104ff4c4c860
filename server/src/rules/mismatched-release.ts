import type { FileGraph } from '../graph/graph.ts';
import { hazards, leaks, type Report } from './rule.ts';
import { acquiredAt, nounOf } from './story.ts';

export function mismatchedRelease(graph: FileGraph): Report[] {
  const mismatched = leaks(graph, 'mismatched').map((resource) => {
    const { step } = resource.leak;
    const message = `This does not end the ${nounOf(resource)}: ${step.text}.`;
    return { message, at: step.at, related: [acquiredAt(resource)], impact: resource.impact, resource };
  });
  const futile = hazards(
    graph,
    'futile-removal',
    (it) => `This removes nothing: \`${it.callback}\` is a new function, which was never added.`,
  );
  return [...mismatched, ...futile];
}
