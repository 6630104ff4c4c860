import type { Span, Step } from '../facts/span.ts';

export type OwnerKind = 'call' | 'object' | 'closure' | 'effect' | 'component' | 'promise' | 'module';

/** A stretch of life with an end. */
export interface Owner {
  readonly id: string;
  readonly kind: OwnerKind;
  /** As the user would say it: `Panel`, `listen()`, `useEffect in Chart`. */
  readonly name: string;
  /** Its name in the source. */
  readonly at: Span;
  /** The whole class, object literal, function or file. */
  readonly extent: Span;
  /** Empty where it has no teardown. */
  readonly ends: readonly End[];
  /** The id of the model's lifecycle or scope that makes it an owner, where one does. */
  readonly lifecycle?: string;
}

/** Where an owner ends: a teardown method, a returned disposer or a cleanup callback. */
export interface End {
  /** `Panel.dispose()`, `the cleanup`. */
  readonly name: string;
  /** The method's name, where it is one. */
  readonly method?: string;
  readonly at: Span;
  /** The whole function. Absent where a library declares it. */
  readonly extent?: Span;
  /** Declared by a base class, not by the owner itself. */
  readonly inherited: boolean;
}

export type Verdict = 'released' | 'transferred' | 'bounded' | 'permanent' | 'unknown' | 'leaked';

export type SourceLifetime = 'program' | 'borrowed' | 'owned' | 'unknown';

/** Why a resource is leaked. */
export type Leak =
  | { readonly cause: 'unreleased' }
  /** Something releases it, but not at the owner's end. `step` says when. */
  | { readonly cause: 'elsewhere'; readonly step: Step }
  | { readonly cause: 'skipped'; readonly exit: Step; readonly release: Step }
  /** `step` is the release that cannot match, and says why. */
  | { readonly cause: 'mismatched'; readonly step: Step }
  /** `step` is what runs it again. It `isShown` unless it is only that callers may. */
  | { readonly cause: 'repeated'; readonly step: Step; readonly isShown: boolean }
  /** `step` is the assignment that loses its handle. */
  | { readonly cause: 'overwritten'; readonly step: Step; readonly holder: string; readonly isShown: boolean };
