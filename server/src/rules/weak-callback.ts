import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function weakCallback(graph: FileGraph): Report[] {
  return [
    ...hazards(
      graph,
      'weakly-held',
      (it) => `Only \`${it.holder}\` holds this function, and weakly, so it can vanish at any time.`,
    ),
    ...hazards(
      graph,
      'target-retained',
      (it) => `The held value keeps \`${it.target}\` alive, so the finaliser never runs.`,
    ),
  ];
}
