import { plainSpan, type Span, type Step } from '../facts/span.ts';

/** A fault in the order or the ownership of things, as opposed to a resource that is left over. */
export type Hazard = {
  readonly at: Span;
  readonly steps: readonly Step[];
  readonly gap: Gap | undefined;
} & HazardDetail;

/** What is missing from the proof of a hazard. */
export type Gap =
  /** Only a name says that the call ends its object, or that the base releases something. */
  | 'only-by-name'
  /** The teardown releases the object but leaves it in its field. */
  | 'still-there'
  | 'caught'
  /** The function looks at its object's state after some wait. */
  | 'state-checked'
  /** What arrives late fires once, or has no callback. */
  | 'seldom-matters'
  /** The table may have few keys, each of which replaces its earlier entry. */
  | 'keys-may-repeat'
  /** What runs late is not seen to need anything that the teardown ends. */
  | 'may-be-harmless'
  /** The source may end with the owner. */
  | 'source-may-end'
  /** Nothing puts anything in the collections that the base empties. */
  | 'never-filled'
  /** No code in sight does what it takes. */
  | 'no-path';

/** Every string is a piece of the user's code. */
export type HazardDetail =
  | { readonly kind: 'futile-removal'; readonly callback: string }
  | { readonly kind: 'unbalanced-lease'; readonly taken: string; readonly returned: string }
  | { readonly kind: 'base-teardown-skipped'; readonly override: string; readonly base: string }
  | { readonly kind: 'used-after-release'; readonly subject: string; readonly release: string }
  | {
      readonly kind: 'used-after-callback';
      readonly subject: string;
      readonly callback: string;
      readonly teardown: string;
    }
  | { readonly kind: 'used-after-move'; readonly subject: string; readonly move: string }
  | { readonly kind: 'resumed-use'; readonly subject: string; readonly teardown: string }
  | { readonly kind: 'resumed-registration'; readonly owner: string; readonly teardown: string }
  | { readonly kind: 'resumed-work'; readonly test: string; readonly teardown: string }
  | { readonly kind: 'scope-lost'; readonly call: string }
  | { readonly kind: 'escaped'; readonly subject: string; readonly how: 'returned' | 'stored' | 'captured' | 'pending' }
  | { readonly kind: 'borrow-released'; readonly subject: string; readonly borrower: string }
  | { readonly kind: 'this-lost'; readonly method: string }
  | { readonly kind: 'read-early'; readonly field: string; readonly reader: string }
  | { readonly kind: 'spliced-in-dispatch'; readonly list: string }
  | { readonly kind: 'weakly-held'; readonly holder: string }
  | { readonly kind: 'target-retained'; readonly target: string }
  | { readonly kind: 'released-too-early'; readonly dependency: string; readonly dependent: string }
  | { readonly kind: 'cycle'; readonly first: string; readonly second: string }
  | { readonly kind: 'registry-grows'; readonly registry: string; readonly what: string }
  | { readonly kind: 'tag-without-parameter'; readonly tag: string; readonly subject: string | undefined }
  | { readonly kind: 'tag-contradicted'; readonly tag: string; readonly body: string };

export type HazardOf<Kind extends HazardDetail['kind']> = Extract<Hazard, { kind: Kind }>;

export function hazard(at: Span, detail: HazardDetail, steps: readonly Step[] = [], gap?: Gap): Hazard {
  return { at: plainSpan(at), steps: steps.map((step) => ({ ...step, at: plainSpan(step.at) })), gap, ...detail };
}
