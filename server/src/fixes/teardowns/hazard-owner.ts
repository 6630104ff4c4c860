import type { Node } from 'typescript/ast';
import { contains, type Span } from '../../facts/span.ts';
import type { Owner } from '../../ownership/resource.ts';
import type { HazardContext } from '../fix-context.ts';
import { isInstanceMember, memberNameOf } from '../reading/class-family.ts';
import { classAround, rangeOf } from '../writing/syntax.ts';
import { FINAL, instanceMemberAround } from './class-teardown.ts';

/** Unlike `closeMenu`, such a method ends the whole object. */
const ONLY_FINAL = new RegExp(`^(?:${FINAL.source})$`, 'i');

/** The owner whose code has a hazard. The graph lists only owners of resources, so any other class is read here. */
export function ownerAround({ graph, hazard, at }: HazardContext): Owner | undefined {
  const known = graph.owners.findLast(({ extent, ends }) => ends.length > 0 && contains(extent, hazard.at));
  const cls = classAround(at);
  if (!cls || !instanceMemberAround(at, cls) || (known && known.extent.end <= cls.end)) return known;
  const spanOf = (node: Node): Span => ({ file: graph.file, ...rangeOf(node) });
  const name = cls.name?.text ?? 'this class';
  const ends = cls.members.filter(isInstanceMember).flatMap((member) => {
    const method = memberNameOf(member) ?? '';
    const extent = spanOf(member);
    return ONLY_FINAL.test(method)
      ? [{ name: `${name}.${method}()`, method, at: extent, extent, inherited: false }]
      : [];
  });
  return { id: name, kind: 'object', name, at: spanOf(cls), extent: spanOf(cls), ends };
}
