import type { ClassFacts, FileFacts, FunctionFacts } from '../facts/facts.ts';
import type { Span, Step } from '../facts/span.ts';

/** How often something is made or run in the life of the program. */
export type Frequency =
  /** A fixed number of times, as the program starts. */
  | 'once'
  | 'repeatedly'
  /** Others decide: it is a library's export, or is made in a way that cannot be followed. */
  | 'open'
  /** It is no part of the product. */
  | 'outside';

export interface Count {
  readonly frequency: Frequency;
  /** False where `once` rests on a convention, `open` on a trail that was lost, or `outside` on a folder's name. */
  readonly isSure: boolean;
  /** For `repeatedly`: what it is made for each of, as in "visit to the `/albums` route". */
  readonly each?: string;
  /** The places that show it, from the thing itself outwards. */
  readonly witness: readonly Step[];
}

/** What is counted: the runs of a function, the objects of a class, or the instances of a component file. */
export type Counted = FunctionFacts | ClassFacts | FileFacts;

/** One way in which something comes to be made or run. */
export type Edge = { readonly at: Span } &
  /** Once for each of `from`, or in all without one. */
  (
    | {
        readonly kind: 'once';
        readonly from: Counted | undefined;
        readonly isSure: boolean;
        readonly isElement?: boolean;
      }
    /** `otherwise` is what holds in its place for things that are too far away for it to be telling. */
    | { readonly kind: 'repeatedly'; readonly each: string; readonly otherwise?: Fallback }
    /** `exported`: nothing here uses it, so others do. */
    | { readonly kind: 'exported' | 'lost' }
  );

export interface Fallback {
  /** `nested`: inside another component. `set up`: reached through a function such as `init`. */
  readonly beyond: 'nested' | 'set up';
  readonly edge: Edge;
}

export function onceFor(from: Counted | undefined, at: Span, isSure = true): Edge {
  return { kind: 'once', from, at, isSure };
}

export function onEach(each: string, at: Span, otherwise?: Fallback): Edge {
  return { kind: 'repeatedly', each, at, ...(otherwise && { otherwise }) };
}

export function placeOfCounted(it: Counted): Span {
  return 'entity' in it ? it.at : it.module.at;
}

/** Code outside the workspace may make or call it. */
export function isExported({ frequency, isSure }: Count): boolean {
  return frequency === 'open' && isSure;
}
