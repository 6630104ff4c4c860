import type { Judgement } from './case.ts';
import { discarded, overwritten } from './overwrites.ts';
import { abandonedSource, repeatedRegistration } from './repeats.ts';

/** Looks at what happens when the acquiring code runs a second time. One fault gets one finding. */
export function withRenewal(it: Judgement): Judgement {
  if (it.leak && it.leak.cause !== 'unreleased' && it.leak.cause !== 'elsewhere') return it;
  const repeated = repeatedRegistration(it);
  if (repeated ?? it.leak) return repeated ?? it;
  return overwritten(it) ?? discarded(it) ?? abandonedSource(it) ?? it;
}
