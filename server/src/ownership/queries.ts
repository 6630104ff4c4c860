// The questions of this layer that depend on each other. graph/query-table.ts says how each is answered.
import type { ClassFacts } from '../facts/facts.ts';
import type { AcquireEffect } from '../flow/effects/effects.ts';
import { Unit } from '../flow/trails/unit.ts';
import type { Value } from '../flow/values/values.ts';
import { partQuery, query } from '../program/query.ts';
import type { SourceLifetime } from './resource.ts';
import type { Judgement } from './verdicts/case.ts';
import type { Contents, Hold } from './verdicts/holds.ts';
import type { Obligation } from './verdicts/obligations.ts';

/** How long a source lives, next to the object or function that uses it. */
export const lifetimeOf = partQuery<Unit, Value, SourceLifetime>();
/** What keeps a resource alive if nothing releases it. */
export const holdOn = partQuery<Unit, AcquireEffect, Hold>();
export const contentsByHolder = partQuery<Unit, undefined, readonly Contents[]>();
/** What is lost if an instance of a class is never torn down. */
export const obligationOf = query<ClassFacts, Obligation>();
/** Undefined for an object that has no teardown, and so is no resource. */
export const judge = partQuery<Unit, AcquireEffect, Judgement | undefined>();
