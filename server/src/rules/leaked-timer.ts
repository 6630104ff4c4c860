import type { FileGraph } from '../graph/graph.ts';
import type { Resource } from '../graph/resource.ts';
import type { Report } from './rule.ts';
import { afterEnd, leftovers, nounOf, occasionOf } from './story.ts';

function fact(it: Resource): string {
  return `This ${nounOf(it)} ${it.kind === 'interval' ? 'keeps running' : 'can still run'} ${afterEnd(it)}`;
}

function consequence(it: Resource): string {
  const { harm, consequence: kind } = it.impact ?? {};
  if (harm) return `${fact(it)}, and then ${harm.text}`;
  if (kind === 'holds open') return `${fact(it)}, and until then it holds all that it captures`;
  const noun = it.kind === 'interval' ? it.kind : `${it.kind} loop`;
  return `Each ${occasionOf(it)} starts another ${noun}, which keeps running ${afterEnd(it)}`;
}

export function leakedTimer(graph: FileGraph): Report[] {
  return leftovers(graph, 'timer', { fact, consequence });
}
