import type { ClassFacts, Variable } from '../../facts/facts.ts';
import type { CallExpr } from '../../facts/syntax.ts';
import { atomsOf } from '../../flow/effects/conditions.ts';
import { calleeOf, lifecycleOf, originsOf, returnedBy, teardownsOf } from '../../flow/queries.ts';
import { follow } from '../../flow/trails/trail.ts';
import { scopeRunning, triggersOf } from '../../flow/trails/triggers.ts';
import { enclosingClass, unitOf, type Unit } from '../../flow/trails/unit.ts';
import { identityOf } from '../../flow/values/callees.ts';
import { constructionsOf } from '../../flow/values/callers.ts';
import { valueOf } from '../../flow/values/evaluate.ts';
import { classOfMethod, findMember } from '../../flow/values/members.ts';
import {
  fieldOf,
  homeOf,
  isCreated,
  isPlace,
  optionsOf,
  prefixesOf,
  rootOf,
  type Value,
} from '../../flow/values/values.ts';
import { isAmong } from '../../program/catalog.ts';
import type { Program } from '../../program/program.ts';
import { lifetimeOf } from '../queries.ts';
import type { SourceLifetime } from '../resource.ts';
import { custodyOf } from './custody.ts';
import { runsAtEnd } from './ends.ts';

const LONGEST_FIRST: readonly SourceLifetime[] = ['program', 'borrowed', 'unknown', 'owned'];

function longest(lifetimes: readonly SourceLifetime[]): SourceLifetime {
  return LONGEST_FIRST.find((lifetime) => lifetimes.includes(lifetime)) ?? 'unknown';
}

/** Whether the unit itself ends this object when it ends, whoever made it. */
function isEndedHere(unit: Unit, value: Value): boolean {
  const { catalog } = unit.program;
  const trail = follow(unit, value);
  const isEnd = (name: string): boolean =>
    catalog.says('teardowns', name) ||
    ((catalog.says('stops', name) || catalog.says('releases', name)) && !catalog.removers.has(name));
  if (
    trail.calls.some(
      (call) => trail.holds(call.receiver) && isEnd(call.name) && call.args.length <= 1 && runsAtEnd(unit, call.fn),
    )
  )
    return true;
  const { handOvers } = custodyOf(unit, trail, { methods: catalog.words('teardowns') }, undefined);
  return handOvers.some(({ holder }) => holder !== undefined && rootOf(holder).kind === 'self');
}

/** `if (!this.part) this.part = new Part(…)`, where only the maker's end empties the field again. */
function isMadeOnFirstUse(program: Program, site: CallExpr): boolean {
  const unit = unitOf(program, site.scope);
  return follow(unit, valueOf(program, site)).stores.some(({ place, when, fn }) => {
    const isTested =
      fn === site.scope && fieldOf(place) !== undefined && atomsOf(when).some(({ key }) => key === place.key);
    return (
      isTested &&
      unit.flowsInto
        .get(place.key)
        ?.every(
          ({ store }) => store && (store.fn === fn || store.assignment?.declares === true || runsAtEnd(unit, store.fn)),
        )
    );
  });
}

/** Every maker of the class passes itself or something of its own, and keeps the result for all its life. */
function isGivenByLifelongOwner(unit: Unit, of: ClassFacts, position: number): boolean {
  const { program } = unit;
  // What `start` adds to a source, `stop` must take off, however long both live.
  const sites = teardownsOf(program, of).pairs.length > 0 ? [] : constructionsOf(program, of);
  return (
    sites.length > 0 &&
    sites.every((site) => {
      const maker = enclosingClass(site.scope);
      const argument = calleeOf(program, site).args[position];
      if (argument?.kind === 'made' && argument.site === site.args[position]) return true;
      if (!maker || maker === of || !argument || (maker.initialiser !== site.scope && !isMadeOnFirstUse(program, site)))
        return false;
      return lifetimeOf(unitOf(program, site.scope), argument) === 'owned';
    })
  );
}

function lifetimeOfParameter(unit: Unit, { scope: fn, parameter = 0, typeName }: Variable): SourceLifetime {
  const { program } = unit;
  const of = classOfMethod(program, fn);
  const annotation = fn.variable?.typeName;
  const lifecycle = of
    ? lifecycleOf(program, of)
    : program.catalog.lifecycles.find((it) => annotation !== undefined && it.annotated === annotation);
  if (isAmong(typeName, lifecycle?.parts) || (lifecycle?.ownsFirstParameter && parameter === 0)) return 'owned';
  if (scopeRunning(unit, fn)?.ownsParameters) return 'owned';
  if (of?.initialiser === fn && isGivenByLifelongOwner(unit, of, parameter)) return 'owned';
  // What an event or a promise delivers may be anything, often something made for the occasion.
  const isCallback = triggersOf(unit, fn).some(
    (it) =>
      it.kind === 'callback' ||
      it.kind === 'later' ||
      (it.kind === 'escape' && fn.name === undefined && fn.parent?.form !== 'module'),
  );
  return isCallback ? 'unknown' : 'borrowed';
}

function lifetimeOfField(unit: Unit, of: ClassFacts, name: string): SourceLifetime {
  const lifecycle = lifecycleOf(unit.program, unit.owner && of.form === 'class' ? unit.owner : of);
  const decorators = findMember(unit.program, of, name)?.decorators ?? [];
  const names = [name, ...decorators.map((it) => identityOf(unit.program, it.kind === 'call' ? it.callee : it).name)];
  if (names.some((it) => isAmong(it, lifecycle?.parts))) return 'owned';
  return names.some((it) => isAmong(it, lifecycle?.given)) ? 'borrowed' : 'unknown';
}

/** A project's own wrapper of a call such as `useContext`. */
function returnsGiven(program: Program, site: CallExpr, depth = 2): boolean {
  const {
    model,
    frames: [frame],
  } = calleeOf(program, site);
  if (model?.returns === 'given') return true;
  const returned =
    frame && depth > 0 ? optionsOf(returnedBy(program, frame.fn)).map((it) => prefixesOf(it).at(-1)) : [];
  return returned.some((it) => it?.kind === 'result' && returnsGiven(program, it.site, depth - 1));
}

function lifetimeOfResult(unit: Unit, result: Value & { kind: 'result' }): SourceLifetime {
  const { program } = unit;
  const { model, name } = calleeOf(program, result.site);
  if (model?.returns === 'given') {
    const [token] = result.args;
    const parts = unit.owner && lifecycleOf(program, unit.owner)?.parts;
    return token && 'name' in token && isAmong(token.name, parts) ? 'owned' : 'borrowed';
  }
  if (model?.returns === 'kept') return 'program';
  if (model?.returns === 'wrapper') {
    const [wrapped] = result.args;
    if (wrapped?.kind !== 'constant') return wrapped ? lifetimeOf(unit, wrapped) : 'unknown';
    return program.catalog.says('sharedSelectors', String(wrapped.value)) ? 'program' : 'unknown';
  }
  if (returnsGiven(program, result.site)) return 'borrowed';
  if (model?.returns === 'pending' || program.catalog.says('ancestors', name)) return 'borrowed';
  if (!isPlace(result.callee) || result.callee.object.kind === 'self' || program.catalog.says('factories', name))
    return 'unknown';
  const whole = lifetimeOf(unit, result.callee.object);
  const isPart = model?.returns === 'part' || result.args.length === 0 || program.catalog.says('getters', name);
  return isPart ? whole : 'unknown';
}

function isGivenToOthers(unit: Unit, member: Value & { kind: 'member' }): boolean {
  const root = rootOf(member);
  return root.kind === 'self' && isAmong(member.name, lifecycleOf(unit.program, root.class)?.given);
}

function isComponentsOwn({ program }: Unit, origin: Value): boolean {
  const name = origin.kind === 'member' ? origin.name : undefined;
  const root = rootOf(origin);
  const isProp = root.kind === 'self' ? origin.depth === 2 : root.kind === 'variable' && root.variable.parameter === 0;
  return isProp && program.catalog.says('ownMembers', name);
}

function lifetimeOfOrigin(unit: Unit, origin: Value): SourceLifetime {
  if (isComponentsOwn(unit, origin)) return 'owned';
  switch (origin.kind) {
    case 'self':
      return 'owned';
    case 'global':
    case 'import':
    case 'class':
      return 'program';
    case 'variable':
      if (origin.variable.scope.form === 'module') return 'program';
      if (origin.variable.exported) return 'borrowed';
      return origin.variable.parameter === undefined ? 'unknown' : lifetimeOfParameter(unit, origin.variable);
    case 'member':
    case 'element': {
      const { object } = origin;
      if (origin.kind === 'member' && object.kind === 'self') return lifetimeOfField(unit, object.class, origin.name);
      const isShared = origin.kind === 'member' && unit.program.catalog.says('sharedMembers', origin.name);
      if (origin.kind === 'member' && unit.program.catalog.says('ancestors', origin.name)) return 'borrowed';
      const outward = unit.owner && lifecycleOf(unit.program, unit.owner)?.outward;
      if (origin.kind === 'member' && isAmong(origin.name, outward) && lifetimeOf(unit, object) === 'owned')
        return 'borrowed';
      // What a part was configured with comes from outside, as the owner's own options do.
      if (origin.kind === 'member' && isGivenToOthers(unit, origin)) return 'borrowed';
      return isShared ? 'program' : lifetimeOf(unit, object);
    }
    case 'result':
      return lifetimeOfResult(unit, origin);
    default:
      if (!isCreated(origin)) return 'unknown';
      return homeOf(origin)?.form === 'module' ? 'program' : 'owned';
  }
}

export function computeLifetime(unit: Unit, value: Value): SourceLifetime {
  const origins = originsOf(unit, value).filter((origin) => origin.kind !== 'constant');
  const isFilled = (origin: Value): boolean =>
    unit.flowsInto.get(origin.key)?.some((flow) => flow.value.kind !== 'constant') ?? false;
  const isModules = (origin: Value): boolean => origin.kind === 'variable' && origin.variable.scope.form === 'module';
  const isOpenParameter = (origin: Value): boolean =>
    origin.kind === 'variable' &&
    origin.variable.parameter !== undefined &&
    origin.variable.scope.class?.initialiser === origin.variable.scope;
  const leaves = origins.filter((origin) => {
    if (isModules(origin) || isOpenParameter(origin)) return true;
    // A part of something that is itself filled from elsewhere is judged where it comes from.
    const whole = prefixesOf(origin).find(
      (prefix) => isFilled(prefix) && !isModules(prefix) && !isOpenParameter(prefix),
    );
    return whole === undefined;
  });
  const lifetime = longest(leaves.map((leaf) => lifetimeOfOrigin(unit, leaf)));
  const wholes = origins
    .flatMap(prefixesOf)
    .filter((it) => fieldOf(it) !== undefined || it.kind === 'variable' || it.kind === 'result');
  if (lifetime !== 'owned' && lifetime !== 'program' && wholes.some((whole) => isEndedHere(unit, whole)))
    return 'owned';
  return lifetime;
}
