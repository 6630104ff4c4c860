import type { FileGraph } from '../graph/graph.ts';
import { hazards, type Report } from './rule.ts';

export function invalidTag(graph: FileGraph): Report[] {
  return [
    ...hazards(graph, 'tag-without-parameter', ({ tag, subject }) =>
      subject === undefined
        ? `\`@${tag}\` must name a parameter.`
        : `\`@${tag}\` names \`${subject}\`, which is not a parameter.`,
    ),
    ...hazards(graph, 'tag-contradicted', (it) => `The body contradicts \`@${it.tag}\`: ${it.body}.`),
  ];
}
