import type { ClassFacts, Imported, Variable } from '../../facts/facts.ts';
import type { Expr } from '../../facts/syntax.ts';
import type { Provenance } from '../../program/catalog.ts';
import type { Program } from '../../program/program.ts';
import { memo } from '../../program/query.ts';
import { classOfMethod, findMember, groupsOf } from './members.ts';

/** Chains of calls and aliases in real code are shorter, and `a = b; b = a` has no end. */
const MAX_STEPS = 12;

export function packageOf(specifier: string): string {
  if (specifier.startsWith('node:')) return 'node';
  return specifier
    .split('/')
    .slice(0, specifier.startsWith('@') ? 2 : 1)
    .join('/');
}

function ofImport({ specifier, name }: Imported): Provenance {
  return { from: packageOf(specifier), through: name };
}

/** The first object that each field is plainly given, as in `this.pool = new Pool()`. */
const fieldValuesOf = memo((program, of: ClassFacts): ReadonlyMap<string, Expr> => {
  const members = [of, ...groupsOf(program, of)].flatMap((it) => [...it.members.values()]);
  const fields = new Map<string, Expr>();
  for (const step of [of.initialiser, ...members.map(({ fn }) => fn)].flatMap((fn) => fn?.body ?? [])) {
    if (step.kind !== 'expr' || step.expr.kind !== 'assign' || step.expr.value.kind === 'constant') continue;
    const { target, value } = step.expr;
    if (target.kind === 'member' && target.object.kind === 'this' && target.name && !fields.has(target.name))
      fields.set(target.name, value);
  }
  return fields;
});

function ofField(program: Program, of: ClassFacts, name: string, steps: number): Provenance | undefined {
  const annotated = findMember(program, of, name)?.typeImport;
  return annotated ? ofImport(annotated) : provenanceOf(program, fieldValuesOf(program, of).get(name), steps);
}

function ofVariable(program: Program, variable: Variable, steps: number): Provenance | undefined {
  const declared = program.declared(variable.declaration?.key);
  const { imported, typeImport, initial } = declared?.entity === 'variable' ? declared : variable;
  const named = imported ?? typeImport;
  return named ? ofImport(named) : provenanceOf(program, initial, steps);
}

/**
 * Where an object without types comes from. It reads the syntax and not values, which would in turn ask what each call
 * on the way is.
 */
export function provenanceOf(program: Program, expr: Expr | undefined, steps = MAX_STEPS): Provenance | undefined {
  if (steps === 0) return undefined;
  switch (expr?.kind) {
    case 'name':
      // A library that a page loads by a script tag is a global of its own name.
      return expr.variable ? ofVariable(program, expr.variable, steps - 1) : { from: expr.name, through: 'default' };
    case 'await':
      return provenanceOf(program, expr.operand, steps - 1);
    case 'call':
      return provenanceOf(program, expr.callee, steps - 1);
    case 'member': {
      const { object, name } = expr;
      if (name === undefined) return undefined;
      const of = object.kind === 'this' ? classOfMethod(program, object.binder) : undefined;
      if (of) return ofField(program, of, name, steps - 1);
      const whole = provenanceOf(program, object, steps - 1);
      return whole && { from: whole.from, through: name };
    }
    default:
      return undefined;
  }
}
