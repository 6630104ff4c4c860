import { spanKey } from '../facts/span.ts';
import type { FileGraph } from '../graph/graph.ts';
import { callbackAfterRelease } from './callback-after-release.ts';
import { RULES, type RuleId } from './catalog.ts';
import { earlyThis } from './early-this.ts';
import { escapingResource } from './escaping-resource.ts';
import type { Finding } from './finding.ts';
import { invalidTag } from './invalid-tag.ts';
import { leakedListener } from './leaked-listener.ts';
import { leakedResource } from './leaked-resource.ts';
import { leakedSubscription } from './leaked-subscription.ts';
import { leakedTimer } from './leaked-timer.ts';
import { lostThis } from './lost-this.ts';
import { mismatchedRelease } from './mismatched-release.ts';
import { missingSuperTeardown } from './missing-super-teardown.ts';
import { mutationDuringDispatch } from './mutation-during-dispatch.ts';
import { overwrittenResource } from './overwritten-resource.ts';
import { ownershipCycle } from './ownership-cycle.ts';
import { releasedBorrow } from './released-borrow.ts';
import { repeatedRegistration } from './repeated-registration.ts';
import type { Rule } from './rule.ts';
import { skippedRelease } from './skipped-release.ts';
import { teardownOrder } from './teardown-order.ts';
import { unboundedRegistry } from './unbounded-registry.ts';
import { useAfterMove } from './use-after-move.ts';
import { useAfterRelease } from './use-after-release.ts';
import { weakCallback } from './weak-callback.ts';

/** `unused-suppression` is about the findings themselves, so it is applied with the suppressions. */
const GRAPH_RULES: readonly (readonly [RuleId, Rule])[] = [
  ['callback-after-release', callbackAfterRelease],
  ['early-this', earlyThis],
  ['escaping-resource', escapingResource],
  ['invalid-tag', invalidTag],
  ['leaked-listener', leakedListener],
  ['leaked-resource', leakedResource],
  ['leaked-subscription', leakedSubscription],
  ['leaked-timer', leakedTimer],
  ['lost-this', lostThis],
  ['mismatched-release', mismatchedRelease],
  ['missing-super-teardown', missingSuperTeardown],
  ['mutation-during-dispatch', mutationDuringDispatch],
  ['overwritten-resource', overwrittenResource],
  ['ownership-cycle', ownershipCycle],
  ['released-borrow', releasedBorrow],
  ['repeated-registration', repeatedRegistration],
  ['skipped-release', skippedRelease],
  ['teardown-order', teardownOrder],
  ['unbounded-registry', unboundedRegistry],
  ['use-after-move', useAfterMove],
  ['use-after-release', useAfterRelease],
  ['weak-callback', weakCallback],
];

/** The findings of one file, in source order and with default severities. A rule that fails does not silence the rest. */
export function findingsOf(graph: FileGraph, onError: (rule: RuleId, error: unknown) => void): Finding[] {
  const findings = new Map<string, Finding>();
  for (const [rule, run] of GRAPH_RULES) {
    try {
      for (const report of run(graph)) {
        const { tier } = report.impact;
        if (tier === 'none') continue;
        // One call of a helper can leak several things, and one release can miss several. Each is one thing to mend.
        const key = `${rule} ${spanKey(report.at)}`;
        if (report.at.file !== graph.file || findings.get(key)?.severity === RULES[rule].severity) continue;
        findings.set(key, { rule, severity: tier === 'info' ? 'info' : RULES[rule].severity, ...report });
      }
    } catch (error) {
      onError(rule, error);
    }
  }
  return [...findings.values()].toSorted((a, b) => a.at.start - b.at.start || a.at.end - b.at.end);
}
