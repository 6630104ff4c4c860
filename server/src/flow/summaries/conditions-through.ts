import { Program } from '../../program/program.ts';
import { atom, mapAtoms, type Atom, type Condition } from '../effects/conditions.ts';
import { substitute, type Seen } from '../values/substitution.ts';
import type { Frame } from '../values/values.ts';

/** A test of a parameter is settled where the argument is a constant. */
function atomThrough(
  program: Program,
  { key, role, subjects: written, at }: Atom,
  frame: Frame,
  awaits: number,
  known: Seen,
): Condition {
  const subjects = written.map((subject) => substitute(program, subject, frame, known));
  const [subject] = subjects;
  if (role !== 'truthy' || !subject || subject.kind === 'unknown') {
    const isSame = subjects.length > 0 && subjects.every((it, position) => it.key === written[position]?.key);
    return atom(role, at, subjects, awaits, isSame ? key : `${key}/${frame.site.id}`);
  }
  return subject.kind === 'constant' ? Boolean(subject.value) : atom(role, at, subjects, awaits, subject.key);
}

/** Gives the conditions of a called function as its caller knows them. Its effects share most of their tests. */
export function conditionsThrough(
  program: Program,
  frame: Frame,
  awaits: number,
  known: Seen,
): (condition: Condition) => Condition {
  const conditions = new Map<Condition, Condition>();
  const once = <Part extends Condition>(part: Part, see: (part: Part) => Condition): Condition => {
    let seen = conditions.get(part);
    if (seen === undefined) conditions.set(part, (seen = see(part)));
    return seen;
  };
  const seeAtom = (test: Atom): Condition => atomThrough(program, test, frame, awaits, known);
  const replace = (test: Atom): Condition => once(test, seeAtom);
  const seeWhole = (condition: Condition): Condition => mapAtoms(condition, replace);
  return (condition) => (typeof condition === 'boolean' ? condition : once(condition, seeWhole));
}
