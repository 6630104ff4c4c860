import type { FunctionFacts } from '../../facts/facts.ts';
import type { Program } from '../../program/program.ts';
import { atom, or, sizeOf } from '../effects/conditions.ts';
import { momentOf, type AcquireEffect, type CallEffect, type Effect } from '../effects/effects.ts';
import { effectsOf } from '../queries.ts';
import { isWithin, optionsOf, parameterOf, rootOf, scopeOf, type Value } from '../values/values.ts';
import type { FunctionResult } from './results.ts';
import type { Summary } from './summaries.ts';

/** Teardowns of large classes release a few dozen things. The cap keeps the cost of each call constant. */
const MAX_EFFECTS = 96;
const MAX_CONDITION_SIZE = 12;

/** What a notifier, or some stored listener, is called with has no bearing on who is released. */
function argumentsMatter({ catalog }: Program, { name, callee }: CallEffect): boolean {
  return catalog.mayRelease(name) || (callee.kind !== 'element' && !catalog.says('triggers', name));
}

function keyOf(program: Program, effect: Effect): string {
  switch (effect.kind) {
    case 'call':
      return `${effect.callee.key}(${argumentsMatter(program, effect) || rootOf(effect.callee).kind === 'variable' ? effect.args.map((argument) => argument.key).join() : effect.args.length})`;
    case 'store':
      return `${effect.place.key}=${effect.value.key}`;
    case 'drop':
      return `${effect.how} ${effect.collection.key}`;
    case 'acquire':
      return `${effect.origin.start} ${effect.acquisition.source?.key} ${effect.acquisition.event?.key} ${effect.acquisition.callback?.key}`;
    default:
      return `${effect.kind} ${effect.value?.key}`;
  }
}

/** Decides which effects of one function its callers can observe. */
class Exporter {
  /** Local objects, variables and closures that have a parameter in them. */
  private readonly carriers = new Set<string>();
  private filed: ReadonlySet<string> | undefined;

  constructor(
    private readonly program: Program,
    private readonly fn: FunctionFacts,
    private readonly effects: readonly Effect[],
  ) {}

  isVisible(value: Value): boolean {
    return optionsOf(value).some((option) => {
      const root = rootOf(option);
      if (root.kind === 'unknown' || root.kind === 'constant') return false;
      return parameterOf(root, this.fn) !== undefined || !isWithin(scopeOf(root), this.fn);
    });
  }

  isFromParameter(value: Value | undefined): boolean {
    return value !== undefined && optionsOf(value).some((option) => parameterOf(rootOf(option), this.fn) !== undefined);
  }

  /** It is an argument, or holds one. */
  carries(value: Value): boolean {
    return optionsOf(value).some((option) => {
      const whole = option.kind === 'element' ? option.object : option;
      return parameterOf(whole, this.fn) !== undefined || this.carriers.has(rootOf(whole).key);
    });
  }

  /** A property of a literal that is put in a collection which outlives the call. */
  private isFiled(place: Value): boolean {
    const literal = place.kind === 'member' && place.object.kind === 'object' ? place.object : undefined;
    return (
      literal !== undefined &&
      (this.filed ??= new Set(
        this.effects.flatMap((it) =>
          it.kind === 'store' && it.value.kind === 'object' && it.place.kind === 'element' && this.isVisible(it.place)
            ? [it.value.key]
            : [],
        ),
      )).has(literal.key)
    );
  }

  private exportsCall({ callee, name, receiver, args, frames, discarded }: CallEffect): boolean {
    const { catalog } = this.program;
    // A notifier is fired with one value at most.
    if (catalog.mayRelease(name) || (catalog.says('triggers', name) && args.length < 2)) {
      return (receiver !== undefined && this.isVisible(receiver)) || args.some((it) => this.isVisible(it));
    }
    if (!this.isVisible(callee) || rootOf(callee).kind === 'global' || rootOf(callee).kind === 'import') return false;
    if (receiver && receiver.kind !== 'self' && optionsOf(callee).every(({ kind }) => kind === 'member'))
      return args.length === 0 && discarded;
    return frames.length === 0 && callee.kind !== 'result' && !(receiver && catalog.says('triggers', name));
  }

  /** Returns whether it is exported, and whether it is about a parameter. */
  classify(effect: Effect): 'no' | 'yes' | 'parameter' {
    switch (effect.kind) {
      case 'call':
        if (!this.exportsCall(effect)) return 'no';
        return this.isFromParameter(effect.callee) ||
          (argumentsMatter(this.program, effect) && effect.args.some((it) => this.isFromParameter(it)))
          ? 'parameter'
          : 'yes';
      case 'store': {
        const { place, value } = effect;
        const isOption =
          value.kind === 'member' &&
          parameterOf(value.object, this.fn) !== undefined &&
          (this.isVisible(place) || this.isFiled(place));
        if (!isOption && !this.carries(value))
          return value.kind === 'constant' && this.isVisible(place) && place.depth <= 2 ? 'yes' : 'no';
        if (!this.isVisible(place)) this.carriers.add(rootOf(place).key);
        return place.kind === 'variable' && !place.variable.reassigned && !this.isVisible(place) ? 'no' : 'parameter';
      }
      case 'drop':
        return this.isVisible(effect.collection) ? 'yes' : 'no';
      case 'acquire':
      case 'exit':
      case 'mention':
        return 'no';
      default:
        return this.carries(effect.value) || (effect.kind === 'own' && this.isFromParameter(effect.value))
          ? 'parameter'
          : 'no';
    }
  }

  /** What closures that outlive the call do to its parameters: a closure that releases one has taken it over. */
  laterEffects(moment: Effect, closure: FunctionFacts): Effect[] {
    const { fn, program } = this;
    if (![...closure.captures].some((it) => it.scope === fn && (it.parameter !== undefined || this.carriers.size > 0)))
      return [];
    const now = { ...momentOf(moment), when: true };
    const own = effectsOf(program, closure).flatMap((effect): Effect[] => {
      const later = { ...now, origin: effect.origin };
      if (effect.kind === 'call' && effect.frames.length === 0) {
        if (this.carries(effect.callee))
          return [{ kind: 'defer', ...later, value: effect.callee, until: 'later', argument: undefined }];
        const value = program.catalog.frees(effect) ? effect.args[0] : effect.receiver;
        const releases =
          value &&
          this.carries(value) &&
          program.catalog.mayRelease(effect.name) &&
          !program.catalog.removers.has(effect.name);
        return releases ? [{ kind: 'own', ...later, value, to: fn.at, holder: undefined }] : [];
      }
      if (effect.kind === 'acquire') {
        const { callback: value } = effect.acquisition;
        return value && this.carries(value)
          ? [{ kind: 'defer', ...later, value, until: 'later', argument: undefined }]
          : [];
      }
      return effect.kind !== 'call' && this.classify(effect) === 'parameter' ? [{ ...effect, ...later }] : [];
    });
    return [...own, ...closure.children.flatMap((child) => this.laterEffects(moment, child))];
  }
}

function removesAnything(
  program: Program,
  fn: FunctionFacts,
  effects: readonly Effect[],
  removers: readonly string[],
): boolean {
  if (effects.some((effect) => effect.kind === 'call' && removers.includes(effect.name))) return true;
  return fn.children.some((child) => removesAnything(program, child, effectsOf(program, child), removers));
}

/**
 * Whether a registration belongs to the function's callers: it is made with what they pass, and the function keeps
 * nothing with which to end it.
 */
export function isLifted(program: Program, effect: AcquireEffect, effects: readonly Effect[]): boolean {
  const { fn, acquisition } = effect;
  const { listener, source, callback, options } = acquisition;
  if (!listener || fn.form === 'constructor' || fn.form === 'setter' || fn.class?.initialiser === fn) return false;
  if (
    fn.name === undefined ||
    (fn.class && fn.class.form !== 'class') ||
    (options?.kind === 'object' && options.site.properties.some(({ name }) => name === 'signal'))
  )
    return false;
  // The same registration in each round of a loop is the function's own fault.
  if (effect.loop && source && parameterOf(source, fn) !== undefined && callback?.kind === 'function') return false;
  const exporter = new Exporter(program, fn, effects);
  const isCallers = callback !== undefined && parameterOf(callback, fn) !== undefined;
  if (!isCallers && (fn.class || fn.parent?.form !== 'module' || !exporter.isFromParameter(source))) return false;
  program.spend(effects.length);
  const isKept = effects.some(
    (it) => it.kind === 'store' && it.value.key === callback?.key && it.place.kind !== 'variable',
  );
  const endsItself =
    fn.returns.some((it) => it.kind === 'function' || it.kind === 'object') ||
    effects.some((it) => it.kind === 'defer' && it.until !== 'later');
  return !isKept && !endsItself && !removesAnything(program, fn, effects, listener.remove);
}

export function exportedEffects(
  program: Program,
  fn: FunctionFacts,
  effects: readonly Effect[],
  result: FunctionResult,
): Pick<Summary, 'effects' | 'aboutParameters'> {
  const exporter = new Exporter(program, fn, effects);
  const exported = new Map<string, { effect: Effect; isAboutParameter: boolean }>();
  const add = (effect: Effect, isAboutParameter: boolean): void => {
    const key = keyOf(program, effect);
    const earlier = exported.get(key)?.effect;
    if (!earlier && exported.size >= MAX_EFFECTS * (isAboutParameter ? 2 : 1)) return;
    const merged = earlier ? or(earlier.when, effect.when) : effect.when;
    const when = sizeOf(merged) > MAX_CONDITION_SIZE ? atom('opaque', effect.origin) : merged;
    exported.set(key, { effect: when === effect.when ? effect : { ...(earlier ?? effect), when }, isAboutParameter });
  };
  for (const effect of effects) {
    if (effect.kind === 'acquire') {
      const { callback: value } = effect.acquisition;
      if (isLifted(program, effect, effects)) add(effect, true);
      else if (value && exporter.carries(value) && !result.yields) {
        add({ kind: 'defer', ...momentOf(effect), value, until: 'later', argument: undefined }, true);
      }
      continue;
    }
    // Code that copies an argument's properties by key may keep any of them.
    const copied =
      effect.kind === 'store' &&
      effect.key &&
      effect.value.kind === 'element' &&
      effect.place.kind === 'element' &&
      effect.place.object.kind === 'self'
        ? effect.value.object
        : undefined;
    if (copied) add({ kind: 'escape', ...momentOf(effect), value: copied, to: fn.at, holder: undefined }, true);
    const answer = exporter.classify(effect);
    if (answer !== 'no') add(effect, answer === 'parameter');
  }
  const last = effects.at(-1);
  if (last && fn.parameters.length > 0) {
    const calledNow = new Set(effects.flatMap((it) => (it.kind === 'call' ? it.frames.map((frame) => frame.fn) : [])));
    const closures = fn.children.filter((child) => !calledNow.has(child));
    for (const effect of closures.flatMap((child) => exporter.laterEffects(last, child))) add(effect, true);
  }
  const all = [...exported.values()];
  return {
    effects: all.map(({ effect }) => effect),
    aboutParameters: all.filter((it) => it.isAboutParameter).map(({ effect }) => effect),
  };
}
