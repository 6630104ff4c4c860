import type { Node } from 'typescript/ast';
import type { FileGraph } from '../graph/graph.ts';
import type { Resource } from '../graph/resource.ts';
import type { Hazard } from '../hazards/hazard.ts';
import type { Fix, TextEdit } from './fix.ts';
import type { Draft } from './writing/draft.ts';
import type { Namer } from './writing/names.ts';

/** What a fix for one resource works from. */
export interface FixContext {
  readonly draft: Draft;
  readonly graph: FileGraph;
  readonly resource: Resource;
  /** The node at `resource.at`. */
  readonly acquisition: Node;
  /** Names for new variables beside the acquisition. */
  readonly fresh: Namer;
  /** The same, for an alternative fix: the names that were handed out are free again. */
  readonly renamed: () => FixContext;
}

/** A fix before its edits are put in order and one of a finding's fixes is marked as preferred. */
export interface Proposal {
  readonly title: string;
  readonly grade: Fix['grade'];
  readonly edits: readonly TextEdit[];
  /** It rests on types that only the compiler can match, and is dropped if it adds a type error. */
  readonly needsTypeCheck?: boolean;
}

/** What a fix for a hazard works from. */
export interface HazardContext {
  readonly draft: Draft;
  readonly graph: FileGraph;
  readonly hazard: Hazard;
  /** The node at `hazard.at`. */
  readonly at: Node;
}
