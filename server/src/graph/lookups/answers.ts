import { plainSpan } from '../../facts/span.ts';
import { constructionsOf } from '../../flow/values/callers.ts';
import { ownerOfClass } from '../../ownership/owners/owners.ts';
import { countOfOwner } from '../../ownership/owners/permanence.ts';
import type { Owner } from '../../ownership/resource.ts';
import type { Program } from '../../program/program.ts';
import { graphOf } from '../file-graph.ts';
import type { FileGraph } from '../graph.ts';
import { ownEffects } from '../resources.ts';
import { classOfOwner, judgementOf, resourcesAt, resourcesOf } from './judged.ts';
import type { Lookups } from './lookups.ts';
import { releasesOf, successorsOf } from './onward.ts';
import { stretchesOf } from './stretches.ts';
import { subjectAt } from './subjects.ts';

/** An answer may lead into any file, so each is under the limits of one. */
export function lookupsOf(program: Program): Lookups {
  const questions = Object.entries(answersFrom(program)) as [string, (...args: unknown[]) => unknown][];
  const limited = questions.map(([name, ask]) => [name, (...args: unknown[]) => program.limited(() => ask(...args))]);
  return Object.fromEntries(limited) as Lookups;
}

function answersFrom(program: Program): Lookups {
  const graphOfFile = (file: string): FileGraph => {
    const facts = program.factsOf(file);
    return facts ? graphOf(program, facts) : { file, owners: [], resources: [], hazards: [] };
  };
  return {
    textOf: (file) => program.factsOf(file)?.text ?? '',
    graphOf: graphOfFile,
    subjectAt(file, offset) {
      const facts = program.factsOf(file);
      return facts && subjectAt(program, facts, offset);
    },
    ownersIn(file) {
      const classes = (program.factsOf(file)?.classes ?? []).filter(({ form }) => form === 'class');
      const ending = classes.map((of) => ownerOfClass(program, of)).filter((it) => it.ending === 'firm');
      const all: Owner[] = [...graphOfFile(file).owners, ...ending.map(({ owner }) => owner)];
      return [...new Map(all.map((owner) => [owner.id, owner])).values()].sort((a, b) => a.at.start - b.at.start);
    },
    resourcesOf: (owner) => resourcesOf(program, owner),
    instancesOf(owner) {
      const of = classOfOwner(program, owner);
      return of ? constructionsOf(program, of).flatMap((call) => resourcesAt(program, call)) : [];
    },
    countOf(resource) {
      const it = judgementOf(program, resource);
      return it && countOfOwner(program, it.owner);
    },
    classOf(resource) {
      const of = judgementOf(program, resource)?.effect.acquisition.class;
      return of && ownerOfClass(program, of).owner;
    },
    successorsOf: (resource) => successorsOf(program, resource),
    releasesOf: (resource) => releasesOf(program, resource),
    endsWithOwner(resource) {
      return resource.verdict !== 'leaked' && judgementOf(program, resource)?.endsWithOwner === true;
    },
    referencesTo(resource) {
      const it = judgementOf(program, resource);
      const stores = it?.custody.places.filter(ownEffects(it)) ?? [];
      return stores.flatMap(({ place }) => (place.kind === 'variable' ? place.variable.references.map(plainSpan) : []));
    },
    stretchesOf(resource) {
      const it = judgementOf(program, resource);
      return it ? stretchesOf(it) : [];
    },
  };
}
