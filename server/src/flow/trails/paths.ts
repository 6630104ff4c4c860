import { contains } from '../../facts/span.ts';
import { and, anyOf, granting, isPossible, mapAtoms, not, type Atom, type Condition } from '../effects/conditions.ts';
import type { ExitEffect, Moment } from '../effects/effects.ts';
import type { Trail } from './trail.ts';
import type { Unit } from './unit.ts';
import { prefixesOf, type Value } from '../values/values.ts';

export function isAbout(atom: Atom, isSubject: (value: Value) => boolean): boolean {
  return atom.subjects.some((subject) => {
    const parts = subject.kind === 'result' ? [subject.callee, ...subject.args] : [subject];
    return parts.some((part) => prefixesOf(part).some((prefix) => prefix.kind !== 'self' && isSubject(prefix)));
  });
}

function isLocalState(value: Value): boolean {
  return value.kind === 'variable' && value.variable.reassigned;
}

/** The first exit that some path reaches from `start` without passing any of `covers`. */
export function exitPassing(
  unit: Unit,
  start: Moment,
  covers: readonly Moment[],
  trail: Trail | undefined,
  exits: readonly ExitEffect['how'][],
): ExitEffect | undefined {
  const holds = (value: Value): boolean => trail?.holds(value) ?? false;
  const isState = (value: Value): boolean =>
    holds(value) ||
    (value.kind === 'member' &&
      holds(value.object) &&
      (value.name === 'length' || unit.program.catalog.says('endFlags', value.name)));
  const testsState = (atom: Atom): boolean =>
    atom.subjects.some((it) => isState(it.kind === 'result' ? it.callee : it));
  // A test of the handle, or of a flag that the function keeps, is taken to be about whether to release it.
  const isFair = (atom: Atom): boolean =>
    atom.role === 'loop' || atom.role === 'opaque' || isAbout(atom, isLocalState) || testsState(atom);
  const exists = (condition: Condition): Condition =>
    mapAtoms(condition, (it) => (it.role === 'truthy' && holds(it.subjects[0] as Value)) || it);
  for (const exit of unit.effectsIn(start.fn)) {
    if (exit.kind !== 'exit' || exit.order < start.order || !exits.includes(exit.how)) continue;
    const passed = covers.filter((it) =>
      it.finalizes ? contains(it.finalizes, exit.at) || it.order <= exit.order : it.order <= exit.order,
    );
    const covered = granting(exists(anyOf(passed.map((it) => it.when))), isFair);
    const reached = not(granting(not(exists(exit.when)), testsState));
    if (isPossible(and(and(start.when, reached), not(covered)))) return exit;
  }
  return undefined;
}
