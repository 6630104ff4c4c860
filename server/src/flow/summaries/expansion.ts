import type { FunctionFacts } from '../../facts/facts.ts';
import type { CallExpr } from '../../facts/syntax.ts';
import type { Program } from '../../program/program.ts';
import {
  acquisition,
  momentOf,
  storing,
  type Acquisition,
  type CallEffect,
  type Effect,
  type Moment,
  type StoreEffect,
} from '../effects/effects.ts';
import { traceOf } from '../effects/trace.ts';
import { calleeOf, mayHaveTeardown, summaryOf } from '../queries.ts';
import { operandOf, type Callee } from '../values/callees.ts';
import { valueOf } from '../values/evaluate.ts';
import { findMember } from '../values/members.ts';
import { memberOf } from '../values/substitution.ts';
import { either, homeOf, isCreated, NO_FRAMES, placeIn, type Frame } from '../values/values.ts';
import { inferredListener } from './emitters.ts';
import { instantiate } from './instantiation.ts';
import { effectsByModel, effectsByTags, escapesInto, passing } from './library-calls.ts';
import * as acquisitions from './acquisitions.ts';
import { shownHandleOf } from './shown-handles.ts';

/** A function's own effects, with each call followed by what its model or summary says that it does. */
export function expand(program: Program, fn: FunctionFacts): Effect[] {
  const effects: Effect[] = [];
  for (const effect of traceOf(program, fn).effects) {
    effects.push(effect);
    if (effect.kind === 'call' && effect.site)
      effects.push(...expandCall(program, effect, calleeOf(program, effect.site)));
    else if (effect.kind === 'store' && effect.assignment) effects.push(...expandAssignment(program, effect));
  }
  return effects;
}

function acquiring(moment: Moment, acquired: Acquisition | undefined, origin = moment.at): Effect[] {
  return acquired
    ? [{ kind: 'acquire', ...momentOf(moment), order: moment.order + 0.9, origin, acquisition: acquired }]
    : [];
}

function withCallback(program: Program, effect: Effect): Effect[] {
  return effect.kind === 'call'
    ? [effect, ...effect.frames.flatMap((frame) => instantiate(program, effect, frame))]
    : [effect];
}

function expandCall(program: Program, call: CallEffect, callee: Callee): Effect[] {
  const { listener, handle, model, scope } = callee;
  const settled = call.settled ?? call;
  if (listener) return acquiring(call, acquisitions.registrationOf(program, callee, listener));
  const effects: Effect[] = [];
  if (handle) {
    const acquired = acquisitions.modelledHandleOf(program, callee, handle);
    effects.push(...acquiring(settled, acquired));
    if (handle.standing && !model) effects.push(...escapesInto(call, callee));
    const collector = operandOf(callee, handle.collector);
    if (collector && acquired?.handle) {
      effects.push(
        storing({ ...settled, order: settled.order + 0.95 }, placeIn(collector, undefined), acquired.handle),
      );
    }
  }
  const callback = scope && callee.args.at(scope.callback);
  if (scope && callback)
    effects.push({ kind: 'defer', ...momentOf(call), value: callback, until: scope, argument: undefined });
  if (model)
    effects.push(...effectsByModel(program, call, callee, model).flatMap((effect) => withCallback(program, effect)));
  return (handle ?? model ?? scope) ? effects : expandOther(program, call, callee);
}

function expandOther(program: Program, call: CallEffect, callee: Callee): Effect[] {
  const effects = effectsByTags(program, call, callee).flatMap((effect) => withCallback(program, effect));
  const inferred = inferredListener(program, callee);
  if (inferred) return acquiring(call, acquisitions.registrationOf(program, callee, inferred));
  effects.push(...acquiring(call, acquisitions.leaseOf(program, call, callee)));
  const [first] = callee.args;
  if (first && acquisitions.wrapsCleanup(program, callee)) {
    const [teardown] = program.catalog.words('teardowns');
    effects.push(storing(call, placeIn(valueOf(program, callee.site), teardown), first));
    return [...effects, ...acquiring(call, acquisitions.typedHandleOf(program, callee) ?? resultOf(program, callee))];
  }
  for (const frame of callee.frames) effects.push(...instantiate(program, call, frame));
  if (
    callee.frames.length === 0 &&
    !callee.class &&
    !program.catalog.frees(callee) &&
    !program.catalog.removers.has(callee.name)
  ) {
    effects.push(...escapesInto(call, callee));
  }
  const retained = callee.tags.find((tag) => tag.name === 'retains')?.parameter;
  const kept = retained === undefined ? undefined : callee.args[retained];
  const result = resultOf(program, callee);
  if (kept && !result) effects.push(...acquiring(call, retentionOf(callee, retained ?? 0)));
  else if (kept) effects.push(passing('escape', call, kept));
  const yielded = callee.frames[0] && summaryOf(program, callee.frames[0].fn).yields;
  return [...effects, ...acquiring(call.settled ?? call, result, callee.class ? undefined : yielded?.origin)];
}

/** `@retains`: the callee's object, or the program, keeps the callback. */
function retentionOf({ receiver, site, args, name }: Callee, position: number): Acquisition {
  const sourceAt = site.callee.kind === 'member' ? site.callee.object : site.callee;
  const listener = { api: { name }, remove: [], callback: position };
  const fields = { source: receiver, sourceAt, callback: args[position], callbackAt: site.args[position], listener };
  return acquisition({ family: 'listener', kind: 'listener', ...fields });
}

/** The resource that a call hands to its caller. */
function resultOf(program: Program, callee: Callee): Acquisition | undefined {
  if (callee.class)
    return mayHaveTeardown(program, callee.class) ? acquisitions.instanceOf(program, callee) : undefined;
  if (callee.tags.some((tag) => tag.name === 'returnsBorrowed')) return undefined;
  const handle = valueOf(program, callee.site);
  const summaries = callee.frames.map((frame) => summaryOf(program, frame.fn));
  const [frame] = callee.frames;
  const yielded = summaries[0]?.yields;
  if (frame && yielded && summaries.every((summary) => summary.yields)) {
    const inner = acquisitions.acquisitionThrough(program, yielded.acquisition, frame);
    // A disposer may be taken out of the object that it comes in.
    const methods =
      handle.kind === 'object' ? (inner.release.methods ?? []).map((name) => memberOf(program, handle, name)) : [];
    return {
      ...inner,
      handle: either([handle, ...methods.filter((it) => it.kind === 'function')]),
      label: inner.label ?? callee.name,
    };
  }
  const isFresh =
    isCreated(handle) &&
    homeOf(handle) === callee.site.scope &&
    (handle.frames.length > 0 || handle.key === `#${callee.site.id}`);
  const isTagged = callee.tags.some((tag) => tag.name === 'returnsOwned');
  const typed = isTagged || isFresh ? acquisitions.typedHandleOf(program, callee) : undefined;
  if (!typed && !frame) return shownHandleOf(program, callee);
  return typed && (isTagged || !summaries.some((summary) => summary.keepsResult())) ? typed : undefined;
}

function setterOf(program: Program, { assignment, place }: StoreEffect): FunctionFacts | undefined {
  if (assignment?.target.kind !== 'member' || place.kind !== 'member') return undefined;
  if (place.object.kind === 'self') return findMember(program, place.object.class, place.name)?.setter;
  const declared = program.declared(assignment.target.declaration?.key);
  return declared?.entity === 'function' ? declared.class?.members.get(place.name)?.setter : undefined;
}

function expandAssignment(program: Program, store: StoreEffect): Effect[] {
  const setter = setterOf(program, store);
  const { assignment, place, value } = store;
  if (!setter || !assignment || place.kind !== 'member') return acquiring(store, acquisitions.slotOf(program, store));
  const { file, start, end } = assignment;
  const written = {
    kind: 'call',
    file,
    start,
    end,
    callee: assignment.target,
    args: [assignment.value],
    isNew: false,
  } as const;
  const site: CallExpr = { ...written, id: store.fn.id + store.order / 1e6, scope: store.fn };
  const frame: Frame = { fn: setter, site, self: place.object, args: [value], closure: NO_FRAMES };
  const fields = { callee: place, name: `set ${place.name}`, receiver: place.object, args: [value], frames: [frame] };
  const call: CallEffect = {
    kind: 'call',
    ...momentOf(store),
    ...fields,
    site: undefined,
    discarded: true,
    indirect: false,
    settled: undefined,
  };
  return [call, ...instantiate(program, call, frame)];
}
