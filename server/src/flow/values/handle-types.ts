import type { TypeFacts } from '../../facts/facts.ts';
import type { Release } from '../../models/model.ts';
import type { Program } from '../../program/program.ts';
import type { Callee } from './callees.ts';
import type { Value } from './values.ts';

/** Beyond its teardown, a mere handle has a flag or two. */
const MAX_OTHER_MEMBERS = 2;

export function teardownsOfType(program: Program, type: TypeFacts | undefined): string[] {
  if (!type) return [];
  return [...type.members].filter(
    (name) => (program.catalog.says('teardowns', name) && !type.accessors.has(name)) || type.teardowns.includes(name),
  );
}

/** A type that is good for nothing but being released, so that whoever gets one is meant to. */
function isMereHandle(program: Program, type: TypeFacts): boolean {
  const teardowns = teardownsOfType(program, type).length;
  return teardowns > 0 && type.members.size - teardowns <= MAX_OTHER_MEMBERS;
}

function isClosable({ catalog }: Program, type: TypeFacts): boolean {
  return catalog.words('closables').some((word) => type.name.endsWith(word));
}

function isCallback(value: Value): boolean {
  return (
    value.kind === 'function' || value.kind === 'bound' || (value.kind === 'member' && value.object.kind === 'self')
  );
}

/** How the result of a call is released, where its tags or its type say that the caller owns it. */
export function releaseByType(program: Program, callee: Callee): Release | undefined {
  const { catalog } = program;
  const { declaration, tags, site, name } = callee;
  if (tags.some((tag) => tag.name === 'returnsBorrowed')) return undefined;
  const type = site.isNew ? declaration?.instance : declaration?.returns;
  const methods = teardownsOfType(program, type);
  const stops = [...(type?.members ?? [])].filter((member) => catalog.says('stops', member));
  if (tags.some((tag) => tag.name === 'returnsOwned')) {
    const known = [...methods, ...stops];
    return { methods: known.length > 0 ? known : catalog.words('teardowns'), call: known.length === 0 };
  }
  if (!type)
    return site.isNew && !declaration && catalog.says('disposables', name)
      ? { methods: ['dispose', 'clear'] }
      : undefined;
  if (type.isThunk) {
    // A library that takes a callback and gives back `() => void` has either wrapped it or kept it.
    const isKept =
      declaration?.from !== 'workspace' &&
      !isModelled(program, callee) &&
      !catalog.says('wrappers', name) &&
      !catalog.says('factories', name);
    const subscribes = (catalog.says('subscribers', name) || isKept) && callee.args.some(isCallback);
    return subscribes ? { call: true } : undefined;
  }
  if (methods.length === 0 && !(stops.length > 0 && isClosable(program, type))) return undefined;
  const isNew = site.isNew || (callee.frames.length === 0 && catalog.says('factories', name));
  const isFresh = isNew || (isMereHandle(program, type) && (callee.args.length > 0 || !catalog.says('getters', name)));
  return isFresh ? { methods: [...methods, ...stops] } : undefined;
}

/** What a library's object makes, such as a view of a container, it usually owns too. A cursor or a lease it does not. */
export function isLibraryPart(program: Program, { declaration, site }: Callee): boolean {
  const type = declaration?.returns;
  if (site.isNew || !type || declaration.from === 'workspace' || isMereHandle(program, type)) return false;
  return declaration.isMethod && !isClosable(program, type);
}

export function givesHandle(program: Program, callee: Callee): boolean {
  return releaseByType(program, callee) !== undefined;
}

/** Nothing need be guessed of a function that has a model, even where that does not apply to this call. */
export function isModelled({ catalog }: Program, { identity }: Callee): boolean {
  return catalog.handles.matching(identity).some(({ api }) => api.from !== undefined);
}
