import type { ClassFacts } from '../../facts/facts.ts';
import type { AcquireEffect } from '../../flow/effects/effects.ts';
import { lineageOf, originsOf, teardownsOf } from '../../flow/queries.ts';
import { reschedulesItself } from '../../flow/trails/callbacks.ts';
import { endNames } from '../../flow/trails/teardowns.ts';
import { entryNames, rootsOf } from '../../flow/trails/triggers.ts';
import { enclosingClass, unitOfClass, type Unit } from '../../flow/trails/unit.ts';
import { parameterOf, rootOf, type Value } from '../../flow/values/values.ts';
import { Program } from '../../program/program.ts';
import { judge, lifetimeOf } from '../queries.ts';
import type { Judgement } from './case.ts';

/** What is lost if an instance of a class is never torn down. */
export interface Obligation {
  /** `program`: something that the program keeps alive. `arguments`: only what hangs on its constructor's arguments. */
  readonly holds: 'program' | 'arguments' | 'contents' | 'nothing';
  readonly parameters: readonly number[];
  /** It holds nothing until one of these methods is called. Absent where construction is enough. */
  readonly startedBy?: readonly string[] | undefined;
  /** Only types say so. */
  readonly byType: boolean;
}

export const NO_OBLIGATION: Obligation = { holds: 'nothing', parameters: [], byType: false };

export const ONLY_CONTENTS: Obligation = { ...NO_OBLIGATION, holds: 'contents' };

/** The constructor's parameters that a source comes from, if it comes from nowhere else. */
function parametersBehind(unit: Unit, of: ClassFacts, source: Value): number[] {
  const { initialiser } = of;
  return originsOf(unit, source).flatMap((origin) => (initialiser && parameterOf(rootOf(origin), initialiser)) ?? []);
}

/** The teardown closes something that the class did not acquire in any way that can be seen. */
function releasesUnseen(unit: Unit, classes: readonly ClassFacts[], known: ReadonlySet<unknown>): boolean {
  const { catalog } = unit.program;
  const ends = classes.slice(0, 1).flatMap((of) => endNames(teardownsOf(unit.program, of)));
  return unit.effects.some((it) => {
    if (it.kind !== 'call' || it.frames.length > 0 || known.has(it.origin) || !it.site) return false;
    if (
      !catalog.says('destroyers', it.name) ||
      !classes.some((of) => of === enclosingClass(it.fn)) ||
      !entryNames(unit, it.fn).some((name) => ends.includes(name))
    )
      return false;
    const subject = it.receiver ?? it.args[0];
    return subject !== undefined && rootOf(subject).kind !== 'self'
      ? true
      : subject?.kind === 'member' && lifetimeOf(unit, subject) !== 'owned';
  });
}

/** The object ends it by itself, when it hears that something has closed, and no teardown does. */
function endsOnEvent({ occasions }: Judgement): boolean {
  const ends = occasions.flatMap(({ occasion }) => (occasion.kind === 'end' ? [occasion] : []));
  return ends.length > 0 && ends.every(({ fn }) => fn === undefined);
}

export function findObligation(program: Program, of: ClassFacts): Obligation {
  if (endNames(teardownsOf(program, of)).length === 0) return NO_OBLIGATION;
  const unit = unitOfClass(program, of);
  const { classes } = lineageOf(program, of);
  const isOwn = (effect: AcquireEffect): boolean => classes.some((it) => it === enclosingClass(effect.fn));
  const all = unit.acquisitions
    .filter((effect) => isOwn(effect) && !effect.acquisition.byUse)
    .flatMap((effect) => judge(unit, effect) ?? []);
  const held = all.filter(
    (it) =>
      it.endsWithOwner &&
      !endsOnEvent(it) &&
      it.owner.class &&
      it.keptAlive === 'yes' &&
      (!it.effect.acquisition.once || reschedulesItself(unit, it.effect)),
  );
  const parameters = held.map(({ source }) => (source ? parametersBehind(unit, of, source) : []));
  const byType = held.every((it) => (it.byType || it.effect.acquisition.byType) && !it.effect.acquisition.callback);
  const roots = held.flatMap((it) => rootsOf(unit, it.effect.fn));
  const names = held.flatMap((it) => entryNames(unit, it.effect.fn));
  const startedBy =
    names.includes('constructor') ||
    roots.some((root) => root.kind !== 'entry' && root.kind !== 'later' && root.kind !== 'callback')
      ? undefined
      : names;
  if (held.length > 0) {
    return {
      holds: parameters.every((it) => it.length > 0) ? 'arguments' : 'program',
      parameters: parameters.flat(),
      byType,
      startedBy,
    };
  }
  if (releasesUnseen(unit, classes, new Set(all.flatMap((it) => it.releases.map((release) => release.origin))))) {
    return { holds: 'program', parameters: [], byType: true };
  }
  return ONLY_CONTENTS;
}
