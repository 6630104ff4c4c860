import type { ClassFacts, FunctionFacts, Member } from '../../facts/facts.ts';
import { Program } from '../../program/program.ts';
import { listMemo, memo } from '../../program/query.ts';
import { lifecycleOf, lineageOf, relatives } from '../queries.ts';

/** The literals, such as `methods`, whose functions count as the object's own. */
export const groupsOf = memo((program, of: ClassFacts): readonly ClassFacts[] => {
  const groups = of.form === 'literal' ? lifecycleOf(program, of)?.groups : undefined;
  if (!groups) return [];
  const { classes = [] } = program.factsOf(of.at.file) ?? {};
  return classes.filter(({ within }) => within?.class === of && groups.includes(within.property));
});

/** `skip` is 1 for a lookup through `super`. */
export function findMember(program: Program, of: ClassFacts, name: string, skip = 0): Member | undefined {
  const holders = of.form === 'literal' ? [of, ...groupsOf(program, of)] : lineageOf(program, of).classes;
  let field: Member | undefined;
  for (let position = skip; position < holders.length; position++) {
    const found = holders[position]?.members.get(name);
    if (found?.fn ?? found?.setter) return found;
    field ??= found;
  }
  return field;
}

const relativesOf = listMemo((program, name) => relatives(program, undefined).get(name) ?? []);

export function descendantsOf(program: Program, of: ClassFacts): readonly ClassFacts[] {
  return of.form === 'class' ? relativesOf(program, String(of.id)) : [];
}

/** The bodies behind a method of an interface or an abstract class. */
export function implementationsOf(program: Program, containerKey: string, name: string): FunctionFacts[] {
  const abstract = program.classByKey(containerKey);
  const classes = abstract ? descendantsOf(program, abstract) : [];
  const all = [...classes, ...relativesOf(program, containerKey)];
  return [...new Set(all.flatMap((it) => findMember(program, it, name)?.fn ?? []))];
}

/** The object whose method `fn` is. The functions in a component's `methods` belong to the component. */
export function classOfMethod(program: Program, fn: FunctionFacts): ClassFacts | undefined {
  for (let inner = fn.class; inner?.within; inner = inner.within.class) {
    const { class: outer, property } = inner.within;
    if (lifecycleOf(program, outer)?.groups?.includes(property)) return outer;
  }
  return fn.class;
}

export function methodsOf(program: Program, of: ClassFacts): FunctionFacts[] {
  const names = new Set(lineageOf(program, of).classes.flatMap((it) => [...it.members.keys()]));
  return [...names]
    .flatMap((name) => findMember(program, of, name)?.fn ?? [])
    .filter((fn) => !fn.isStatic && fn.form !== 'getter');
}
