// The requests behind the editor's commands and views.
import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { classAround, diagramOf, resourcesUnder } from '../explain/diagram.ts';
import { focusNear } from '../explain/focus.ts';
import { toMermaid } from '../explain/mermaid.ts';
import { holderOf, isHarmless, lossOf, titleOf } from '../explain/names.ts';
import { placesOf } from '../explain/navigation.ts';
import type { Span } from '../facts/span.ts';
import type { FileGraph } from '../graph/graph.ts';
import type { Resource } from '../graph/resource.ts';
import type {
  FileOutline,
  Graph,
  GraphNode,
  GraphParams,
  Lifetime,
  Mark,
  OwnerOutline,
  Place,
  PlacesParams,
} from './messages.ts';
import type { Session } from './session.ts';
import { fileOf } from './uris.ts';

function fullTitleOf(resource: Resource): string {
  return titleOf(resource) + (resource.source ? ` on ${resource.source.name}` : '');
}

function withoutBackticks(sentence: string): string {
  return sentence.replace(/`([^`]+)`/g, '$1');
}

export function lifetime(
  { textDocument, position }: TextDocumentPositionParams,
  session: Session,
): Promise<Lifetime | null> {
  return session.explain(textDocument.uri, (lookups, file, document) => {
    const [resource] = focusNear(lookups, file, document.offsetAt(position))?.resources ?? [];
    if (resource === undefined) return null;
    const { verdict, handOvers, missedBy, escape } = resource;
    const marked = (mark: Mark, steps: readonly ({ at: Span } | undefined)[]): Lifetime['marks'] =>
      steps.flatMap((step) => (step ? [{ mark, location: session.locationOf(step.at) }] : []));
    return {
      title: fullTitleOf(resource),
      verdict,
      stretches: lookups.stretchesOf(resource).map(({ at, state }) => ({ state, location: session.locationOf(at) })),
      marks: [
        ...marked('acquired', [resource]),
        ...marked('handed over', handOvers),
        ...marked('released', lookups.releasesOf(resource)),
        ...marked('not released', [lossOf(resource) ?? missedBy]),
        ...marked('trail ends', [escape]),
      ],
    };
  });
}

export function places({ textDocument, position, to }: PlacesParams, session: Session): Promise<Place[] | null> {
  return session.explain(textDocument.uri, (lookups, file, document) => {
    const focus = focusNear(lookups, file, document.offsetAt(position));
    if (focus === undefined) return null;
    return placesOf(focus, to, lookups).map(({ at, text }) => ({
      location: session.locationOf(at),
      text: withoutBackticks(text),
    }));
  });
}

/** Resources of one name differ only in where they are. */
function toldApart(nodes: readonly GraphNode[]): GraphNode[] {
  const labels = nodes.flatMap(({ kind, label }) => (kind === 'resource' ? [label] : []));
  return nodes.map((node) =>
    node.kind === 'resource' && labels.indexOf(node.label) !== labels.lastIndexOf(node.label)
      ? { ...node, note: `${node.verdict} · line ${node.at.range.start.line + 1}` }
      : node,
  );
}

export async function graph(
  { uri, position, className, opened }: GraphParams,
  session: Session,
): Promise<Graph | null> {
  const file = fileOf(uri);
  if (file === undefined || session.isPaused) return null;
  return session.settled(async () => {
    const report = await session.analysis.report(file);
    if (report.status === 'skipped') return null;
    const lookups = await session.analysis.lookups(file);
    const owner = position
      ? classAround(lookups, file, TextDocument.create(uri, '', 0, report.text).offsetAt(position))
      : lookups.ownersIn(file).find(({ name }) => name === className);
    const diagram = diagramOf(owner ? resourcesUnder(owner, lookups) : report.graph.resources, opened);
    const nodes = toldApart(diagram.nodes.map((node) => ({ ...node, at: session.locationOf(node.at) })));
    return { nodes, edges: diagram.edges, className: owner?.name, mermaid: toMermaid({ ...diagram, nodes }) };
  });
}

function ownersOf({ owners, resources }: FileGraph, session: Session): OwnerOutline[] {
  return owners.map(({ id, name, kind, at }) => ({
    name,
    kind,
    location: session.locationOf(at),
    resources: resources
      .filter(({ owner }) => owner.id === id)
      .map((resource) => ({
        title: [holderOf(resource), titleOf(resource)].filter(Boolean).join(': '),
        source: resource.source?.name,
        verdict: resource.verdict,
        ...(isHarmless(resource) && { isHarmless: true }),
        reason: withoutBackticks(resource.reason),
        location: session.locationOf(resource.at),
      })),
  }));
}

/** Gives up with null on a change: the pass that follows it ends with a status, after which the client asks again. */
export async function outline(session: Session): Promise<FileOutline[] | null> {
  const { analysis, revision } = session;
  const files: FileOutline[] = [];
  if (session.isPaused) return null;
  for (const file of await analysis.files()) {
    const report = await analysis.report(file);
    if (revision !== session.revision) return null;
    if (report.status === 'analysed' && report.graph.owners.length > 0) {
      files.push({ uri: session.uriOf(file), owners: ownersOf(report.graph, session) });
    }
  }
  return files;
}
