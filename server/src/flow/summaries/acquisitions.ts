import type { Span } from '../../facts/span.ts';
import type { CallExpr } from '../../facts/syntax.ts';
import type { HandleModel, ListenerModel } from '../../models/model.ts';
import type { Program } from '../../program/program.ts';
import { acquisition, type Acquisition, type CallEffect, type StoreEffect } from '../effects/effects.ts';
import { calleeOf } from '../queries.ts';
import { callbackPosition, optionOf } from '../values/arguments.ts';
import { identityOf, methodOf, operandOf, type Callee } from '../values/callees.ts';
import { valueOf } from '../values/evaluate.ts';
import { isLibraryPart, releaseByType } from '../values/handle-types.ts';
import { substitute } from '../values/substitution.ts';
import {
  either,
  GLOBAL_OBJECT,
  globalValue,
  placeIn,
  variableValue,
  type Frame,
  type Value,
} from '../values/values.ts';

function receiverAt({ callee }: CallExpr): Span | undefined {
  return callee.kind === 'member' ? callee.object : undefined;
}

function argumentAt(site: CallExpr, position: number | undefined): Span | undefined {
  return position === undefined ? undefined : site.args[position];
}

export function labelOf(program: Program, event: Value | undefined, at: Span | undefined): string | undefined {
  // A parameter's name would read as the event's.
  if (event?.kind === 'variable' && event.variable.parameter !== undefined) return undefined;
  return event?.kind === 'constant' &&
    typeof event.value === 'string' &&
    /^\S+$/.test(event.value) &&
    at &&
    /^['"`]/.test(program.quote(at))
    ? event.value
    : at && program.quote(at);
}

/** The emitter at the start of a chain such as `emitter.on(…).on(…)`. */
function chainStart(program: Program, callee: Callee): Callee {
  const { callee: method } = callee.site;
  if (method.kind !== 'member' || method.object.kind !== 'call') return callee;
  const earlier = calleeOf(program, method.object);
  return earlier.listener ? chainStart(program, earlier) : callee;
}

function saysOnce(program: Program, options: Value | undefined): boolean {
  const once = optionOf(program, options, 'once');
  return once?.kind === 'constant' && once.value === true;
}

/** An emitter that is known only by its shape may take the platform's options after the callback. */
function optionsOfListener(callee: Callee, model: ListenerModel): Value | undefined {
  const next = model.paired ? callee.args[model.callback + 1] : undefined;
  return operandOf(callee, model.options) ?? (next?.kind === 'object' ? next : undefined);
}

export function registrationOf(program: Program, callee: Callee, model: ListenerModel): Acquisition {
  const { site } = callee;
  const start = chainStart(program, callee);
  const result = valueOf(program, site);
  const options = optionsOfListener(callee, model);
  const position = callbackPosition(model, callee.args);
  const event = operandOf(callee, model.event);
  return acquisition({
    family: model.family ?? 'listener',
    kind: model.family ?? 'listener',
    label: labelOf(program, event, argumentAt(site, model.event)),
    // Some emitters also return a disposer.
    handle: result.key === callee.receiver?.key || callee.declaration?.from === 'dom' ? undefined : result,
    release: {
      call: true,
      methods: [
        ...program.catalog.words('teardowns'),
        ...program.catalog.words('stops'),
        ...program.catalog.words('releases'),
      ],
    },
    source: model.onItself ? callee.value : (start.receiver ?? GLOBAL_OBJECT),
    sourceAt: model.onItself ? site.callee : receiverAt(start.site),
    sourceType: callee.declaration?.container,
    callback: callee.args[position],
    callbackAt: argumentAt(site, position),
    event,
    options,
    thisArg: operandOf(callee, model.thisArg),
    once: model.once === true || saysOnce(program, options),
    listener: model,
    args: model.callbackIsLast ? callee.args : [],
  });
}

/** An assignment such as `socket.onmessage = …`. */
export function slotOf(program: Program, { assignment, place, value }: StoreEffect): Acquisition | undefined {
  const target = assignment?.target;
  if (target?.kind !== 'member' || !target.name?.startsWith('on') || value.kind === 'constant') return undefined;
  const model = program.catalog.listeners.matching(identityOf(program, target, place)).find((it) => it.slot);
  if (!model) return undefined;
  const source = valueOf(program, target.object);
  const callbackAt = assignment?.value;
  const fields = { label: target.name, source, sourceAt: target.object, callback: value, callbackAt, listener: model };
  return acquisition({ family: 'listener', kind: 'listener', ...fields });
}

/** Some libraries take the name of a global in place of the global. */
function namedTarget(source: Value | undefined): Value | undefined {
  return source?.kind === 'constant' ? globalValue(String(source.value)) : source;
}

/** What else the handle goes by. */
function aliasesOf(program: Program, callee: Callee, model: HandleModel, handle: Value): Value[] {
  const callback = model.ownParameter === undefined ? undefined : operandOf(callee, model.callback);
  const fn = callback?.kind === 'function' ? callback.fn : callback && methodOf(program, callback);
  const parameter = fn?.parameters[model.ownParameter ?? -1];
  return [
    ...(parameter ? [variableValue(parameter)] : []),
    ...(model.standIns ?? []).map((name) => placeIn(handle, name)),
    ...(model.byElements ? [placeIn(handle, undefined)] : []),
  ];
}

export function modelledHandleOf(program: Program, callee: Callee, model: HandleModel): Acquisition | undefined {
  const { site } = callee;
  let handle = operandOf(callee, model.handle) ?? valueOf(program, site);
  if (model.callbackParameter !== undefined) {
    const last = callee.args.at(-1);
    const parameter = last?.kind === 'function' ? last.fn.parameters[model.callbackParameter] : undefined;
    if (!parameter) return undefined;
    handle = variableValue(parameter);
  }
  handle = either([handle, ...aliasesOf(program, callee, model, handle)]);
  const event = operandOf(callee, model.event);
  return acquisition({
    family: model.family ?? 'resource',
    kind: model.kind,
    label: event ? labelOf(program, event, argumentAt(site, model.event)) : callee.name,
    handle,
    release: model.release,
    source: namedTarget(operandOf(callee, model.source)) ?? (model.source === 'receiver' ? callee.value : undefined),
    sourceAt: model.source === 'receiver' ? receiverAt(site) : argumentAt(site, model.source),
    callback: operandOf(callee, model.callback),
    callbackAt: argumentAt(site, model.callback),
    event,
    options:
      model.options === 'any'
        ? either(callee.args.filter(({ kind }) => kind !== 'constant' && kind !== 'function'))
        : operandOf(callee, model.options),
    thisArg: operandOf(callee, model.thisArg),
    once: model.once ?? false,
    model,
    args: callee.args,
    scoped: model.scoped === true && operandOf(callee, model.unscopedBy)?.key !== 'true',
  });
}

function isObject(receiver: Value | undefined): receiver is Value {
  return receiver !== undefined && receiver.kind !== 'class' && receiver.kind !== 'import';
}

/** `toDisposable(() => …)` and its like: the one argument is what releasing the result runs. */
export function wrapsCleanup(program: Program, callee: Callee): boolean {
  const [only, ...others] = callee.args;
  if (!only || others.length > 0 || program.catalog.says('subscribers', callee.name)) return false;
  if (only.kind !== 'function' || only.fn.parameters.length > 0) return false;
  const isNamespace = callee.receiver?.kind === 'global' || callee.receiver?.kind === 'object';
  if (isObject(callee.receiver) && !isNamespace) return false;
  return releaseByType(program, callee)?.methods !== undefined || /dispos/i.test(program.quote(callee.site.callee));
}

/** A result that its type or tags say must be released. */
export function typedHandleOf(program: Program, callee: Callee): Acquisition | undefined {
  const release = releaseByType(program, callee);
  if (!release) return undefined;
  const { site, receiver, args } = callee;
  const position = wrapsCleanup(program, callee)
    ? -1
    : args.findIndex(
        (it) =>
          it.kind === 'function' ||
          it.kind === 'bound' ||
          (args.length === 1 && program.catalog.says('subscribers', callee.name)),
      );
  const subscribes = position >= 0 && !site.isNew;
  const isTagged = callee.tags.some((tag) => tag.name === 'returnsOwned');
  const hasSource =
    isObject(receiver) && !site.isNew && (subscribes || !(isTagged || program.catalog.says('factories', callee.name)));
  return acquisition({
    family: release.call && !isTagged ? 'subscription' : 'resource',
    kind: subscribes ? 'subscription' : 'disposable',
    label: callee.name,
    handle: valueOf(program, site),
    release,
    source: hasSource ? receiver : undefined,
    sourceAt: hasSource ? receiverAt(site) : undefined,
    callback: subscribes ? args[position] : undefined,
    callbackAt: subscribes ? site.args[position] : undefined,
    byType: !isTagged,
    mayBeKept: !isTagged && !hasSource && isLibraryPart(program, callee),
  });
}

/** A counted lease that an object takes, while it is built, on something that it is given. */
export function leaseOf(
  program: Program,
  call: CallEffect,
  { name, receiver, args, site }: Callee,
): Acquisition | undefined {
  if (call.fn.form !== 'constructor' || args.length > 0 || !call.discarded || !receiver || receiver.kind === 'self')
    return undefined;
  const methods = program.catalog.leases.flatMap((lease) => (lease.begin?.includes(name) ? lease.end : []));
  if (methods.length === 0) return undefined;
  return acquisition({
    family: 'resource',
    kind: 'lease',
    handle: receiver,
    release: { methods },
    source: receiver,
    sourceAt: receiverAt(site),
  });
}

/** An instance of a workspace class. Whether it needs releasing is decided later, from the class's own resources. */
export function instanceOf(program: Program, callee: Callee): Acquisition {
  const handle = valueOf(program, callee.site);
  return acquisition({
    family: 'resource',
    kind: 'disposable',
    label: callee.name,
    handle,
    class: callee.class,
    args: callee.args,
  });
}

/** A callee's acquisition, as its caller knows it. */
export function acquisitionThrough(program: Program, inner: Acquisition, frame: Frame): Acquisition {
  const seen = (value: Value | undefined): Value | undefined => value && substitute(program, value, frame);
  const writtenAs = (value: Value | undefined): Span | undefined => {
    if (value && value.key === frame.self?.key) return receiverAt(frame.site);
    return frame.site.args[frame.args.findIndex((argument) => argument.key === value?.key)];
  };
  const [source, callback, event] = [seen(inner.source), seen(inner.callback), seen(inner.event)];
  const options = seen(inner.options);
  const isOwnEvent = event?.key === inner.event?.key;
  return {
    ...inner,
    label: isOwnEvent ? inner.label : labelOf(program, event, writtenAs(event)),
    handle: seen(inner.handle),
    source,
    sourceAt: writtenAs(source) ?? (source?.key === inner.source?.key ? inner.sourceAt : receiverAt(frame.site)),
    callback,
    callbackAt: writtenAs(callback),
    event,
    options,
    once: inner.once || (inner.listener !== undefined && saysOnce(program, options)),
    thisArg: seen(inner.thisArg),
    args: inner.args.map((argument) => substitute(program, argument, frame)),
  };
}
