import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function useAfterRelease(graph: FileGraph): Report[] {
  return [
    ...hazards(graph, 'used-after-release', (it) => `\`${it.subject}\` is used after \`${it.release}\`.`),
    ...hazards(
      graph,
      'used-after-callback',
      (it) => `\`${it.subject}\` is used after \`${it.callback}\`, which can run \`${it.teardown}\`.`,
    ),
  ];
}
