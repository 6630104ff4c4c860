import type { Count } from '../census/count.ts';
import type { Step } from '../facts/span.ts';
import type { Leak } from '../ownership/resource.ts';
import type { Judgement } from '../ownership/verdicts/case.ts';

/** `warning`: something follows from it. `info`: no harm is seen. `none`: releasing it would be the bug, or it cannot be told. */
export type Tier = 'warning' | 'info' | 'none';

/** `slip`: a plain mistake, which is one however seldom it runs. */
export type Consequence = 'piles up' | 'keeps working' | 'acts late' | 'holds open' | 'slip';

/** Whether anyone should care about a leak or a hazard. */
export interface Impact {
  readonly tier: Tier;
  /** The consequence, for a warning. Otherwise the entry of the table that lowered it. */
  readonly id: string;
  /** Why it is, or is not, a warning: one sentence. */
  readonly reason: string;
  /** How often it happens. */
  readonly count: Count;
  readonly consequence?: Consequence;
  /** What a callback that runs late does wrong. */
  readonly harm?: Step;
}

/** A leak, with how often it comes about. */
export type Weighed = Judgement & {
  readonly leak: Leak;
  readonly count: Count;
};

/** One reason for a lower tier than `warning`. */
export interface Reason<Subject> {
  readonly id: string;
  /** The default is `info`. */
  readonly tier?: Tier;
  /** What the hover says. */
  readonly says: string;
  readonly applies: (subject: Subject) => boolean;
}

export function lowered<Subject>(
  reasons: readonly Reason<Subject>[],
  subject: Subject,
  count: Count,
): Impact | undefined {
  const found = reasons.find(({ applies }) => applies(subject));
  return found && { tier: found.tier ?? 'info', id: found.id, reason: found.says, count };
}
