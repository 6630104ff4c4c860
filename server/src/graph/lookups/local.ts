import type { FileGraph } from '../graph.ts';
import type { Lookups } from './lookups.ts';

/** What one file's graph can answer by itself, before the rest of the workspace is there to ask. */
export function localLookupsOf(graph: FileGraph, text: string): Lookups {
  return {
    textOf: (file) => (file === graph.file ? text : ''),
    graphOf: (file) => (file === graph.file ? graph : { file, owners: [], resources: [], hazards: [] }),
    subjectAt: () => undefined,
    ownersIn: (file) => (file === graph.file ? graph.owners : []),
    resourcesOf: ({ id }) => graph.resources.filter(({ owner }) => owner.id === id),
    instancesOf: () => [],
    countOf: ({ impact }) => impact?.count,
    classOf: () => undefined,
    successorsOf: () => [],
    releasesOf: ({ releases }) => releases,
    endsWithOwner: () => false,
    referencesTo: () => [],
    stretchesOf: () => [],
  };
}
