import type { ClassFacts } from '../facts/facts.ts';
import type { CallEffect, StoreEffect } from '../flow/effects/effects.ts';
import { calleeOf, effectsOf, originsOf } from '../flow/queries.ts';
import { mayAlias } from '../flow/trails/trail.ts';
import { unitOf } from '../flow/trails/unit.ts';
import { classOf } from '../flow/values/callees.ts';
import { findMember } from '../flow/values/members.ts';
import { nameOfClass, nameOfValue } from '../flow/values/names.ts';
import { rootOf } from '../flow/values/values.ts';
import { runsAtEnd } from '../ownership/owners/ends.ts';
import { isField } from '../ownership/owners/fields.ts';
import { isAmong } from '../program/catalog.ts';
import type { Program } from '../program/program.ts';
import { parameterBehind } from './borrows.ts';
import { hazard, type Hazard } from './hazard.ts';
import { isFinalCall, writtenCalls, type Search, type Searched, type WrittenCall } from './search.ts';

/** The calls that a class's teardown makes on one of its constructor's arguments. */
function callsOnArgument(program: Program, of: ClassFacts, teardown: string, position: number): WrittenCall[] {
  const fn = findMember(program, of, teardown)?.fn;
  return fn ? writtenCalls(program, fn).filter((call) => parameterBehind(program, of, call.receiver) === position) : [];
}

function releasedTooEarly(program: Program, first: WrittenCall, second: WrittenCall): Hazard[] {
  const unit = unitOf(program, first.fn);
  const { receiver: dependency } = first;
  if (!dependency || !second.receiver) return [];
  for (const made of originsOf(unit, second.receiver)) {
    const of = classOf(program, made);
    if (made.kind !== 'made' || !of) continue;
    const position = calleeOf(program, made.site).args.findIndex((argument) => mayAlias(unit, argument, dependency));
    const use = callsOnArgument(program, of, second.name, position).find(
      (call) => !program.catalog.mayRelease(call.name),
    );
    if (!use) continue;
    const detail = {
      kind: 'released-too-early',
      dependency: nameOfValue(program, dependency),
      dependent: nameOfValue(program, second.receiver),
    } as const;
    return [
      hazard(first.at, detail, [
        { at: second.at, text: 'this comes later' },
        { at: use.at, text: 'and uses it here' },
      ]),
    ];
  }
  return [];
}

export const teardownOrder: Search = ({ program, facts }) =>
  facts.functions.flatMap((fn) => {
    const releases = fn.class
      ? writtenCalls(program, fn).filter((call) => isField(call.receiver) && isFinalCall(program, call))
      : [];
    if (releases.length < 2 || !runsAtEnd(unitOf(program, fn), fn)) return [];
    return releases.flatMap((first, position) =>
      releases
        .slice(position + 1)
        .flatMap((second) => releasedTooEarly(program, first, second))
        .slice(0, 1),
    );
  });

function owningCycles({ program, judgements }: Searched): Hazard[] {
  return judgements.flatMap(({ effect, owner, releases, endsWithOwner }) => {
    const { class: of, args } = effect.acquisition;
    const position = args.findIndex((argument) => argument.kind === 'self');
    const release = releases.find((it): it is CallEffect => it.kind === 'call');
    if (!of || position < 0 || !endsWithOwner || !release) return [];
    const back = callsOnArgument(program, of, release.name, position).find((call) =>
      owner.owner.ends.some((end) => end.method === call.name),
    );
    const steps = back
      ? [
          { at: release.at, text: 'one releases the other here' },
          { at: back.at, text: 'and is released by it here' },
        ]
      : [];
    return back ? [hazard(effect.at, { kind: 'cycle', first: owner.owner.name, second: nameOfClass(of) }, steps)] : [];
  });
}

function leasingCycles({ program, facts }: Searched): Hazard[] {
  const begins = program.catalog.leases.flatMap((lease) => lease.begin ?? []);
  return facts.functions.flatMap((fn) => {
    const effects = effectsOf(program, fn);
    const leases = effects.filter((it): it is CallEffect => it.kind === 'call' && begins.includes(it.name));
    const held =
      leases.length < 2
        ? []
        : effects.filter(
            (it): it is StoreEffect =>
              it.kind === 'store' &&
              leases.some(
                (lease) => lease.at === it.at && lease.receiver?.key === it.value.key && isAmong(lease.name, begins),
              ),
          );
    return held.flatMap((closing) => {
      const opening = held.find(
        (it) =>
          it.order < closing.order &&
          it.value.key === rootOf(closing.place).key &&
          rootOf(it.place).key === closing.value.key,
      );
      if (!opening) return [];
      const detail = {
        kind: 'cycle',
        first: nameOfValue(program, closing.value),
        second: nameOfValue(program, opening.value),
      } as const;
      return [hazard(closing.at, detail, [{ at: opening.at, text: 'the first lease is taken here' }])];
    });
  });
}

export const cycles: Search = (searched) => [...owningCycles(searched), ...leasingCycles(searched)];
