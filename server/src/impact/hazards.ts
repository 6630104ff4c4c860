import { countOf } from '../census/census.ts';
import { type Count } from '../census/count.ts';
import { contains } from '../facts/span.ts';
import type { Gap, Hazard } from '../hazards/hazard.ts';
import { ownersAround } from '../ownership/owners/owners.ts';
import type { Program } from '../program/program.ts';
import { lowered, type Consequence, type Impact } from './impact.ts';
import { warning } from './leaks.ts';
import { ONCE, OUTSIDE } from './reasons.ts';

const GAPS: Record<Gap, string> = {
  'only-by-name': 'Only a name says that anything is released there.',
  'still-there': 'The object is released but still there, and may put up with being used.',
  caught: 'What it throws is caught.',
  'state-checked': "The function looks at its object's state after another wait, so this may have been thought of.",
  'seldom-matters': 'It takes an end during the wait, and what is left then does not go on working.',
  'keys-may-repeat': 'Nothing shows that it gets more than a few entries.',
  'may-be-harmless': 'Nothing that it does is seen to do harm when it is late.',
  'source-may-end': 'Its source may end with its owner.',
  'never-filled': 'Nothing here puts anything in what the base releases.',
  'no-path': 'No code in sight does what it takes to go wrong.',
};

/** These need an owner that comes and goes. The others are mistakes whenever they run. */
const CONSEQUENCES: Partial<Record<Hazard['kind'], Consequence>> = {
  'resumed-use': 'acts late',
  'resumed-work': 'acts late',
  'resumed-registration': 'piles up',
  'scope-lost': 'piles up',
  'base-teardown-skipped': 'piles up',
  'registry-grows': 'piles up',
};

function countAround(program: Program, { at, gap }: Hazard): Count {
  const facts = program.factsOf(at.file);
  const fn = facts?.functions.findLast(({ extent }) => contains(extent, at)) ?? facts?.module;
  const of = facts?.classes.findLast(({ extent, form }) => form === 'class' && contains(extent, at));
  const owner = fn && ownersAround(program, fn).find(({ ending }) => ending !== 'none');
  // A table grows with each run of the code that adds to it, however few objects there are.
  const counted = gap === 'keys-may-repeat' ? fn : (of ?? owner?.class ?? owner?.fn ?? fn);
  return counted ? countOf(program, counted) : { frequency: 'open', isSure: false, witness: [] };
}

export function impactOfHazard(program: Program, hazard: Hazard): Impact {
  const count = countAround(program, hazard);
  const consequence = CONSEQUENCES[hazard.kind];
  const { gap } = hazard;
  // Where every caller is in sight, what none of them does cannot happen.
  const isInSight =
    program.factsOf(hazard.at.file)?.isApplication || count.frequency === 'once' || count.frequency === 'outside';
  if (gap === 'no-path' && isInSight) return { tier: 'none', id: gap, reason: GAPS[gap], count };
  return (
    lowered(consequence ? [OUTSIDE, ONCE] : [OUTSIDE], { count }, count) ??
    (gap ? { tier: 'info', id: gap, reason: GAPS[gap], count } : warning(consequence ?? 'slip', count))
  );
}
