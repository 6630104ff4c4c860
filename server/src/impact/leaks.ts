import { countAt } from '../census/census.ts';
import type { Count } from '../census/count.ts';
import { plainSpan } from '../facts/span.ts';
import { countOfOwner } from '../ownership/owners/permanence.ts';
import type { Leak } from '../ownership/resource.ts';
import type { Judgement } from '../ownership/verdicts/case.ts';
import { pilesUp } from '../ownership/verdicts/renewals.ts';
import { isDeadline } from '../ownership/verdicts/timers.ts';
import { lowered, type Consequence, type Impact, type Weighed } from './impact.ts';
import { firesOnceLate, lateHarmOf } from './late-harm.ts';
import { ONCE, OUTSIDE, REASONS } from './reasons.ts';

const CONSEQUENCES: Record<Consequence, string> = {
  'piles up': 'One more stays each time.',
  'keeps working': 'It goes on working after its owner has ended.',
  'acts late': 'It does harm if it runs after its owner has ended.',
  'holds open': 'It holds on to something that only a release gives back.',
  slip: 'It is a mistake however seldom it runs.',
};

export function warning(consequence: Consequence, count: Count): Impact {
  return { tier: 'warning', id: consequence, reason: CONSEQUENCES[consequence], consequence, count };
}

/** An owner that ends leaves its leftovers once for each of its lives. Any other leak comes with each acquisition. */
function countOfLeak(it: Judgement, { cause }: Leak): Count {
  const { program } = it.unit;
  const isLeftAtEnd = cause === 'unreleased' || cause === 'elsewhere' || (cause === 'skipped' && it.endsWithOwner);
  const ofOwner = isLeftAtEnd && it.owner.ending !== 'none' ? countOfOwner(program, it.owner) : undefined;
  return ofOwner && (ofOwner.frequency !== 'once' || !pilesUp(it)) ? ofOwner : countAt(program, it.effect);
}

function consequenceOf(it: Weighed): Consequence {
  const { family, callback } = it.effect.acquisition;
  if (it.leak.cause === 'repeated') return 'piles up';
  if (firesOnceLate(it)) return isDeadline(it) ? 'holds open' : 'acts late';
  if (family === 'timer') return 'keeps working';
  return family === 'resource' && !callback ? 'holds open' : 'piles up';
}

export function impactOfLeak(judgement: Judgement, leak: Leak): Impact {
  const count = countOfLeak(judgement, leak);
  if (leak.cause === 'mismatched')
    return lowered(count.isSure ? [OUTSIDE, ONCE] : [OUTSIDE], { count }, count) ?? warning('slip', count);
  const it = { ...judgement, leak, count };
  const lower = lowered(REASONS, it, count);
  if (lower) return lower;
  const consequence = consequenceOf(it);
  const harm = consequence === 'acts late' ? lateHarmOf(it) : undefined;
  return { ...warning(consequence, count), ...(harm && { harm: { ...harm, at: plainSpan(harm.at) } }) };
}
