import type { FileFacts } from '../facts/facts.ts';
import { hazardsOf } from '../hazards/all.ts';
import { impactOfHazard } from '../impact/hazards.ts';
import { judgementsOf } from '../ownership/verdicts/judgements.ts';
import { memo } from '../program/query.ts';
import type { FileGraph } from './graph.ts';
import { resourceOf } from './resources.ts';

export const graphOf = memo((program, facts: FileFacts): FileGraph => {
  const judgements = judgementsOf(program, facts);
  const resources = judgements.map(resourceOf).toSorted((a, b) => a.at.start - b.at.start);
  const owners = [...new Map(resources.map(({ owner }) => [owner.id, owner])).values()];
  return {
    file: facts.file,
    owners,
    resources,
    hazards: hazardsOf({ program, facts, judgements }, (search, error) =>
      program.log(`The search ${search} failed on ${facts.file}: ${(error as Error).stack}`),
    ).map((hazard) => ({ ...hazard, impact: impactOfHazard(program, hazard) })),
  };
});
