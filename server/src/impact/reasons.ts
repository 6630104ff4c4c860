// Every reason that a leak is not a warning. The first that applies is given.
import { isExported, type Count } from '../census/count.ts';
import { reschedulesItself } from '../flow/trails/callbacks.ts';
import { isService, isTemporary } from '../ownership/verdicts/leftovers.ts';
import { isForgottenSibling } from '../ownership/verdicts/siblings.ts';
import { isDeadline, isEndless } from '../ownership/verdicts/timers.ts';
import {
  awaitsOneEvent,
  awaitsOwnOutcome,
  countsToAnEnd,
  endsWithGesture,
  hasOneRoundLeft,
  isFailureToStart,
  isPassive,
  mayEndByItself,
} from './endings.ts';
import type { Reason, Weighed } from './impact.ts';
import { firesOnceLate, isBrief, isDeferredCommit, lateHarmOf } from './late-harm.ts';
import {
  isInApplication,
  isOnGivenElement,
  isOnNearbyElement,
  isOnPassingItem,
  isOnPassingSignal,
  isSetUpByItsHost,
  mayEndWithSource,
  mayOutlastStop,
} from './sources.ts';

function isLeftOver({ leak }: Weighed): boolean {
  return leak.cause === 'unreleased' || leak.cause === 'elsewhere';
}

function isOverwritten({ leak }: Weighed): boolean {
  return leak.cause === 'overwritten';
}

/** What a call makes, uses and drops is not meant to last, whoever makes the call. */
function isPlainTemporary(it: Weighed): boolean {
  return isTemporary(it) && !isService(it);
}

/** That its siblings are removed is the evidence which a guess about its source lacks. */
function guess(applies: (it: Weighed) => boolean): (it: Weighed) => boolean {
  return (it) =>
    (isLeftOver(it) || it.leak.cause === 'skipped') && !isForgottenSibling(it.unit, it.effect) && applies(it);
}

const isOnPassingSource = guess((it) => isOnPassingItem(it) || isOnPassingSignal(it));
const isOnPeer = guess(
  (it) => isSetUpByItsHost(it) || mayEndWithSource(it) || isOnNearbyElement(it) || isOnGivenElement(it),
);

export const OUTSIDE: Reason<{ readonly count: Count }> = {
  id: 'not-product',
  says: 'It is in a test, a script, a demo or a copy of another project.',
  applies: ({ count }) => count.frequency === 'outside',
};

export const ONCE: Reason<{ readonly count: Count }> = {
  id: 'happens-once',
  says: 'It happens once in the life of the program.',
  applies: ({ count }) => count.frequency === 'once',
};

const NOT_SHOWN_AGAIN: Reason<Weighed> = {
  id: 'not-shown-again',
  says: 'Nothing in sight is sure to run it a second time.',
  applies: ({ leak }) => 'isShown' in leak && !leak.isShown,
};

export const REASONS: readonly Reason<Weighed>[] = [
  {
    id: 'must-outlive',
    tier: 'none',
    says: 'It puts off a save or a navigation, which cancelling it would lose.',
    applies: (it) => firesOnceLate(it) && isLeftOver(it) && isDeferredCommit(it) && !lateHarmOf(it),
  },
  {
    id: 'cannot-tell',
    tier: 'none',
    says: 'Its source may well go first.',
    applies: (it) =>
      (OUTSIDE.applies(it) || isInApplication(it) || isOnGivenElement(it)) &&
      (isOnPeer(it) || (it.count.frequency !== 'repeatedly' && isOnPassingSource(it))),
  },
  {
    ...NOT_SHOWN_AGAIN,
    tier: 'none',
    applies: (it) =>
      NOT_SHOWN_AGAIN.applies(it) && (isInApplication(it) || OUTSIDE.applies(it) || it.owner.lifecycle !== undefined),
  },
  {
    id: 'may-hold-nothing',
    tier: 'none',
    says: 'Only its type says that it needs releasing, and it is no part of the product.',
    applies: (it) => it.byType && OUTSIDE.applies(it),
  },
  OUTSIDE,
  NOT_SHOWN_AGAIN,
  { ...ONCE, applies: (it) => ONCE.applies(it) && (it.count.isSure || !isOverwritten(it)) },
  {
    id: 'not-counted',
    says: 'Nothing shows that it happens more than once.',
    applies: (it) =>
      it.count.frequency === 'open' &&
      !it.count.isSure &&
      isLeftOver(it) &&
      it.owner.ending === 'none' &&
      !isPlainTemporary(it),
  },
  {
    id: 'deadline',
    says: 'It fires once, into a promise that has settled.',
    applies: (it) => firesOnceLate(it) && isDeadline(it) && !isExported(it.count),
  },
  {
    id: 'brief-timer',
    says: 'It fires once, almost at once.',
    applies: (it) =>
      firesOnceLate(it) && isBrief(it) && (it.owner.owner.kind !== 'object' || !it.count.isSure || !lateHarmOf(it)),
  },
  {
    id: 'harmless-timer',
    says: 'It fires once, and nothing that it does is seen to do harm when it is late.',
    applies: (it) => firesOnceLate(it) && !isDeadline(it) && !lateHarmOf(it),
  },
  { id: 'counts-down', says: 'It seems to stop by itself at a limit.', applies: guess(countsToAnEnd) },
  { id: 'last-round', says: "It looks at its owner's end before each round.", applies: guess(hasOneRoundLeft) },
  {
    id: 'pauses',
    says: 'Its owner only has a method that may pause it, and it stops under some condition.',
    applies: (it) =>
      !isOverwritten(it) && it.owner.ending === 'weak' && reschedulesItself(it.unit, it.effect) && !isEndless(it),
  },
  { id: 'gesture', says: 'The end of the drag or press releases it.', applies: guess(endsWithGesture) },
  {
    id: 'one-slot',
    says: 'The next assignment replaces it, so there is never more than one.',
    applies: guess(({ effect, lifetime }) => effect.acquisition.listener?.slot === true && lifetime === 'program'),
  },
  {
    id: 'holds-nothing',
    says: 'Its callback holds nothing, and nothing is seen to add it again.',
    applies: guess(
      ({ effect: { acquisition }, count, owner }) =>
        owner.ending === 'none' &&
        count.frequency === 'open' &&
        acquisition.family !== 'timer' &&
        acquisition.callback?.kind === 'function' &&
        acquisition.callback.fn.captures.size === 0 &&
        !acquisition.callback.fn.usesThis,
    ),
  },
  {
    id: 'transient',
    says: 'Things of its kind usually end by themselves.',
    applies: guess(
      (it) => (it.owner.ending === 'none' && it.effect.acquisition.model?.transient === true) || mayEndByItself(it),
    ),
  },
  {
    id: 'optional-release',
    says: 'Only its release elsewhere says that it needs one, and it may end by itself.',
    applies: ({ effect: { acquisition }, leak, exit }) =>
      acquisition.byUse && (exit?.how === 'reject' || (!acquisition.callback && leak.cause === 'elsewhere')),
  },
  {
    id: 'only-by-type',
    says: 'Only its type says that it needs releasing, and it is not seen to hold anything.',
    applies: guess((it) => isLeftOver(it) && isPassive(it)),
  },
  { id: 'failed-start', says: 'An object that fails to start seldom holds anything.', applies: isFailureToStart },
  {
    id: 'one-event',
    says: 'It waits for one event, which usually comes soon.',
    applies: guess((it) => awaitsOneEvent(it) || awaitsOwnOutcome(it)),
  },
  {
    id: 'passing-source',
    says: 'Its source is usually made for one item or one operation, and goes first.',
    applies: isOnPassingSource,
  },
  {
    id: 'same-life',
    says: 'Its source seems to live no longer than its owner.',
    applies: isOnPeer,
  },
  {
    id: 'outlasts-stop',
    says: 'Its owner only has a method that may pause it, and it may be meant to go on.',
    applies: guess(mayOutlastStop),
  },
];
