// Work that goes on after a wait, in an owner that elsewhere looks at whether it has ended.
import type { FunctionFacts } from '../facts/facts.ts';
import { contains } from '../facts/span.ts';
import { atomsOf, type Atom } from '../flow/effects/conditions.ts';
import { Unit, functionsUnder, unitOf } from '../flow/trails/unit.ts';
import { isWithin, rootOf, scopeOf, type Value } from '../flow/values/values.ts';
import { testsEndFlag } from '../ownership/owners/end-flags.ts';
import { runsAtEnd } from '../ownership/owners/ends.ts';
import { ownersAround, type OwnerFacts } from '../ownership/owners/owners.ts';
import { isPermanent } from '../ownership/owners/permanence.ts';
import { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import { isContinuation, resumesBlindly, resumptions } from './resumptions.ts';
import { writtenCalls, type Search, type WrittenCall } from './search.ts';

function isFlag(unit: Unit, value: Value): boolean {
  return (unit.flowsInto.get(value.key) ?? []).every((flow) => flow.value.kind === 'constant');
}

/** The owner's tests of its own end in one function. */
function endTestsOf(unit: Unit, { owner }: OwnerFacts, within: FunctionFacts): Atom[] {
  const effects = functionsUnder(within)
    .filter((fn) => unit.has(fn) && !runsAtEnd(unit, fn))
    .flatMap(unit.effectsIn)
    .filter(({ at, when }) => when !== true && contains(owner.extent, at));
  return [...new Set(effects.flatMap(({ when }) => atomsOf(when)))].filter(
    (atom) =>
      contains(within.extent, atom.at) && testsEndFlag(unit, atom) && atom.subjects.every((it) => isFlag(unit, it)),
  );
}

function isOwnWork({ catalog }: Program, { callee, name, args }: WrittenCall, owner: OwnerFacts): boolean {
  const home = scopeOf(callee);
  const isOwn =
    rootOf(callee).kind === 'self' ||
    (owner.fn !== undefined && home !== undefined && home.form !== 'module' && isWithin(owner.fn, home));
  return isOwn && !catalog.mayRelease(name) && !catalog.says('getters', name) && !catalog.frees({ name, args });
}

function staleCheckIn(program: Program, fn: FunctionFacts): Hazard[] {
  const unit = unitOf(program, fn);
  if (!fn.isAsync && !isContinuation(unit, fn)) return [];
  const owner = ownersAround(program, fn).find(({ ending }) => ending === 'firm');
  const end = owner?.owner.ends[0];
  if (!owner || !end || runsAtEnd(unit, fn)) return [];
  const work = writtenCalls(program, fn).find(
    (call) => isOwnWork(program, call, owner) && resumesBlindly(unit, fn, call),
  );
  // The test must guard this very work, so that its author is known to mind.
  const [test] = work ? endTestsOf(unit, owner, fn.isAsync ? fn : (fn.parent ?? fn)) : [];
  if (!work || !test || isPermanent(program, owner)) return [];
  const detail = { kind: 'resumed-work', test: program.quote(test.at), teardown: end.name } as const;
  return [
    hazard(work.at, detail, [{ at: test.at, text: 'this test is out of date after the wait' }], 'may-be-harmless'),
  ];
}

/** A function with a late use or registration has a surer finding already. */
export const staleChecks: Search = (searched) => {
  const { program, facts } = searched;
  const stale = facts.functions.flatMap((fn) =>
    (fn.isAsync || fn.name === undefined ? staleCheckIn(program, fn) : []).map((found) => ({ fn, found })),
  );
  const surer = stale.length > 0 ? resumptions(searched) : [];
  return stale.filter(({ fn }) => !surer.some(({ at }) => contains(fn.extent, at))).map(({ found }) => found);
};
