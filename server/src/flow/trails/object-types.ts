import type { ClassFacts } from '../../facts/facts.ts';
import { append } from '../../program/lists.ts';
import { listMemo, memo } from '../../program/query.ts';
import { originsOf } from '../queries.ts';
import { classOf } from '../values/callees.ts';
import { findMember } from '../values/members.ts';
import type { Value, ValueOf } from '../values/values.ts';
import type { Unit } from './unit.ts';

/** The workspace's classes by their name, and by `.name` for each of their private members. */
const classIndex = memo((program, _: undefined) => {
  const index = new Map<string, ClassFacts[]>();
  for (const of of program.allFacts().flatMap((facts) => facts.classes)) {
    if (of.form !== 'class') continue;
    if (of.name !== undefined) append(index, of.name, of);
    for (const { name, isPublic } of of.members.values()) if (!isPublic) append(index, `.${name}`, of);
  }
  return index;
});

const classesNamed = listMemo((program, name) => classIndex(program, undefined).get(name) ?? []);

/** Without types, an injected object is known by its annotation or by the token that it was asked for with. */
export function typeNameOf(unit: Unit, object: Value): string | undefined {
  return originsOf(unit, object).flatMap((origin) => {
    if (origin.kind === 'variable') return origin.variable.typeName ?? [];
    const [token] = origin.kind === 'result' ? origin.args : [];
    if (token?.kind === 'class') return token.class.name ?? [];
    return token?.kind === 'import' ? [token.name] : [];
  })[0];
}

/** The workspace class that declares a member of some other object, where only one can be meant. */
export function classHolding(unit: Unit, { object, name }: ValueOf<'member'>): ClassFacts | undefined {
  const { program } = unit;
  const made = originsOf(unit, object).flatMap((origin) => classOf(program, origin) ?? []);
  const candidates = made.length > 0 ? made : classesNamed(program, typeNameOf(unit, object) ?? `.${name}`);
  const [only, ...others] = candidates.filter((of) => findMember(program, of, name));
  return others.length === 0 ? only : undefined;
}
