import type { ClassFacts, FunctionFacts } from '../facts/facts.ts';
import type { CallExpr } from '../facts/syntax.ts';
import { isDirect, type AcquireEffect } from '../flow/effects/effects.ts';
import { calleeOf, componentOf, lifecycleOf } from '../flow/queries.ts';
import { streamOf } from '../flow/trails/streams.ts';
import { isCertainEvent, isEndEvent, triggersOf, type Trigger } from '../flow/trails/triggers.ts';
import { Unit, enclosingClass, relativesOf, unitOf } from '../flow/trails/unit.ts';
import { callsOf } from '../flow/values/callers.ts';
import { lifecycleOfScript } from '../flow/values/lifecycles.ts';
import { classOfMethod } from '../flow/values/members.ts';
import { nameOfFunction } from '../flow/values/names.ts';
import { isAmong } from '../program/catalog.ts';
import { Program } from '../program/program.ts';
import { edgeOfMoment, edgesOfCall } from './calls.ts';
import { onceFor, onEach, placeOfCounted, type Counted, type Edge } from './count.ts';
import { importsOf, stemOf } from './importers.ts';
import { mentionsIn } from './mentions.ts';
import { edgesOfFile, edgesOfMentions, edgesOfVariable } from './uses.ts';

/** Whether a registration's callback runs once at most. */
export function firesOnce(unit: Unit, effect: AcquireEffect): boolean {
  const { once, label, sourceType, model, source } = effect.acquisition;
  if (once || unit.program.catalog.says('singleEvents', `${sourceType}.${label}`)) return true;
  return (
    isEndEvent(unit, effect) ||
    isCertainEvent(unit, effect) ||
    (model?.stream === true && source !== undefined && streamOf(unit, source).completes)
  );
}

function edgeOfCallback(unit: Unit, effect: AcquireEffect): Edge {
  const { label, kind, family, model } = effect.acquisition;
  if (firesOnce(unit, effect)) return edgeOfMoment(unit.program, effect);
  if (family === 'timer') return onEach(model?.startedByCall ? `call of a ${kind}` : `tick of the ${kind}`, effect.at);
  const { catalog } = unit.program;
  // A message that leads to a set-up function is usually the one that starts the program.
  const isStartUp =
    family === 'listener' && !catalog.says('inputEvents', label) && !catalog.says('recurringEvents', label);
  const otherwise = isStartUp ? ({ beyond: 'set up', edge: onceFor(effect.fn, effect.at, false) } as const) : undefined;
  return onEach(
    family === 'listener' && label !== undefined ? `\`${label}\` event` : `callback of the ${kind}`,
    effect.at,
    otherwise,
  );
}

function onEachRun(program: Program, fn: FunctionFacts): Edge {
  const name = fn.name ?? fn.wrappedAs;
  return onEach(name === undefined ? 'run of an event handler' : `run of \`${nameOfFunction(program, fn)}\``, fn.at);
}

/** More calls by one name than this are of different methods. */
const MAX_CALLS_BY_NAME = 3;

/** A literal names no interface, so its method is taken to be what the project's bodiless ones of that name stand for. */
function callsByInterface(program: Program, fn: FunctionFacts): CallExpr[] {
  const sites = program.callsNamed(fn.name ?? '').filter((site) => {
    const { frames, declaration } = calleeOf(program, site);
    return frames.length === 0 && declaration?.from === 'workspace' && site.callee.kind === 'member';
  });
  return sites.length <= MAX_CALLS_BY_NAME ? sites : [];
}

function edgesOfMethod(program: Program, fn: FunctionFacts, of: ClassFacts): Edge[] {
  const lifecycle = lifecycleOf(program, of);
  const isHook = lifecycle?.phases?.some(({ begin, end }) => isAmong(fn.name, begin) || isAmong(fn.name, end));
  const isUpdate = isAmong(fn.name, lifecycle?.updates) || isAmong(fn.class?.within?.property, lifecycle?.updates);
  const isHandler = program.factsOf(fn.at.file)?.component?.template.has(fn.name ?? '');
  if (isUpdate || isHandler || fn.form === 'setter' || fn.form === 'getter') return [onEachRun(program, fn)];
  const known = callsOf(program, fn);
  const sites = known.length === 0 && of.form === 'literal' && !lifecycle ? callsByInterface(program, fn) : known;
  const calls = sites.flatMap((site) => edgesOfCall(program, site));
  return isHook ? [onceFor(of, { ...fn.at, end: fn.at.start }), ...calls] : calls;
}

function edgesOfTrigger(unit: Unit, fn: FunctionFacts, trigger: Trigger): Edge[] {
  const { program } = unit;
  switch (trigger.kind) {
    case 'entry':
      return trigger.class ? edgesOfMethod(program, fn, trigger.class) : [];
    case 'call':
      return isDirect(trigger.effect) && trigger.effect.site
        ? edgesOfCall(program, trigger.effect.site)
        : [edgeOfMoment(program, trigger.effect)];
    case 'callback':
      return [edgeOfCallback(unit, trigger.effect)];
    case 'later':
      return [
        isDirect(trigger.effect) ? edgeOfMoment(program, trigger.effect) : { kind: 'lost', at: trigger.effect.at },
      ];
    case 'scope': {
      const { scope, effect } = trigger;
      if (scope.ownsParameters && !scope.attribute) return [onEach(scope.id, effect.at)];
      return [scope.repeats ? onEach('update', effect.at) : onceFor(effect.fn, effect.at)];
    }
    case 'render':
      return [{ ...onEachRun(program, fn), at: trigger.effect.at }];
    case 'end':
    case 'handed':
      return [onceFor(trigger.effect.fn, trigger.effect.at)];
    case 'returned':
      // What a function returns to its own method's callers is counted with the method.
      return fn.class && callsOf(program, fn).length > 0 ? [] : [{ kind: 'lost', at: fn.at }];
    default:
      return [{ kind: 'lost', at: trigger.effect.at }];
  }
}

/** A method that is only ever called needs no unit, which takes the summary of all that its class calls. */
function edgesOfPlainMethod(program: Program, fn: FunctionFacts): Edge[] | undefined {
  const { class: of, name } = fn;
  if (fn.form !== 'method' || fn.isStatic || of?.form !== 'class' || name === undefined) return undefined;
  const relatives = relativesOf(program, of);
  if (relatives.some(({ at }) => program.factsOf(at.file)?.uncalledMembers.has(name))) return undefined;
  const own = program.callsNamed(name).filter(({ callee, scope }) => {
    const caller = callee.kind === 'member' && callee.object.kind === 'this' ? enclosingClass(scope) : undefined;
    return caller !== undefined && relatives.includes(caller);
  });
  return [...own.flatMap((site) => edgesOfCall(program, site)), ...edgesOfMethod(program, fn, of)];
}

function edgesOfTriggers(program: Program, fn: FunctionFacts): Edge[] {
  const unit = unitOf(program, fn);
  return triggersOf(unit, fn).flatMap((trigger) => edgesOfTrigger(unit, fn, trigger));
}

export function edgesIntoFunction(program: Program, fn: FunctionFacts): Edge[] {
  const facts = program.factsOf(fn.at.file);
  const start = { ...fn.at, end: fn.at.start };
  if (!facts || fn.form === 'module' || fn.tags.some((tag) => tag.name === 'permanent'))
    return [onceFor(undefined, start)];
  if (facts.component?.instance === fn) return [onceFor(facts, start)];
  if (fn.class?.initialiser === fn) return [onceFor(fn.class, start)];
  if (lifecycleOfScript(program, fn)?.permanent) return [onceFor(undefined, fn.at)];
  const isInTemplate = fn.parent === facts.component?.instance && facts.component?.template.has(fn.name ?? '');
  if (isInTemplate) return [onEachRun(program, fn)];
  if (fn.class || fn.parent?.form !== 'module') return edgesOfPlainMethod(program, fn) ?? edgesOfTriggers(program, fn);
  // A function at the top of a module is followed by its name, which reaches other files, and by its value.
  const isComponent =
    /^[A-Z]/.test(fn.name ?? fn.wrappedAs ?? '') || (fn.name === 'default' && componentOf(program, fn) !== undefined);
  const subject = { program, isComponent, aliases: 0 };
  const byName = [
    ...edgesOfMentions(subject, mentionsIn(program, facts, fn)),
    ...importsOf(program, fn).flatMap((imported) => edgesOfVariable(subject, imported)),
    ...(fn.variable?.exported && !isComponent ? edgesOfFile({ ...subject, aliases: Infinity }, facts) : []),
    ...callsOf(program, fn).flatMap((site) => (site.callee.kind === 'member' ? edgesOfCall(program, site) : [])),
  ];
  const isLostHere = ({ kind, at }: Edge): boolean => kind === 'lost' && at.file === facts.file;
  return isComponent || !byName.some(isLostHere)
    ? byName
    : [...byName.filter((it) => !isLostHere(it)), ...edgesOfTriggers(program, fn)];
}

/**
 * Nothing in the product is seen to use it. A set-up function and a root component are taken to be made once. Anything
 * else that a library exports is made any number of times, and in an application the trail is lost.
 */
export function edgeOfUnused(program: Program, it: Counted): Edge {
  const { catalog } = program;
  const at = placeOfCounted(it);
  const isApplication = program.factsOf(at.file)?.isApplication === true;
  const fn = 'entity' in it && it.entity === 'function' ? it : undefined;
  const name = 'entity' in it ? (it.name ?? fn?.wrappedAs) : undefined;
  const isRoot = catalog.says('roots', name === undefined || name === 'default' ? stemOf(at.file) : name);
  const isPlainClass = 'entity' in it && it.entity === 'class' && !lifecycleOf(program, it);
  if (isRoot && (isApplication || !isPlainClass)) return onceFor(undefined, at, false);
  const of = fn && !fn.isStatic ? classOfMethod(program, fn) : undefined;
  if (fn && catalog.says('initialisers', fn.name) && (of ?? fn.parent?.form === 'module'))
    return onceFor(of, at, of !== undefined || !isApplication);
  const isOption = of?.form === 'literal' && of.passedTo !== undefined && !lifecycleOf(program, of);
  return { kind: isApplication || isOption ? 'lost' : 'exported', at };
}
