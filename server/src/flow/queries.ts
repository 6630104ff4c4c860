// The questions of this layer that depend on each other. graph/query-table.ts says how each is answered.
import type { ClassFacts, FunctionFacts, Variable } from '../facts/facts.ts';
import type { CallExpr, Expr } from '../facts/syntax.ts';
import type { LifecycleModel, ListenerModel, Release } from '../models/model.ts';
import { fixedPointQuery } from '../program/fixed-point.ts';
import type { Program } from '../program/program.ts';
import { partQuery, query } from '../program/query.ts';
import type { Effect } from './effects/effects.ts';
import type { Summarised, Summary } from './summaries/summaries.ts';
import type { Teardowns } from './trails/teardowns.ts';
import type { Unit } from './trails/unit.ts';
import type { Callee } from './values/callees.ts';
import type { Lineage } from './values/lineage.ts';
import type { Value } from './values/values.ts';

export const valueOfVariable = query<Variable, Value>();
/** A property or an item of a literal. */
export const valueOfPart = query<Expr, Value>();
export const valueOfCall = query<CallExpr, Value>();
export const returnedBy = query<FunctionFacts, Value>();
export const calleeOf = query<CallExpr, Callee>();

export const lineageOf = query<ClassFacts, Lineage>();
/** The classes that extend each class, by its id, and those that implement each interface, by its key. */
export const relatives = query<undefined, ReadonlyMap<string, readonly ClassFacts[]>>();
/** The framework that starts and ends objects of a class, if one does. */
export const lifecycleOf = query<ClassFacts, LifecycleModel | undefined>();
/** The framework whose component, or hook, a function is. */
export const componentOf = query<FunctionFacts, LifecycleModel | undefined>();
/** The model of a method that adds a listener under a name of the project's own. */
export const listenerModelOf = query<FunctionFacts, ListenerModel | undefined>();

export const namedTeardowns = query<ClassFacts, Teardowns>();
export const teardownsOf = query<ClassFacts, Teardowns>();
/** False for plain data, such as a point. */
export const mayHaveTeardown = query<ClassFacts, boolean>();
export const releaseOfClass = query<ClassFacts, Release>();

/** A value, and everything that may have been stored in it. */
export const originsOf = partQuery<Unit, Value, readonly Value[]>();

export const summarised = fixedPointQuery<FunctionFacts, Summarised>();

export function summaryOf(program: Program, fn: FunctionFacts): Summary {
  return summarised(program, fn).summary;
}

/** All that a function does, through its helpers too, in order. */
export function effectsOf(program: Program, fn: FunctionFacts): readonly Effect[] {
  return summarised(program, fn).effects;
}
