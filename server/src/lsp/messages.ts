// Tenure's own requests. The client bundles this file too, so it imports types only.
import type {
  Location,
  Position,
  TextDocumentPositionParams,
  TextEdit,
  WorkDoneProgressParams,
} from 'vscode-languageserver';
import type { Diagram, DiagramEdge, DiagramNode } from '../explain/diagram.ts';
import type { Destination } from '../explain/navigation.ts';
import type { Liveness } from '../graph/lookups/lookups.ts';
import type { OwnerKind, Verdict } from '../ownership/resource.ts';

export type { Destination, DiagramEdge, Liveness, Verdict };

export interface InitializationOptions {
  /** The client wants `tenure/status`, and has the command behind the code lenses. */
  readonly views?: boolean;
}

/** Reads the workspace afresh, and answers once every file's diagnostics are published. It can be cancelled. */
export const ANALYZE_WORKSPACE = 'tenure/analyzeWorkspace';

export interface WorkspaceSummary {
  readonly analysedFiles: number;
  readonly skippedFiles: number;
  readonly findings: number;
  /** How many of the findings are marked only in open files, if any are. */
  readonly faint?: number;
  /** Mistakes in configuration files. */
  readonly problems: number;
}

/** Answers with the edits that fix an open document, or with `ContentModified` if it changed meanwhile. */
export const FIX_ALL = 'tenure/fixAll';

export interface FixAllParams {
  readonly uri: string;
  readonly unsafe: boolean;
}

export interface FixAllResult {
  /** The version of the document that the edits are for. */
  readonly version: number;
  readonly edits: TextEdit[];
}

/** Answers with the edits that fix every file, open or not. It can be cancelled. */
export const FIX_WORKSPACE = 'tenure/fixWorkspace';

export interface FixWorkspaceParams extends WorkDoneProgressParams {
  readonly unsafe: boolean;
}

export interface FileFixes {
  readonly uri: string;
  /** The text that the edits are for. */
  readonly text: string;
  readonly edits: TextEdit[];
}

/** A notification from the server, at the start and the end of each pass over the workspace. */
export const STATUS = 'tenure/status';

export type Status =
  | { readonly state: 'analysing' | 'cancelled' }
  | {
      readonly state: 'ready';
      readonly summary: WorkspaceSummary;
      readonly skipped: readonly SkippedFile[];
      readonly mistake?: Location;
      /** The folders of packages whose dependencies are not installed. */
      readonly uninstalled?: readonly string[];
    }
  | { readonly state: 'failed'; readonly cause: string };

export const UNINSTALLED_COST =
  'Without their types, Tenure misses leaks of the libraries that it has no model for, and offers fewer fixes.';

/** A command of our own client. It takes the URI of a configuration, which may not exist yet, and a rule. */
export const TURN_OFF_RULE = 'tenure.turnOffRule';

export interface SkippedFile {
  readonly uri: string;
  readonly reason: string;
}

/** Answers with the lifetime of the resource at a position, or null. */
export const LIFETIME = 'tenure/lifetime';

export type Mark = 'acquired' | 'handed over' | 'released' | 'not released' | 'trail ends';

export interface Lifetime {
  readonly title: string;
  readonly verdict: Verdict;
  readonly stretches: readonly { readonly location: Location; readonly state: Liveness }[];
  readonly marks: readonly { readonly location: Location; readonly mark: Mark }[];
}

/** Answers with the releases, owners or holders of what is at a position, or null where there is no such thing. */
export const PLACES = 'tenure/places';

export interface PlacesParams extends TextDocumentPositionParams {
  readonly to: Destination;
}

export interface Place {
  readonly location: Location;
  readonly text: string;
}

/** Answers with the owners and resources of every file that has some. No parameters. */
export const OUTLINE = 'tenure/outline';

export interface FileOutline {
  readonly uri: string;
  readonly owners: readonly OwnerOutline[];
}

export interface OwnerOutline {
  readonly name: string;
  readonly kind: OwnerKind;
  readonly location: Location;
  readonly resources: readonly ResourceOutline[];
}

export interface ResourceOutline {
  readonly title: string;
  readonly source?: string;
  readonly verdict: Verdict;
  /** It is leaked, but Tenure sees no harm in that. */
  readonly isHarmless?: true;
  readonly reason: string;
  readonly location: Location;
}

/** Answers with the diagram of a file, open or not, or of one class in it. */
export const GRAPH = 'tenure/graph';

export interface GraphParams {
  readonly uri: string;
  /** Asks for the class around this position, if there is one. */
  readonly position?: Position;
  /** Asks for a class by the name that an earlier answer gave, which survives edits. */
  readonly className?: string;
  /** The ids of the folds to open. */
  readonly opened?: readonly string[];
}

export type GraphNode = DiagramNode<Location>;

export interface Graph extends Diagram<Location> {
  readonly className?: string;
  readonly mermaid: string;
}
