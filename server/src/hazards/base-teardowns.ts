import type { ClassFacts, FunctionFacts } from '../facts/facts.ts';
import { anyOf, granting, isPossible, not } from '../flow/effects/conditions.ts';
import { isDirect, type CallEffect, type Effect } from '../flow/effects/effects.ts';
import { effectsOf, lifecycleOf, lineageOf, teardownsOf } from '../flow/queries.ts';
import { streamOf } from '../flow/trails/streams.ts';
import { mayAlias } from '../flow/trails/trail.ts';
import { triggersOf } from '../flow/trails/triggers.ts';
import { functionsOfClass, unitOfClass, type Unit } from '../flow/trails/unit.ts';
import { findMember } from '../flow/values/members.ts';
import { nameOfClass, nameOfFunction } from '../flow/values/names.ts';
import { rootOf } from '../flow/values/values.ts';
import { testsEndFlag } from '../ownership/owners/end-flags.ts';
import type { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import { writtenCalls, type Search, type WrittenCall } from './search.ts';

function superCalls(program: Program, fn: FunctionFacts, name: string): WrittenCall[] {
  return writtenCalls(program, fn).filter(({ site: { callee }, name: called }) => {
    if (called !== name || callee.kind !== 'member') return false;
    return (
      (callee.object.kind === 'this' && callee.object.isSuper) || callee.name === 'call' || callee.name === 'apply'
    );
  });
}

/** Whether a call fires a notifier that ends some stream of the class. */
function endsStreams(unit: Unit, { name, receiver }: CallEffect): boolean {
  if (!receiver || !unit.program.catalog.says('triggers', name)) return false;
  return unit.acquisitions.some(({ acquisition: { model, source } }) => {
    const notifier = model?.stream && source ? streamOf(unit, source).until?.notifier : undefined;
    return notifier !== undefined && mayAlias(unit, notifier, receiver);
  });
}

function releasesIn(unit: Unit, fn: FunctionFacts): Effect[] {
  const { program } = unit;
  return effectsOf(program, fn).filter((it) => {
    if (it.kind !== 'call' || (it.receiver?.kind === 'self' && it.frames.length > 0)) return false;
    const isDisposer =
      it.frames.length === 0 &&
      it.args.length === 0 &&
      rootOf(it.callee).kind === 'self' &&
      (it.receiver === undefined || it.receiver.kind === 'self');
    const isTeardown = it.frames.some(
      ({ fn: called }) => called.class && teardownsOf(program, called.class).finals.includes(it.name),
    );
    return (
      isDisposer || isTeardown || endsStreams(unit, it) || (program.catalog.mayRelease(it.name) && it.name !== 'remove')
    );
  });
}

/** The base releases only what is put in its collections, and this class calls nothing that puts anything there. */
function isNeverFilled(program: Program, of: ClassFacts, releases: readonly Effect[]): boolean {
  const unit = unitOfClass(program, of);
  const elements = releases.map((it) =>
    it.kind === 'call' ? [it.receiver, it.callee, ...it.args].find((value) => value?.kind === 'element') : undefined,
  );
  return elements.every((element) => {
    const fillers =
      element && unit.flowsInto.get(element.key)?.flatMap(({ store }) => (store && isDirect(store) ? [store.fn] : []));
    return (
      fillers?.every(
        (fn) => fn.class !== of && fn.form === 'method' && triggersOf(unit, fn).every((it) => it.kind === 'entry'),
      ) ?? false
    );
  });
}

function skippedBase(program: Program, of: ClassFacts, override: FunctionFacts, name: string): Hazard[] {
  const unit = unitOfClass(program, of);
  const calls = superCalls(program, override, name);
  const elsewhere = functionsOfClass(program, of).some(
    (fn) => fn !== override && superCalls(program, fn, name).length > 0,
  );
  const reached = granting(
    anyOf(calls.map((call) => call.when)),
    (atom) =>
      atom.role !== 'truthy' ||
      atom.subjects.some((it) => it.kind !== 'member' || it.name === name) ||
      testsEndFlag(unit, atom),
  );
  if (elsewhere || !isPossible(not(reached))) return [];
  const base = findMember(program, of, name, 1)?.fn;
  const { foreign, foreignMembers } = lineageOf(program, of);
  const isModelled = lifecycleOf(program, of)?.baseReleases?.includes(name) ?? false;
  const repeated = new Set(releasesIn(unit, override).map((it) => it.kind === 'call' && it.callee.key));
  const missed =
    base &&
    releasesIn(unit, base).filter((it) => calls.length > 0 || !repeated.has(it.kind === 'call' && it.callee.key));
  if (
    missed ? missed.length === 0 : !isModelled && !(foreignMembers.has(name) && program.catalog.says('teardowns', name))
  )
    return [];
  const detail = {
    kind: 'base-teardown-skipped',
    override: `${nameOfClass(of)}.${name}()`,
    base: base ? nameOfFunction(program, base) : `${foreign[0]?.name}.${name}()`,
  } as const;
  const steps = (missed ?? [])
    .slice(0, 1)
    .map((it) => ({ at: it.at, text: `the base teardown releases \`${program.quote(it.at)}\`` }));
  return [
    hazard(
      of.members.get(name)?.at ?? override.at,
      detail,
      steps,
      base
        ? isNeverFilled(program, of, missed ?? [])
          ? 'never-filled'
          : undefined
        : isModelled
          ? undefined
          : 'only-by-name',
    ),
  ];
}

export const skippedBaseTeardowns: Search = ({ program, facts }) =>
  facts.classes.flatMap((of) => {
    if (!of.base) return [];
    return teardownsOf(program, of).finals.flatMap((name) => {
      const override = of.members.get(name)?.fn;
      return override ? skippedBase(program, of, override, name) : [];
    });
  });
