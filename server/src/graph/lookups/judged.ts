import type { ClassFacts, FileFacts } from '../../facts/facts.ts';
import { contains, type Span } from '../../facts/span.ts';
import { lineageOf } from '../../flow/queries.ts';
import { ownerOfClass } from '../../ownership/owners/owners.ts';
import type { Owner } from '../../ownership/resource.ts';
import type { Judgement } from '../../ownership/verdicts/case.ts';
import { judgementsOf } from '../../ownership/verdicts/judgements.ts';
import type { Program } from '../../program/program.ts';
import { memo } from '../../program/query.ts';
import { graphOf } from '../file-graph.ts';
import type { Resource } from '../resource.ts';
import { resourceOf } from '../resources.ts';

const judgementsById = memo(
  (program, facts: FileFacts) => new Map(judgementsOf(program, facts).map((it) => [resourceOf(it).id, it])),
);

/** The way back from the plain graph to what the engine knows. */
export function judgementOf(program: Program, resource: Resource): Judgement | undefined {
  const facts = program.factsOf(resource.at.file);
  return facts && judgementsById(program, facts).get(resource.id);
}

export function resourcesIn(program: Program, file: string): readonly Resource[] {
  const facts = program.factsOf(file);
  return facts ? graphOf(program, facts).resources : [];
}

/** What a call acquires, leaving out what its arguments do. */
export function resourcesAt(program: Program, call: Span): Resource[] {
  return resourcesIn(program, call.file).filter(({ at }) => contains(at, call) && contains(call, at));
}

export function classOfOwner(program: Program, { id, at }: Owner): ClassFacts | undefined {
  return program
    .factsOf(at.file)
    ?.classes.find((of) => of.at.start === at.start && ownerOfClass(program, of).owner.id === id);
}

export function resourcesOf(program: Program, owner: Owner): Resource[] {
  const of = classOfOwner(program, owner);
  const bases = of ? lineageOf(program, of).classes.slice(1) : [];
  return [owner, ...bases.map((base) => ownerOfClass(program, base).owner)].flatMap(({ id, at }) =>
    resourcesIn(program, at.file).filter((resource) => resource.owner.id === id),
  );
}
