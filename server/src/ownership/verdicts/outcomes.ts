import type { Span, Step } from '../../facts/span.ts';
import { isDirect, type Effect } from '../../flow/effects/effects.ts';
import { nameOfFunction } from '../../flow/values/names.ts';
import { expectedEnd } from '../owners/ends.ts';
import type { Case, Outcome } from './case.ts';

export function bounded(reason: string): Outcome {
  return { verdict: 'bounded', reason };
}

export function endedWithOwner(reason: string): Outcome {
  return { verdict: 'released', reason, endsWithOwner: true };
}

export function unknown(reason: string, escape: Span): Outcome {
  return { verdict: 'unknown', reason, escape };
}

/** The release that exists, and when it runs. */
function releaseElsewhere({ unit, effect, releases, occasions }: Case): Step | undefined {
  const events = occasions.flatMap(({ release, occasion }) =>
    occasion.kind === 'event' ? [{ release, ...occasion }] : [],
  );
  const event = events.find(({ isOwn }) => isOwn) ?? events.find(({ release }) => isDirect(release)) ?? events[0];
  if (event)
    return {
      at: event.release.at,
      text: `it is released only ${event.isOwn ? 'when it fires' : `on \`${event.name}\``}`,
    };
  const other = releases.find((release) => release.fn !== effect.fn && isDirect(release));
  return other && { at: other.at, text: `it is released only in \`${nameOfFunction(unit.program, other.fn)}\`` };
}

export function leaked(it: Case): Outcome {
  const step = releaseElsewhere(it);
  const end = expectedEnd(it.unit, it.owner, it.effect);
  const unreleased =
    it.releases.length > 0 ? `Nothing releases it when \`${it.owner.owner.name}\` ends.` : 'Nothing releases it.';
  const reason = end ? `\`${end.name}\` does not release it.` : unreleased;
  return { verdict: 'leaked', reason, end, leak: step ? { cause: 'elsewhere', step } : { cause: 'unreleased' } };
}

export function skipped({ unit }: Case, exit: Step, release: Effect): Outcome {
  const missed = { at: release.at, text: `\`${unit.program.quote(release.at)}\` is not reached` };
  return {
    verdict: 'leaked',
    reason: 'Some path skips its release.',
    leak: { cause: 'skipped', exit, release: missed },
  };
}

export function mismatched(it: Case, step: Step): Outcome {
  const end = expectedEnd(it.unit, it.owner, it.effect);
  return {
    verdict: 'leaked',
    reason: `Its release cannot match: ${step.text}.`,
    end,
    leak: { cause: 'mismatched', step },
  };
}
