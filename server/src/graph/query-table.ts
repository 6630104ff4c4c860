import {
  calleeOf,
  componentOf,
  lifecycleOf,
  lineageOf,
  listenerModelOf,
  mayHaveTeardown,
  namedTeardowns,
  originsOf,
  relatives,
  releaseOfClass,
  returnedBy,
  summarised,
  teardownsOf,
  valueOfCall,
  valueOfPart,
  valueOfVariable,
} from '../flow/queries.ts';
import { inferListenerModel } from '../flow/summaries/emitters.ts';
import { summarise, unsummarised } from '../flow/summaries/summaries.ts';
import { findComponent } from '../flow/trails/components.ts';
import {
  findClassRelease,
  findNamedTeardowns,
  findTeardowns,
  looksForTeardown,
  NO_TEARDOWNS,
} from '../flow/trails/teardowns.ts';
import { findOrigins } from '../flow/trails/trail.ts';
import { evaluateCall } from '../flow/values/call-values.ts';
import { resolveCallee } from '../flow/values/callees.ts';
import { evaluatePart, evaluateReturns, evaluateVariable } from '../flow/values/evaluate.ts';
import { selectLifecycle } from '../flow/values/lifecycles.ts';
import { buildLineage, indexRelatives } from '../flow/values/lineage.ts';
import { UNKNOWN } from '../flow/values/values.ts';
import { computeLifetime } from '../ownership/owners/lifetimes.ts';
import { contentsByHolder, holdOn, judge, lifetimeOf, obligationOf } from '../ownership/queries.ts';
import { computeHold, indexContents, notHeld } from '../ownership/verdicts/holds.ts';
import { findObligation, NO_OBLIGATION } from '../ownership/verdicts/obligations.ts';
import { reachVerdict } from '../ownership/verdicts/verdicts.ts';
import { defineFixedPoint } from '../program/fixed-point.ts';
import { define, type QueryTable } from '../program/query.ts';

/**
 * Every question that may lead back to itself: what answers it, and what it is taken to be while it is being answered.
 * Files ask through the declarations in each layer's queries.ts, so none imports a file that imports it.
 */
export const QUERY_TABLE: QueryTable = new Map([
  define(valueOfVariable, evaluateVariable, () => UNKNOWN),
  define(valueOfPart, evaluatePart, () => UNKNOWN),
  define(valueOfCall, evaluateCall, () => UNKNOWN),
  define(returnedBy, evaluateReturns, () => UNKNOWN),
  define(calleeOf, resolveCallee),
  define(lineageOf, buildLineage, () => ({ classes: [], foreign: [], foreignMembers: new Set(), isOpen: true })),
  define(relatives, indexRelatives, () => new Map()),
  define(lifecycleOf, selectLifecycle, () => undefined),
  define(componentOf, findComponent, () => undefined),
  define(listenerModelOf, inferListenerModel, () => undefined),
  define(namedTeardowns, findNamedTeardowns, () => NO_TEARDOWNS),
  define(teardownsOf, findTeardowns, () => NO_TEARDOWNS),
  define(mayHaveTeardown, looksForTeardown, () => true),
  define(releaseOfClass, findClassRelease, () => ({})),
  define(originsOf, findOrigins, (value) => [value]),
  defineFixedPoint(summarised, summarise, unsummarised),

  define(lifetimeOf, computeLifetime, () => 'owned'),
  define(holdOn, computeHold, () => notHeld('')),
  define(contentsByHolder, indexContents, () => []),
  define(obligationOf, findObligation, () => NO_OBLIGATION),
  define(judge, reachVerdict),
]);
