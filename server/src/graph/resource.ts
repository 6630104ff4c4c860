import type { Span, Step } from '../facts/span.ts';
import type { Impact } from '../impact/impact.ts';
import type { ResourceFamily } from '../models/model.ts';
import type { End, Leak, Owner, SourceLifetime, Verdict } from '../ownership/resource.ts';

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
  /** What follows from that, and how much it matters. */
  readonly impact?: Impact;
}
