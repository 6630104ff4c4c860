import type { FileGraph } from '../graph/graph.ts';
import { hazards, leaks, related, type Report } from './rule.ts';
import { nounOf } from './story.ts';

export function skippedRelease(graph: FileGraph): Report[] {
  const skipped = leaks(graph, 'skipped').map((resource) => {
    const { exit, release } = resource.leak;
    const message = `This ${nounOf(resource)} is not released on every path: ${exit.text}.`;
    return { message, at: resource.at, related: [related(exit), related(release)], impact: resource.impact, resource };
  });
  const unbalanced = hazards(
    graph,
    'unbalanced-lease',
    (it) => `\`${it.taken}\` is not matched by \`${it.returned}\` on every path.`,
  );
  return [...skipped, ...unbalanced];
}
