import { plainSpan, type Step } from '../facts/span.ts';
import type { Moment } from '../flow/effects/effects.ts';
import { Program } from '../program/program.ts';
import { memo } from '../program/query.ts';
import { edgeOfMoment } from './calls.ts';
import { edgesIntoClass, edgesIntoComponent } from './classes.ts';
import { onceFor, placeOfCounted, type Count, type Counted, type Edge } from './count.ts';
import { edgeOfUnused, edgesIntoFunction } from './functions.ts';
import { outsideAt } from './outside.ts';

/** Past this many makers and callers, whatever is counted is in general use. */
const MAX_REACHED = 200;

/** What tests and demos do with something says nothing of its use in the product. */
const edgesInto = memo((program, it: Counted): readonly Edge[] => {
  const all = !('entity' in it)
    ? edgesIntoComponent(program, it)
    : it.entity === 'class'
      ? edgesIntoClass(program, it)
      : edgesIntoFunction(program, it);
  const edges = all.filter(({ at }) => !outsideAt(program, at));
  return edges.length > 0 ? edges : [edgeOfUnused(program, it)];
});

function stepOf(program: Program, edge: Edge): Step {
  const at = plainSpan(edge.at);
  if (edge.kind === 'repeatedly') return { at, text: `this happens again for each ${edge.each}` };
  if (edge.kind === 'once') return { at, text: `it is reached through \`${program.quote(at)}\`` };
  return { at, text: edge.kind === 'lost' ? 'it cannot be followed from here' : 'other code may use it from here' };
}

/** What an edge says of the thing that is counted, which `way` leads from. */
function seenFrom({ catalog }: Program, edge: Edge, start: Counted, way: readonly Edge[]): Edge {
  const otherwise = edge.kind === 'repeatedly' ? edge.otherwise : undefined;
  if (!otherwise) return edge;
  const steps = way.filter((it) => it.kind === 'once');
  const isSetUp = (it: Counted | undefined): boolean =>
    it !== undefined && 'entity' in it && it.entity === 'function' && catalog.says('initialisers', it.name);
  const isBeyond =
    otherwise.beyond === 'nested'
      ? steps.some(({ isElement }) => isElement)
      : [start, ...steps.map(({ from }) => from)].some(isSetUp);
  return isBeyond ? otherwise.edge : edge;
}

/** Searches outwards for the nearest thing that repeats. The search keeps nothing, so cycles need no care. */
export const countOf = memo((program, start: Counted): Count => {
  const outside = outsideAt(program, placeOfCounted(start));
  if (outside) return outside;
  const ways = new Map<Counted, readonly Edge[]>([[start, []]]);
  const witness = (way: readonly Edge[]): Step[] =>
    way.filter(({ at }) => at.end > at.start).map((edge) => stepOf(program, edge));
  const ends: Partial<Record<Edge['kind'], readonly Edge[]>> = {};
  let isSure = true;
  for (const [it, way] of ways) {
    if (ways.size > MAX_REACHED) return { frequency: 'open', isSure: true, witness: [] };
    for (const edge of edgesInto(program, it).map((each) => seenFrom(program, each, start, way))) {
      const further = [...way, edge];
      if (edge.kind === 'repeatedly')
        return { frequency: 'repeatedly', isSure: true, each: edge.each, witness: witness(further) };
      if (edge.kind === 'once') isSure &&= edge.isSure;
      if (edge.kind !== 'once' || !edge.from) ends[edge.kind] ??= further;
      else if (!ways.has(edge.from)) ways.set(edge.from, further);
    }
  }
  const open = ends.exported ?? ends.lost;
  return open || !ends.once
    ? { frequency: 'open', isSure: ends.exported !== undefined || !open, witness: witness(open ?? []) }
    : { frequency: 'once', isSure, witness: witness(ends.once) };
});

/** How often one place in a function is reached. */
export function countAt(program: Program, moment: Moment): Count {
  const edge = outsideAt(program, moment.at) ? onceFor(moment.fn, moment.at) : edgeOfMoment(program, moment);
  const witness = [stepOf(program, edge)];
  if (edge.kind === 'repeatedly') return { frequency: 'repeatedly', isSure: true, each: edge.each, witness };
  return edge.kind === 'once' && edge.from ? countOf(program, edge.from) : { frequency: 'once', isSure: true, witness };
}
