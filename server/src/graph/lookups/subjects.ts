import type { ClassFacts, FileFacts, FunctionFacts } from '../../facts/facts.ts';
import { contains, plainSpan, type Span } from '../../facts/span.ts';
import { calleeOf, returnedBy, summaryOf } from '../../flow/queries.ts';
import { unitOfClass } from '../../flow/trails/unit.ts';
import { valueOf } from '../../flow/values/evaluate.ts';
import { classOfMethod } from '../../flow/values/members.ts';
import { nameOfFunction } from '../../flow/values/names.ts';
import { memberOf } from '../../flow/values/substitution.ts';
import { fieldOf, selfValue, type Value } from '../../flow/values/values.ts';
import { ownerOfClass } from '../../ownership/owners/owners.ts';
import { lifetimeOf } from '../../ownership/queries.ts';
import type { Judgement } from '../../ownership/verdicts/case.ts';
import type { Program } from '../../program/program.ts';
import type { Resource } from '../resource.ts';
import { ownEffects } from '../resources.ts';
import { judgementOf, resourcesIn, resourcesOf } from './judged.ts';
import type { Subject } from './lookups.ts';
import { useOf } from './roles.ts';

const NAME_PART = /[\p{ID_Continue}$#]/u;

function nameAround({ file, text }: FileFacts, offset: number): Span | undefined {
  if (!NAME_PART.test(text.charAt(offset))) return undefined;
  let [start, end] = [offset, offset];
  while (NAME_PART.test(text.charAt(start - 1))) start--;
  while (NAME_PART.test(text.charAt(end))) end++;
  return { file, start, end };
}

function classSubject(program: Program, of: ClassFacts, at: Span): Subject | undefined {
  const { owner, ending } = ownerOfClass(program, of);
  const matters = ending === 'firm' || resourcesOf(program, owner).length > 0;
  return matters ? { kind: 'class', at, name: owner.name, owner } : undefined;
}

function resultOf(program: Program, fn: FunctionFacts): (Subject & { kind: 'function' })['returns'] {
  const tag = fn.tags.find(({ name }) => name === 'returnsOwned' || name === 'returnsBorrowed');
  if (tag) return { owned: tag.name === 'returnsOwned', kind: 'value', evidence: plainSpan(tag.at ?? fn.at) };
  const { yields } = summaryOf(program, fn);
  if (yields) {
    const { class: made, kind } = yields.acquisition;
    const needsRelease = !made || ownerOfClass(program, made).owner.ends.length > 0;
    return needsRelease ? { owned: true, kind, evidence: plainSpan(yields.origin) } : undefined;
  }
  const returned = returnedBy(program, fn);
  const lent = resourcesIn(program, fn.at.file).find((resource) => {
    const it = resource.callback ? undefined : judgementOf(program, resource);
    return it?.unit.has(fn) && it.trail?.holds(returned) && resource.holders.length + resource.handOvers.length > 0;
  });
  return lent && { owned: false, kind: lent.kind, evidence: lent.at };
}

function functionSubject(program: Program, fn: FunctionFacts, at: Span): Subject | undefined {
  const parameters = fn.parameters.flatMap((parameter) => useOf(program, parameter) ?? []);
  const returns = resultOf(program, fn);
  const of = classOfMethod(program, fn);
  const ended = of && ownerOfClass(program, of).owner;
  const owner = ended?.ends.some(({ method }) => method === fn.name)
    ? ended
    : resourcesIn(program, fn.at.file).find((it) => it.owner.extent === fn.extent)?.owner;
  // Calling an argument is what most functions that take one do, and is not worth a hover by itself.
  if (!returns && !owner && parameters.every(({ role }) => role === 'calls at once')) return undefined;
  return { kind: 'function', at, name: nameOfFunction(program, fn), parameters, returns, owner };
}

function fieldSubject(program: Program, of: ClassFacts, name: string, at: Span): Subject | undefined {
  const { owner } = ownerOfClass(program, of);
  const field = memberOf(program, selfValue(of), name);
  const isField = (value: Value | undefined): boolean => value !== undefined && fieldOf(value) === name;
  const where = (test: (it: Judgement) => boolean): Resource[] =>
    resourcesOf(program, owner).filter((resource) => {
      const it = judgementOf(program, resource);
      return it !== undefined && test(it);
    });
  const held = where((it) => {
    const isOwn = ownEffects(it);
    const { callback } = it.effect.acquisition;
    return (
      callback?.key === field.key ||
      it.custody.keeps.some((store) => isField(store.place) && isOwn(store)) ||
      it.custody.handOvers.some(({ effect, holder }) => isField(holder) && isOwn(effect))
    );
  });
  const sourceOf = where((it) => isField(it.source));
  if (held.length + sourceOf.length === 0) return undefined;
  const borrowed = held.length === 0 && lifetimeOf(unitOfClass(program, of), field) !== 'owned';
  return { kind: 'field', at, name: `this.${name}`, owner, held, sourceOf, borrowed };
}

export function subjectAt(program: Program, facts: FileFacts, offset: number): Subject | undefined {
  const at = nameAround(facts, offset);
  if (!at) return undefined;
  const name = facts.text.slice(at.start, at.end);
  const isHere = (span: Span): boolean => contains(span, at);

  const parameter = facts.functions
    .flatMap((fn) => fn.parameters)
    .find((it) => it.name === name && [it.at, ...it.references].some(isHere));
  const use = parameter && useOf(program, parameter);
  if (use) return { kind: 'parameter', at, name, of: nameOfFunction(program, parameter.scope), use };

  const declared = facts.classes.find((of) => of.name === name && isHere(of.at));
  if (declared) return classSubject(program, declared, at);
  const base = facts.classes.find((of) => of.base?.kind === 'name' && isHere(of.base))?.base;
  const inherited = base && valueOf(program, base);
  if (inherited?.kind === 'class') return classSubject(program, inherited.class, at);

  const [around] = facts.classes
    .filter((of) => of.form === 'class' && isHere(of.extent))
    .sort((a, b) => b.extent.start - a.extent.start);
  const member = around?.members.get(name);
  const isMember = facts.text.endsWith('this.', at.start) || (member !== undefined && isHere(member.at));
  const field = around && isMember ? fieldSubject(program, around, name, at) : undefined;
  if (field) return field;

  const fn =
    name === 'constructor'
      ? around?.initialiser
      : facts.functions.find((it) => it.name === name && isHere(it.variable?.at ?? it.at));
  if (fn) return functionSubject(program, fn, at);
  const call = facts.calls.find(({ callee }) => callee.end === at.end && 'name' in callee && callee.name === name);
  const callee = call && calleeOf(program, call);
  if (callee?.class) return classSubject(program, callee.class, at);
  return callee?.frames[0] && functionSubject(program, callee.frames[0].fn, at);
}
