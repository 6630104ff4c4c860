import type { ClassFacts, TypeName } from '../../facts/facts.ts';
import type { Expr } from '../../facts/syntax.ts';
import { append } from '../../program/lists.ts';
import type { Program } from '../../program/program.ts';
import { lineageOf } from '../queries.ts';
import { declarationOf } from './callees.ts';
import { valueOf } from './evaluate.ts';
import { packageOf } from './provenance.ts';
import { through } from './substitution.ts';
import { optionsOf, type Value } from './values.ts';

/** What a class is made of. */
export interface Lineage {
  /** Itself, then its workspace bases and mixins, nearest first. */
  readonly classes: readonly ClassFacts[];
  /** The library classes that it extends. `from` is empty where that is not known. */
  readonly foreign: readonly TypeName[];
  readonly foreignMembers: ReadonlySet<string>;
  /** Some base cannot be seen at all, so it may have any member. */
  readonly isOpen: boolean;
}

/** Chains of mixins reach a dozen. */
const MAX_BASES = 32;

interface Building {
  readonly classes: ClassFacts[];
  readonly foreign: TypeName[];
  readonly foreignMembers: Set<string>;
  isOpen: boolean;
}

function addForeign(program: Program, lineage: Building, value: Value, expr: Expr | undefined): void {
  const instance = expr && declarationOf(expr)?.instance;
  if (instance) {
    lineage.foreign.push(instance, ...instance.ancestors);
    for (const name of instance.members) lineage.foreignMembers.add(name);
  } else lineage.isOpen = true;
  if (!instance && 'name' in value && program.catalog.says('disposables', value.name))
    lineage.foreignMembers.add('dispose');
  const imported = value.kind === 'member' ? value.object : value;
  const from = imported.kind === 'import' ? packageOf(imported.specifier) : '';
  if ('name' in value) lineage.foreign.push({ name: value.name, from });
}

function addBase(program: Program, lineage: Building, base: Value, expr: Expr | undefined): void {
  for (const value of optionsOf(base)) {
    const inherited = value.kind === 'class' ? value.class : value.kind === 'function' ? value.fn.class : undefined;
    if (inherited) {
      if (lineage.classes.includes(inherited) || lineage.classes.length >= MAX_BASES) continue;
      lineage.classes.push(inherited);
      const frames = value.kind === 'class' ? value.frames : [];
      const next = inherited.base && through(program, valueOf(program, inherited.base), frames);
      const written = frames.length > 0 ? frames[0]?.site.args[0] : inherited.base;
      if (next) addBase(program, lineage, next, written);
    } else if (value.kind === 'variable' && value.variable.initial && value.variable.parameter === undefined) {
      const { initial } = value.variable;
      const built = valueOf(program, initial);
      if (built.kind === 'result') addBase(program, lineage, built, initial);
      else lineage.isOpen = true;
    } else if (value.kind === 'result') addMixin(program, lineage, value);
    else addForeign(program, lineage, value, expr);
  }
}

/** A call that cannot be followed is taken for a mixin of its arguments, and of what a wrapped mixin returns. */
function addMixin(program: Program, lineage: Building, call: Value & { kind: 'result' }): void {
  const wrapped = call.callee.kind === 'variable' ? call.callee.variable.initial : undefined;
  const inner = wrapped?.kind === 'call' && wrapped.args[0] ? valueOf(program, wrapped.args[0]) : undefined;
  const [returned] = inner?.kind === 'function' ? inner.fn.returns : [];
  if (returned?.kind === 'class' && !lineage.classes.includes(returned.class)) lineage.classes.push(returned.class);
  else lineage.isOpen = true;
  for (const [position, argument] of call.args.entries()) addBase(program, lineage, argument, call.site.args[position]);
}

function only(of: ClassFacts): Building {
  return { classes: [of], foreign: [], foreignMembers: new Set(), isOpen: false };
}

export function buildLineage(program: Program, of: ClassFacts): Lineage {
  const lineage = only(of);
  if (of.base) addBase(program, lineage, valueOf(program, of.base), of.base);
  return lineage;
}

export function indexRelatives(program: Program, _: undefined): Map<string, ClassFacts[]> {
  const found = new Map<string, ClassFacts[]>();
  for (const candidate of program.allFacts().flatMap((facts) => facts.classes)) {
    if (candidate.base)
      for (const base of lineageOf(program, candidate).classes.slice(1)) append(found, String(base.id), candidate);
    for (const key of new Set(candidate.implements)) append(found, key, candidate);
  }
  return found;
}
