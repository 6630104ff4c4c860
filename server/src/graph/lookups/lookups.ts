import type { Count } from '../../census/count.ts';
import type { Span, Step } from '../../facts/span.ts';
import type { Owner } from '../../ownership/resource.ts';
import type { FileGraph } from '../graph.ts';
import type { Resource } from '../resource.ts';

/** What explanations need beyond a file's graph. Each answer is plain data, worked out when it is asked for. */
export interface Lookups {
  textOf(file: string): string;
  graphOf(file: string): FileGraph;
  /** What the name at an offset stands for, where that has a bearing on lifetimes. */
  subjectAt(file: string, offset: number): Subject | undefined;
  /** Those of the graph, and the classes that have a teardown but acquire nothing in this file. */
  ownersIn(file: string): readonly Owner[];
  /** With what its base classes acquire, in whichever file. */
  resourcesOf(owner: Owner): readonly Resource[];
  /** The places in the workspace that make an object of this class. */
  instancesOf(owner: Owner): readonly Resource[];
  /** How often the owner of a resource is made. */
  countOf(resource: Resource): Count | undefined;
  /** The workspace class that a resource is an object of. */
  classOf(resource: Resource): Owner | undefined;
  /** The same resource in the callers that it is returned to. */
  successorsOf(resource: Resource): readonly Resource[];
  /** Its own releases, or else those of the store or the callers that it went to. */
  releasesOf(resource: Resource): readonly Step[];
  /** Whether its owner's end releases it, itself or through a store. */
  endsWithOwner(resource: Resource): boolean;
  /** Every use of the variables that hold its handle. */
  referencesTo(resource: Resource): readonly Span[];
  /** Runs of whole lines, which do not overlap. */
  stretchesOf(resource: Resource): readonly Stretch[];
}

export type Liveness = 'live' | 'maybe' | 'released';

export interface Stretch {
  readonly at: Span;
  readonly state: Liveness;
}

/** What a function does with an argument. */
export type Role = 'releases' | 'takes over' | 'retains' | 'calls at once' | 'borrows';

export interface ParameterUse {
  readonly name: string;
  readonly role: Role;
  /** The code that shows it. */
  readonly evidence: Span;
}

export type Subject = {
  /** The name that was pointed at. */
  readonly at: Span;
  readonly name: string;
} & (
  | { readonly kind: 'class'; readonly owner: Owner }
  | {
      readonly kind: 'function';
      readonly parameters: readonly ParameterUse[];
      readonly returns: { readonly owned: boolean; readonly kind: string; readonly evidence: Span } | undefined;
      /** The owner that it is, or that it ends. */
      readonly owner: Owner | undefined;
    }
  | { readonly kind: 'parameter'; readonly of: string; readonly use: ParameterUse }
  | {
      readonly kind: 'field';
      readonly owner: Owner;
      /** Those whose handle or callback it holds. */
      readonly held: readonly Resource[];
      /** Those that it is the source of. */
      readonly sourceOf: readonly Resource[];
      readonly borrowed: boolean;
    }
);
