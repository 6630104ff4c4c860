import type { Severity } from '../../rules/catalog.ts';
import type { Collect, Survey } from '../survey.ts';

export interface BaselineTally {
  /** Findings that were left out because a baseline has them. */
  accepted: number;
  /** Entries that no finding matches any more. */
  gone: number;
}

/** One way to print `check`'s result. It takes what it needs from each file while the analysis is open. */
export interface Format<T extends { readonly severity: Severity }> {
  readonly collect: Collect<T>;
  print(result: Survey<T>, baseline: BaselineTally | undefined, showsInfo: boolean): void;
}
