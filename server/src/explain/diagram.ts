import { contains, type Span } from '../facts/span.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import type { Resource } from '../graph/resource.ts';
import type { Owner, SourceLifetime, Verdict } from '../ownership/resource.ts';
import { capturesOwner, holderOf, isHarmless, titleOf } from './names.ts';
import { counted } from './prose.ts';

/** More boxes than this cannot be taken in, however they are laid out. */
export const MAX_NODES = 100;

export interface DiagramNode<Place = Span> {
  readonly id: string;
  /** `fold` stands for several resources, or for the owners that there was no room for. */
  readonly kind: 'owner' | 'resource' | 'source' | 'fold';
  readonly label: string;
  readonly note: string;
  readonly verdict?: Verdict;
  /** It is leaked, but Tenure sees no harm in that. */
  readonly isHarmless?: true;
  readonly at: Place;
}

export interface DiagramEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: 'owns' | 'borrows' | 'retains';
  readonly leaked: boolean;
}

export interface Diagram<Place = Span> {
  readonly nodes: readonly DiagramNode<Place>[];
  readonly edges: readonly DiagramEdge[];
}

/** One owner's resources with one verdict: what folds into a single box. */
interface Group {
  readonly id: string;
  readonly owner: Owner;
  readonly verdict: Verdict;
  readonly resources: Resource[];
}

const SOURCE_NOTES: Record<SourceLifetime, string> = {
  program: 'never ends',
  borrowed: 'borrowed',
  owned: 'its own',
  unknown: '',
};

const MORE_OWNERS = 'more owners';

/** The class around an offset, if it has anything to show. */
export function classAround(lookups: Lookups, file: string, offset: number): Owner | undefined {
  const point = { file, start: offset, end: offset };
  return lookups
    .ownersIn(file)
    .findLast((it) => it.kind === 'object' && contains(it.extent, point) && lookups.resourcesOf(it).length > 0);
}

/** A class's own resources, those that it inherits, and those of the closures and promises in its methods. */
export function resourcesUnder(owner: Owner, lookups: Lookups): Resource[] {
  const inner = lookups.graphOf(owner.at.file).resources.filter(({ at }) => contains(owner.extent, at));
  return [...new Set([...lookups.resourcesOf(owner), ...inner])];
}

/** Keeps a source's resources together, so that its edges cross no others. */
function bySource(resources: readonly Resource[]): Resource[] {
  const names = resources.map(({ source }) => source?.name);
  return resources.toSorted((a, b) => names.indexOf(a.source?.name) - names.indexOf(b.source?.name));
}

function harmOf(resources: readonly Resource[]): Pick<DiagramNode, 'isHarmless'> {
  return resources.every(isHarmless) ? { isHarmless: true } : {};
}

function draw(groups: readonly Group[], folded: ReadonlySet<Group>): Diagram {
  const nodes = new Map<string, DiagramNode>();
  const edges = new Map<string, DiagramEdge>();
  const add = (node: DiagramNode): string => {
    if (!nodes.has(node.id)) nodes.set(node.id, node);
    return node.id;
  };
  const join = (from: string, to: string, kind: DiagramEdge['kind'], leaked = false): void =>
    void edges.set(`${from} ${kind} ${to}`, { from, to, kind, leaked });

  for (const group of groups) {
    const { owner, verdict, resources } = group;
    const leaked = verdict === 'leaked';
    const ending = owner.ends[0] ? `ends at ${owner.ends[0].method ?? owner.ends[0].name}` : owner.kind;
    add({
      id: owner.id,
      kind: 'owner',
      label: owner.name,
      note: owner.ends[0]?.method ? `${ending}()` : ending,
      at: owner.at,
    });
    if (folded.has(group)) {
      const label = counted(resources.length, 'resource');
      const at = resources[0]?.at ?? owner.at;
      join(
        owner.id,
        add({ id: group.id, kind: 'fold', label, note: verdict, verdict, ...harmOf(resources), at }),
        'owns',
        leaked,
      );
      continue;
    }
    for (const resource of bySource(resources)) {
      const { id, at, source } = resource;
      const holder = holderOf(resource);
      const [label, note] = holder ? [holder, `${verdict} · ${titleOf(resource)}`] : [titleOf(resource), verdict];
      join(owner.id, add({ id, kind: 'resource', label, note, verdict, ...harmOf([resource]), at }), 'owns', leaked);
      // Only past the owner's end does it matter that the callback holds the owner.
      if (leaked && capturesOwner(resource)) join(id, owner.id, 'retains', true);
      if (!source || source.name === 'this') continue;
      const isGlobal = source.lifetime === 'program' && !source.name.startsWith('this');
      const sourceId = `${isGlobal ? '' : owner.id} source ${source.name}`;
      add({
        id: sourceId,
        kind: 'source',
        label: source.name,
        note: SOURCE_NOTES[source.lifetime],
        at: source.at ?? at,
      });
      join(sourceId, id, 'retains', leaked);
      if (source.lifetime === 'borrowed') join(owner.id, sourceId, 'borrows');
    }
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
}

/** Folds the largest groups first and leaks last, until it fits. `opened` are the ids of folds to leave open. */
export function diagramOf(resources: readonly Resource[], opened: readonly string[] = []): Diagram {
  const byId = new Map<string, Group>();
  for (const resource of resources) {
    const { owner, verdict } = resource;
    const id = `${owner.id} ${verdict}`;
    const group = byId.get(id) ?? { id, owner, verdict, resources: [] };
    byId.set(id, group);
    group.resources.push(resource);
  }
  const isLeak = (group: Group): number => Number(group.verdict === 'leaked');
  const leaky = new Set([...byId.values()].filter(isLeak).map(({ owner }) => owner.id));
  const all = [...byId.values()].sort(
    (a, b) => Number(leaky.has(b.owner.id)) - Number(leaky.has(a.owner.id)) || isLeak(b) - isLeak(a),
  );

  // Even folded, an owner takes a box and each of its groups another.
  const kept = new Set<string>();
  let room = opened.includes(MORE_OWNERS) ? Infinity : MAX_NODES - 1;
  const owners = [...new Set(all.map(({ owner }) => owner.id))];
  for (const id of owners) {
    room -= 1 + all.filter(({ owner }) => owner.id === id).length;
    if (room < 0) break;
    kept.add(id);
  }
  const whole = draw(all, new Set());
  if (whole.nodes.length <= MAX_NODES) return whole;

  const groups = all.filter(({ owner }) => kept.has(owner.id));
  const left = all.find(({ owner }) => !kept.has(owner.id));
  const folded = new Set<Group>();
  for (const group of groups.toSorted((a, b) => isLeak(a) - isLeak(b) || b.resources.length - a.resources.length)) {
    if (draw(groups, folded).nodes.length + (left ? 1 : 0) <= MAX_NODES) break;
    folded.add(group);
  }
  const { nodes, edges } = draw(groups, new Set([...folded].filter(({ id }) => !opened.includes(id))));
  if (!left) return { nodes, edges };
  const label = counted(owners.length - kept.size, 'more owner');
  const note = leaky.has(left.owner.id) ? 'some with leaks' : 'no leaks';
  return { nodes: [...nodes, { id: MORE_OWNERS, kind: 'fold', label, note, at: left.owner.at }], edges };
}
