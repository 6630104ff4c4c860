import type { Span, Step } from '../facts/span.ts';
import type { ResourceFamily } from '../models/model.ts';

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

/** What keeps a resource's callback alive. */
export interface Source {
  /** As written: `window`, `this.editor`. */
  readonly name: string;
  readonly lifetime: SourceLifetime;
  readonly at?: Span;
}

export interface Callback {
  /** The expression that was passed. */
  readonly at: Span;
  /** The function it stands for, where that is known. */
  readonly definition?: Span;
  /** `this` and the outer variables that it uses. */
  readonly captures: readonly string[];
  /** Whether evaluating the expression again gives the same function. */
  readonly stable: boolean;
}

/** The code that would end a resource. */
export type Remedy =
  /** `handle.name()` */
  | { readonly by: 'method'; readonly name: string }
  /** `handle()` */
  | { readonly by: 'call' }
  /** `name(handle)` */
  | { readonly by: 'function'; readonly name: string }
  /** `source.name(...)`, with the registration's arguments at these positions. */
  | { readonly by: 'removal'; readonly name: string; readonly args: readonly number[] }
  /** `source.name = null` */
  | { readonly by: 'slot'; readonly name: string };

/** Why a resource is leaked. */
export type Leak = {
  /** It is of a kind that is often harmless, or rests on a guess. */
  readonly doubtful: boolean;
} & (
  | { readonly cause: 'unreleased' }
  /** Something releases it, but not at the owner's end. `step` says when. */
  | { readonly cause: 'elsewhere'; readonly step: Step }
  | { readonly cause: 'skipped'; readonly exit: Step; readonly release: Step }
  /** `step` is the release that cannot match, and says why. */
  | { readonly cause: 'mismatched'; readonly step: Step }
  /** `step` is what runs it again. */
  | { readonly cause: 'repeated'; readonly step: Step }
  /** `step` is the assignment that loses its handle. */
  | { readonly cause: 'overwritten'; readonly step: Step; readonly holder: string }
);

export interface Resource {
  readonly id: string;
  readonly family: ResourceFamily;
  /** One plain noun: `listener`, `interval`, `timeout`, `frame`, `observer`, `disposable`, `socket`. */
  readonly kind: string;
  /** The event of a listener, or the class or function that a handle comes from. */
  readonly label?: string;
  /** The parameter that names its event, where each caller chooses that. There is then no `label`. */
  readonly eventFrom?: string;
  /** The whole acquiring call, `new` or assignment. */
  readonly at: Span;
  /** The acquisition itself, where `at` is a call of a helper that makes it. */
  readonly origin?: Span;
  readonly owner: Owner;
  readonly verdict: Verdict;
  /** Why it has that verdict: one sentence, with the user's names in backticks. */
  readonly reason: string;
  readonly source?: Source;
  readonly callback?: Callback;
  readonly remedy?: Remedy;
  /** The variables, fields and collections that hold its handle. `text` is the bare name, such as `this.timer`. */
  readonly holders: readonly Step[];
  readonly handOvers: readonly Step[];
  readonly releases: readonly Step[];
  /** Where the trail ends, for the verdict `unknown`. */
  readonly escape?: Step;
  /** The end that fails to release it, for the verdict `leaked`. */
  readonly missedBy?: End;
  /** What goes wrong, for the verdict `leaked`. */
  readonly leak?: Leak;
}
