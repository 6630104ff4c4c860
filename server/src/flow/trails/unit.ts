import type { ClassFacts, FileFacts, FunctionFacts } from '../../facts/facts.ts';
import type { Cell } from '../../program/dependencies.ts';
import { append } from '../../program/lists.ts';
import type { Program } from '../../program/program.ts';
import { memo, partMemo, type Part, type Query } from '../../program/query.ts';
import { isDirect, type AcquireEffect, type CallEffect, type Effect, type StoreEffect } from '../effects/effects.ts';
import { effectsOf, lineageOf } from '../queries.ts';
import { unbind } from '../values/callees.ts';
import { valueOf } from '../values/evaluate.ts';
import { descendantsOf } from '../values/members.ts';
import { memberOf } from '../values/substitution.ts';
import { isPlace, optionsOf, variableValue, type Value } from '../values/values.ts';

/** A value arrives in a place. */
export interface Flow {
  readonly place: Value;
  readonly value: Value;
  readonly store: StoreEffect | undefined;
  /** `argument`: a named function's parameter, which its summary already follows for each call. */
  readonly by: 'store' | 'callback' | 'argument' | 'bind';
}

/** A base with more heirs than this is a general one, and they are not its own business. */
const MAX_HEIRS = 6;

/**
 * Functions that share state, with their effects indexed by what they act on: a class with its relatives, or the rest
 * of one file.
 */
export class Unit implements Part {
  readonly effects: readonly Effect[];
  readonly acquisitions: AcquireEffect[] = [];
  readonly callsByName = new Map<string, CallEffect[]>();
  readonly flowsFrom = new Map<string, Flow[]>();
  readonly flowsInto = new Map<string, Flow[]>();
  /** Answers about this unit, by question. */
  readonly answers: Map<unknown, unknown>[] = [];
  /** Whatever any of those answers came from, the whole unit depends on. */
  readonly cell: Cell | undefined;
  private readonly byOperand = new Map<string, Effect[]>();
  private readonly members: ReadonlySet<FunctionFacts>;

  constructor(
    readonly program: Program,
    readonly functions: readonly FunctionFacts[],
    readonly effectsIn: (fn: FunctionFacts) => readonly Effect[],
    readonly owner?: ClassFacts,
  ) {
    this.cell = program.dependencies?.current;
    this.members = new Set(functions);
    this.effects = functions.flatMap(effectsIn);
    for (const effect of this.effects) this.index(effect);
  }

  has(fn: FunctionFacts): boolean {
    return this.members.has(fn);
  }

  on(value: Value): readonly Effect[] {
    return this.byOperand.get(value.key) ?? [];
  }

  private operand(value: Value | undefined, effect: Effect): void {
    for (const option of value ? optionsOf(value) : []) {
      if (option.kind === 'unknown' || option.kind === 'constant') continue;
      if (this.byOperand.get(option.key)?.at(-1) !== effect) append(this.byOperand, option.key, effect);
    }
  }

  private flow(place: Value, value: Value, by: Flow['by'], store?: StoreEffect): void {
    for (const target of optionsOf(place)) {
      for (const option of optionsOf(value)) {
        if (target.key === option.key) continue;
        const flow = { place: target, value: option, store, by };
        append(this.flowsInto, target.key, flow);
        if (option.kind !== 'constant' && option.kind !== 'unknown') append(this.flowsFrom, option.key, flow);
      }
    }
  }

  private bindParameters(fn: FunctionFacts, args: readonly (Value | undefined)[], by: Flow['by']): void {
    for (const [position, parameter] of this.has(fn) ? fn.parameters.entries() : []) {
      const argument = args[position];
      if (argument && !parameter.rest) this.flow(variableValue(parameter), argument, by);
    }
  }

  private indexCall(call: CallEffect): void {
    const { receiver, site } = call;
    append(this.callsByName, call.name, call);
    this.operand(call.callee, call);
    this.operand(receiver, call);
    if (receiver && isPlace(receiver)) this.operand(receiver.object, call);
    if (this.program.catalog.mayRelease(call.name)) this.operand(call.args[0], call);
    for (const { fn, args } of isDirect(call) ? call.frames : []) {
      const isClosure = !fn.class && fn.parent?.form !== 'module';
      this.bindParameters(fn, args, call.indirect || isClosure ? 'callback' : 'argument');
    }
    const result = call.name === 'bind' && site && isDirect(call) ? valueOf(this.program, site) : undefined;
    if (result?.kind === 'bound') this.flow(result, unbind(this.program, result).target, 'bind');
  }

  private index(effect: Effect): void {
    switch (effect.kind) {
      case 'call':
        return this.indexCall(effect);
      case 'store':
        return this.flow(effect.place, effect.value, 'store', effect);
      case 'acquire': {
        const { callback } = effect.acquisition;
        this.acquisitions.push(effect);
        if (callback?.kind === 'object' || callback?.kind === 'self') {
          for (const name of ['handleEvent', 'next']) this.operand(memberOf(this.program, callback, name), effect);
        }
        return this.operand(callback, effect);
      }
      case 'drop':
        return this.operand(effect.collection, effect);
      case 'defer':
        if (effect.value.kind === 'function') this.bindParameters(effect.value.fn, [effect.argument], 'callback');
        return this.operand(effect.value, effect);
      default:
        return this.operand(effect.value, effect);
    }
  }
}

/** A question about a unit that is answered once. */
export function unitMemo<Subject, Answer>(compute: Query<Unit, Subject, Answer>): Query<Unit, Subject, Answer> {
  return partMemo(compute);
}

export function functionsUnder(fn: FunctionFacts): FunctionFacts[] {
  return [fn, ...fn.children.flatMap(functionsUnder)];
}

/** The class, not an object literal, whose code a function is part of. */
export function enclosingClass(fn: FunctionFacts): ClassFacts | undefined {
  let at: FunctionFacts | undefined = fn;
  while (at && at.class?.form !== 'class') at = at.parent;
  return at?.class;
}

const functionsByClass = memo((_, facts: FileFacts) => {
  const groups = new Map<ClassFacts | undefined, FunctionFacts[]>();
  for (const fn of facts.functions) append(groups, enclosingClass(fn), fn);
  return groups;
});

export function functionsOfClass(program: Program, of: ClassFacts): readonly FunctionFacts[] {
  const facts = program.factsOf(of.at.file);
  return (facts && functionsByClass(program, facts).get(of)) ?? [];
}

const unitOfFile = memo((program, facts: FileFacts | undefined): Unit => {
  const functions = (facts && functionsByClass(program, facts).get(undefined)) ?? [];
  return new Unit(program, functions, (fn) => effectsOf(program, fn));
});

/** The classes whose code is in a class's unit. */
export function relativesOf(program: Program, of: ClassFacts): ClassFacts[] {
  const heirs = descendantsOf(program, of);
  return [...lineageOf(program, of).classes, ...(heirs.length <= MAX_HEIRS ? heirs : [])];
}

function functionsOfRelatives(program: Program, of: ClassFacts): FunctionFacts[] {
  return relativesOf(program, of).flatMap((relative) => functionsOfClass(program, relative));
}

export const unitOfClass = memo((program, of: ClassFacts): Unit => {
  if (of.form === 'literal') return unitOf(program, of.scope);
  return new Unit(program, functionsOfRelatives(program, of), (fn) => effectsOf(program, fn), of);
});

export function unitOf(program: Program, fn: FunctionFacts): Unit {
  const owner = enclosingClass(fn);
  return owner ? unitOfClass(program, owner) : unitOfFile(program, program.factsOf(fn.at.file));
}

/** The functions of a function's unit, without the cost of their effects. */
export function functionsBeside(program: Program, fn: FunctionFacts): readonly FunctionFacts[] {
  const owner = enclosingClass(fn);
  if (owner) return functionsOfRelatives(program, owner);
  const facts = program.factsOf(fn.at.file);
  return (facts && functionsByClass(program, facts).get(undefined)) ?? [];
}
