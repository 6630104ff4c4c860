import type { Count } from '../census/count.ts';
import type { Impact, Tier } from '../impact/impact.ts';
import type { Owner, OwnerKind } from '../ownership/resource.ts';
import { code, place, plain, sentence, strong, type Line } from './prose.ts';

const VERBS: Record<OwnerKind, string> = {
  object: 'is made',
  component: 'is made',
  promise: 'is made',
  call: 'runs',
  closure: 'runs',
  effect: 'runs',
  module: 'is loaded',
};

function howOften({ frequency, isSure, each }: Count): string {
  if (frequency === 'repeatedly') return `again for each ${each}`;
  if (frequency === 'outside') return 'only in a test, a script or a demo';
  if (frequency === 'once') return isSure ? 'once' : 'once, it seems';
  return isSure ? 'as often as its users like' : 'in a way that cannot be followed';
}

/** How often an owner is made, and the place that shows it. */
export function frequencyLine({ name, kind }: Owner, count: Count): Line {
  const witness = count.witness.at(-1);
  const said = [code(name), ...sentence(` ${VERBS[kind]} ${howOften(count)}`)];
  return witness ? [...said, plain(' · '), place(witness.at)] : said;
}

const TIERS: Record<Tier, string> = { warning: 'Warning', info: 'Not a warning', none: 'Not reported' };

/** Why a leak is, or is not, a warning. */
export function impactLine({ tier, reason, harm }: Impact): Line {
  const why = harm ? `If it runs late, ${harm.text}.` : reason;
  return [strong(TIERS[tier]), plain(' · '), ...sentence(why)];
}
