import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function callbackAfterRelease(graph: FileGraph): Report[] {
  return [
    ...hazards(
      graph,
      'resumed-use',
      (it) => `\`${it.teardown}\` may have run by now, and \`${it.subject}\` does not outlast it.`,
    ),
    ...hazards(
      graph,
      'resumed-registration',
      (it) => `\`${it.teardown}\` may have run by now, and then nothing releases what this adds to \`${it.owner}\`.`,
    ),
    ...hazards(
      graph,
      'resumed-work',
      (it) => `\`${it.teardown}\` may have run by now: \`${it.test}\` was tested only before the wait.`,
    ),
    ...hazards(graph, 'scope-lost', (it) => `No scope is active here, so nothing ends what \`${it.call}\` starts.`),
  ];
}
