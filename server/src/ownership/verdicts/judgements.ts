import type { FileFacts } from '../../facts/facts.ts';
import { effectsOf } from '../../flow/queries.ts';
import { unitOf } from '../../flow/trails/unit.ts';
import { Program } from '../../program/program.ts';
import { runsAtEnd } from '../owners/ends.ts';
import { judge } from '../queries.ts';
import { isResource, type Judgement } from './case.ts';
import { isMeantAsRemoval } from './mismatches.ts';
import { withRenewal } from './renewals.ts';

export function judgementsOf(program: Program, facts: FileFacts): Judgement[] {
  return facts.functions.flatMap((fn) =>
    effectsOf(program, fn).flatMap((effect) => {
      if (effect.kind !== 'acquire' || !isResource(program, effect)) return [];
      const unit = unitOf(program, fn);
      const judgement =
        effect.acquisition.listener &&
        runsAtEnd(unit, fn) &&
        unit.acquisitions.some((first) => isMeantAsRemoval(unit, effect, first))
          ? undefined
          : judge(unit, effect);
      return judgement ? [withRenewal(judgement)] : [];
    }),
  );
}
