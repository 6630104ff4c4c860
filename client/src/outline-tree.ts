// Arranges the workspace's resources by folder, file and owner, with the leaks first.
import type { FileOutline, OwnerOutline, ResourceOutline } from '../../server/src/lsp/messages.ts';
import { count } from './text.ts';

export type Branch = { readonly name: string; readonly resources: readonly ResourceOutline[] } & (
  | { readonly kind: 'folder'; readonly children: readonly Branch[] }
  | { readonly kind: 'file'; readonly uri: string; readonly children: readonly Branch[] }
  | { readonly kind: 'owner'; readonly owner: OwnerOutline }
);

/** A file, with the steps of its path that are still to be taken. */
export interface Placed {
  readonly steps: readonly string[];
  readonly file: FileOutline;
}

export function isLeak({ verdict }: ResourceOutline): boolean {
  return verdict === 'leaked';
}

function isHarmful(resource: ResourceOutline): boolean {
  return isLeak(resource) && !resource.isHarmless;
}

/** 0 with a harmful leak, 1 with another, and 2 with none. */
function rankOf(resources: readonly ResourceOutline[]): number {
  return resources.some(isHarmful) ? 0 : resources.some(isLeak) ? 1 : 2;
}

function leaksFirst(branches: readonly Branch[]): Branch[] {
  return branches.toSorted((a, b) => rankOf(a.resources) - rankOf(b.resources));
}

export function tally(resources: readonly ResourceOutline[]): string {
  const [harmful, leaks] = [resources.filter(isHarmful).length, resources.filter(isLeak).length];
  const parts = [harmful > 0 && count(harmful, 'leak'), leaks > harmful && `${leaks - harmful} harmless`];
  return [...parts, count(resources.length, 'resource')].filter(Boolean).join(' · ');
}

function fileBranch({ steps: [name = ''], file: { uri, owners } }: Placed): Branch {
  const children = owners.map((owner): Branch => ({
    kind: 'owner',
    name: owner.name,
    owner,
    resources: owner.resources.toSorted((a, b) => rankOf([a]) - rankOf([b])),
  }));
  return { kind: 'file', name, uri, children: leaksFirst(children), resources: owners.flatMap((it) => it.resources) };
}

/** A folder that holds only another shares its row, as in the Explorer. */
export function branchesOf(files: readonly Placed[]): Branch[] {
  const folders = new Map<string, Placed[]>();
  for (const {
    steps: [name = '', ...steps],
    file,
  } of files) {
    if (steps.length > 0) folders.set(name, [...(folders.get(name) ?? []), { steps, file }]);
  }
  const branches = [...folders].map(([name, inside]): Branch => {
    const children = branchesOf(inside);
    const [only, ...others] = children;
    if (only?.kind === 'folder' && others.length === 0) return { ...only, name: `${name}/${only.name}` };
    return { kind: 'folder', name, children, resources: children.flatMap((it) => it.resources) };
  });
  return leaksFirst([...branches, ...files.filter(({ steps }) => steps.length === 1).map(fileBranch)]);
}
