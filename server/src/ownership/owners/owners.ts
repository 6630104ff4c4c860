import type { ClassFacts, FunctionFacts } from '../../facts/facts.ts';
import { plainSpan, type Span } from '../../facts/span.ts';
import { traceOf } from '../../flow/effects/trace.ts';
import { componentOf, effectsOf, lifecycleOf, returnedBy, teardownsOf } from '../../flow/queries.ts';
import { endNames } from '../../flow/trails/teardowns.ts';
import { isEndEvent, rootsOf, scopeRunning, triggersOf } from '../../flow/trails/triggers.ts';
import { functionsUnder, unitOf } from '../../flow/trails/unit.ts';
import { classOfMethod, findMember } from '../../flow/values/members.ts';
import { nameOfClass, nameOfFunction } from '../../flow/values/names.ts';
import { propertyOf } from '../../flow/values/substitution.ts';
import { isWithin, optionsOf, type Value } from '../../flow/values/values.ts';
import type { LifecycleModel, ScopeModel } from '../../models/model.ts';
import type { Program } from '../../program/program.ts';
import { memo } from '../../program/query.ts';
import type { End, Owner, OwnerKind } from '../resource.ts';

/** An owner, with what the analysis needs to know about it. */
export interface OwnerFacts {
  readonly owner: Owner;
  readonly class: ClassFacts | undefined;
  readonly fn: FunctionFacts | undefined;
  readonly lifecycle: LifecycleModel | undefined;
  readonly scope: ScopeModel | undefined;
  /** `firm`: a teardown or a framework ends it. `weak`: it only has a method such as `stop` or `close`. */
  readonly ending: 'firm' | 'weak' | 'none';
}

export function methodEnd(program: Program, of: ClassFacts, method: string): End {
  const found = findMember(program, of, method);
  const separator = method.startsWith('[') ? '' : '.';
  const name = `${nameOfClass(of)}${separator}${method}()`;
  const end = { name, method, at: plainSpan(found?.at ?? of.at), inherited: of.members.get(method) === undefined };
  return found?.fn ? { ...end, extent: found.fn.extent } : end;
}

export function closureEnd(name: string, fn: FunctionFacts): End {
  return { name, at: fn.at, extent: fn.extent, inherited: false };
}

/** The handlers for an object's own `close` that clean up, which are all the teardown that some emitters have. */
function ownEndHandlers(program: Program, of: ClassFacts): End[] {
  const { initialiser } = of;
  return (initialiser ? effectsOf(program, initialiser) : []).flatMap((it) => {
    if (it.kind !== 'acquire' || it.acquisition.source?.kind !== 'self' || it.acquisition.callback?.kind !== 'function')
      return [];
    const { fn } = it.acquisition.callback;
    const cleans =
      isEndEvent(unitOf(program, fn), it) &&
      effectsOf(program, fn).some((call) => call.kind === 'call' && program.catalog.mayRelease(call.name));
    return cleans ? [closureEnd(`the ${it.acquisition.label} handler`, fn)] : [];
  });
}

export const ownerOfClass = memo((program, of: ClassFacts): OwnerFacts => {
  const lifecycle = lifecycleOf(program, of);
  const teardowns = teardownsOf(program, of);
  const methods = new Set([...endNames(teardowns), ...teardowns.pairs.flatMap((pair) => pair.end)]);
  const ends = [...methods].map((method) => methodEnd(program, of, method));
  if (ends.length === 0) ends.push(...ownEndHandlers(program, of));
  const kind = lifecycle?.phases ? 'component' : 'object';
  const owner = {
    id: `${of.at.file}:${of.extent.start}`,
    kind,
    name: nameOfClass(of),
    at: of.at,
    extent: of.extent,
    ends,
  } as const;
  const isFirm = (teardowns.finals.length > 0 && !teardowns.isHidden) || lifecycle?.phases !== undefined;
  const ending = isFirm ? 'firm' : ends.length > 0 ? 'weak' : 'none';
  return {
    owner: lifecycle ? { ...owner, lifecycle: lifecycle.id } : owner,
    class: of,
    fn: undefined,
    lifecycle,
    scope: undefined,
    ending,
  };
});

function isDisposer(program: Program, fn: FunctionFacts): boolean {
  if (fn.requiredParameters > 0) return false;
  const effects = effectsOf(program, fn);
  const releases = effects.some(
    (it) =>
      it.kind === 'call' &&
      (program.catalog.mayRelease(it.name) ||
        (it.frames.length === 0 && it.args.length === 0 && it.receiver === undefined)),
  );
  return !effects.some((it) => it.kind === 'acquire') && (fn.returns.length === 0 || releases);
}

function disposersIn(program: Program, returned: Value, by: FunctionFacts): End[] {
  if (returned.kind === 'function') {
    const isOwn = isWithin(returned.fn.parent, by) && isDisposer(program, returned.fn);
    return isOwn
      ? [closureEnd(returned.fn.name === undefined ? 'the returned disposer' : `${returned.fn.name}()`, returned.fn)]
      : [];
  }
  if (returned.kind !== 'object' || returned.site.scope !== by) return [];
  const { catalog } = program;
  return returned.site.properties.flatMap(({ name }) => {
    const value = name === undefined ? undefined : propertyOf(program, returned, name);
    if (value?.kind !== 'function' || name === undefined) return [];
    const isNamed = catalog.says('teardowns', name) || catalog.says('stops', name);
    const isOnlyMethod = returned.site.properties.length === 1 && isDisposer(program, value.fn);
    return isNamed || isOnlyMethod ? [{ ...closureEnd(`${name}()`, value.fn), method: name }] : [];
  });
}

function cleanupsUnder(program: Program, fn: FunctionFacts): End[] {
  const unit = unitOf(program, fn);
  const cleanups = functionsUnder(fn).filter(
    (it) => it !== fn && triggersOf(unit, it).some((trigger) => trigger.kind === 'end'),
  );
  return cleanups.map((cleanup) => closureEnd('the cleanup', cleanup));
}

function ownerFacts(
  fn: FunctionFacts,
  kind: OwnerKind,
  name: string,
  ends: readonly End[],
  more: Partial<OwnerFacts> = {},
  at: Span = fn.at,
): OwnerFacts {
  const lifecycle = more.scope?.id ?? more.lifecycle?.id;
  const owner = {
    id: `${fn.at.file}:${fn.extent.start}:${kind}`,
    kind,
    name,
    at: plainSpan(at),
    extent: fn.extent,
    ends,
  };
  const ending = kind === 'call' || kind === 'module' ? 'none' : 'firm';
  return {
    owner: lifecycle ? { ...owner, lifecycle } : owner,
    class: undefined,
    fn,
    lifecycle: undefined,
    scope: undefined,
    ending,
    ...more,
  };
}

export const ownerOfCall = memo((program, fn: FunctionFacts): OwnerFacts => {
  if (fn.form !== 'module') return ownerFacts(fn, 'call', nameOfFunction(program, fn), []);
  return ownerFacts(fn, 'module', fn.at.file.slice(fn.at.file.lastIndexOf('/') + 1), []);
});

export function isExecutor(program: Program, fn: FunctionFacts): boolean {
  const effects = fn.parent && fn.parameters.length > 0 ? traceOf(program, fn.parent).effects : [];
  return effects.some(
    (it) =>
      it.kind === 'call' &&
      it.site?.isNew &&
      it.name === 'Promise' &&
      it.args[0]?.kind === 'function' &&
      it.args[0].fn === fn,
  );
}

export const ownerOfPromise = memo((program, executor: FunctionFacts): OwnerFacts =>
  ownerFacts(executor, 'promise', `the promise in ${nameOfFunction(program, executor)}`, []),
);

/** The owner that a function's own body is, if it is more than a call. */
const ownerOfFunction = memo((program, fn: FunctionFacts): OwnerFacts | undefined => {
  const unit = unitOf(program, fn);
  const scope = scopeRunning(unit, fn);
  const name = nameOfFunction(program, fn).replace('()', '');
  if (scope) {
    if (scope.shared) return undefined;
    const call = triggersOf(unit, fn).flatMap((trigger) => (trigger.kind === 'scope' ? [trigger.effect.at] : []))[0];
    const called = call && (program.quote(call).split(/[(<]/)[0] || scope.id);
    return ownerFacts(
      fn,
      'effect',
      name === 'this function' ? (called ?? scope.id) : `${called} in ${name}`,
      cleanupsUnder(program, fn),
      { scope },
    );
  }
  const lifecycle = componentOf(program, fn);
  const disposers = optionsOf(returnedBy(program, fn)).flatMap((returned) => disposersIn(program, returned, fn));
  const isNested = fn.parent !== undefined && ownersAround(program, fn.parent).some((it) => it.lifecycle);
  if (lifecycle && !isNested)
    return ownerFacts(fn, 'component', name, [...cleanupsUnder(program, fn), ...disposers], { lifecycle });
  const isCallback = fn.name === undefined && rootsOf(unit, fn).some((root) => root.kind === 'callback');
  if (disposers.length === 0 || isCallback) return undefined;
  const isWeak = disposers.every(({ method }) => method !== undefined && program.catalog.says('stops', method));
  return ownerFacts(fn, 'closure', nameOfFunction(program, fn), disposers, { ending: isWeak ? 'weak' : 'firm' });
});

/** The owners whose life a function's code is part of, innermost first. The last one is its module. */
export const ownersAround: (program: Program, fn: FunctionFacts) => readonly OwnerFacts[] = memo(
  (program, fn: FunctionFacts) => {
    if (!fn.parent) return [ownerOfCall(program, fn)];
    const own = ownerOfFunction(program, fn);
    const of = fn.isStatic ? undefined : classOfMethod(program, fn);
    const object = of && ownerOfClass(program, of);
    const isOwner = object !== undefined && (of?.form === 'class' || object.ending !== 'none');
    const isTopLevel = !own && !isOwner && fn.parent.form === 'module' && (fn.name !== undefined || of !== undefined);
    return [
      ...(own ? [own] : []),
      ...(isOwner ? [object] : []),
      ...(isTopLevel ? [ownerOfCall(program, fn)] : []),
      ...ownersAround(program, fn.parent),
    ];
  },
);
