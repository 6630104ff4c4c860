import type { Span } from '../facts/span.ts';
import type { Resource } from '../graph/resource.ts';
import type { Impact } from '../impact/impact.ts';
import type { RuleId, Severity } from './catalog.ts';

export interface RelatedPlace {
  readonly at: Span;
  readonly message: string;
}

export interface Finding {
  readonly rule: RuleId;
  readonly severity: Severity;
  /** It is `info` by no choice of the user's, so the front ends keep it out of their lists. */
  readonly isFaint?: boolean;
  /** Names the user's own things in backticks. */
  readonly message: string;
  readonly at: Span;
  /** The part of `at` that is shown. Baselines and suppressions go by `at`. */
  readonly underline?: Span;
  readonly related: readonly RelatedPlace[];
  /** Why it has its default severity. Absent for a finding about a comment. */
  readonly impact?: Impact;
  /** The resource that it is about, where there is one. */
  readonly resource?: Resource;
}
