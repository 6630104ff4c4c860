import type { TypeName } from '../facts/facts.ts';
import type {
  Api,
  CallModel,
  HandleModel,
  LifecycleModel,
  ListenerModel,
  MakerModel,
  Model,
  Names,
  Phase,
  ScopeModel,
  StreamModel,
  Vocabulary,
} from '../models/model.ts';
import { append } from './lists.ts';

/** What is known of where a callee comes from. */
export interface Identity {
  readonly name: string;
  /** Where it is declared, and where it was imported from. Empty without types or an import. */
  readonly origins: readonly string[];
  readonly container: string | undefined;
  readonly valueType: string | undefined;
  readonly isImported?: boolean;
  /** Where the object comes from, for a method without types. Few models ask, so it is worked out on demand. */
  readonly provenance?: (() => Provenance | undefined) | undefined;
}

/** The package that an object comes from, and the function, class, type or property by which it was last reached. */
export interface Provenance {
  readonly from: string;
  readonly through: string;
}

type WordList = {
  [List in keyof Vocabulary]-?: Vocabulary[List] extends readonly string[] | undefined ? List : never;
}[keyof Vocabulary];

export function listOf(names: Names | undefined): readonly string[] {
  return typeof names === 'string' ? [names] : (names ?? []);
}

interface Matcher {
  readonly exact: ReadonlySet<string>;
  readonly prefixes: readonly string[];
  readonly suffixes: readonly string[];
}

const matchers = new WeakMap<readonly string[], Matcher>();

function matcherOf(names: readonly string[]): Matcher {
  let matcher = matchers.get(names);
  if (!matcher) {
    const prefixes = names.filter((it) => it.endsWith('*')).map((it) => it.slice(0, -1));
    const suffixes = names.filter((it) => /^\*./.test(it)).map((it) => it.slice(1));
    matchers.set(names, (matcher = { exact: new Set(names), prefixes, suffixes }));
  }
  return matcher;
}

export function isAmong(name: string | undefined, names: Names | undefined): boolean {
  if (name === undefined || names === undefined) return false;
  if (typeof names === 'string') return names === name || (names.endsWith('*') && name.startsWith(names.slice(0, -1)));
  const { exact, prefixes, suffixes } = matcherOf(names);
  return exact.has(name) || prefixes.some((it) => name.startsWith(it)) || suffixes.some((it) => name.endsWith(it));
}

const patterns = new Map<string, RegExp>();

function compile(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'i');
  } catch {
    // What is no regular expression stands for itself.
    return new RegExp(pattern.replace(/\W/g, '\\$&'), 'i');
  }
}

/** Case is ignored. */
export function hasPattern(text: string, pattern: string): boolean {
  let compiled = patterns.get(pattern);
  if (!compiled) patterns.set(pattern, (compiled = compile(pattern)));
  return compiled.test(text);
}

/** Without the marks of privacy, which do not change what a name means. */
export function bare(name: string): string {
  return name.replace(/^[_#$]+/, '');
}

export function matches(api: Api, identity: Identity): boolean {
  if (!isAmong(identity.name, api.name)) return false;
  if (isAmong(identity.container, api.notOn) || (api.imported && !identity.isImported)) return false;
  if (identity.origins.length === 0 && api.untyped) return true;
  const provenance = api.through === undefined ? undefined : identity.provenance?.();
  if (provenance && isAmong(provenance.from, api.from) && isAmong(provenance.through, api.through)) return true;
  if (api.from !== undefined && !identity.origins.some((origin) => isAmong(origin, api.from))) return false;
  if (api.valueType !== undefined && !isAmong(identity.valueType, api.valueType)) return false;
  return api.on === undefined || isAmong(identity.container, api.on);
}

export function matchesType(api: Api, type: TypeName): boolean {
  return matches(api, {
    name: type.name,
    origins: type.from ? [type.from] : [],
    container: undefined,
    valueType: undefined,
  });
}

/** Entries by the names that they match. */
class Entries<Entry extends { readonly api: Api }> {
  private readonly byName = new Map<string, Entry[]>();

  private readonly listed = new Set<string>();
  /** Few entries match by prefix, and most names are listed by none. */
  private readonly byPrefix: readonly Entry[];

  constructor(readonly all: readonly Entry[]) {
    for (const { api } of all) for (const name of listOf(api.name)) this.listed.add(name);
    this.byPrefix = all.filter(({ api }) => listOf(api.name).some((name) => name.endsWith('*')));
  }

  matching(identity: Identity): Entry[] {
    let named = this.byName.get(identity.name);
    if (!named) {
      const candidates = this.listed.has(identity.name) ? this.all : this.byPrefix;
      this.byName.set(identity.name, (named = candidates.filter(({ api }) => isAmong(identity.name, api.name))));
    }
    return named.length === 0 ? named : named.filter(({ api }) => matches(api, identity));
  }
}

/** The models, merged and indexed. Where two match, the earlier one wins. */
export class Catalog {
  readonly handles: Entries<HandleModel>;
  readonly listeners: Entries<ListenerModel>;
  readonly calls: Entries<CallModel>;
  readonly scopes: Entries<ScopeModel>;
  readonly streams: Entries<StreamModel>;
  readonly lifecycles: readonly LifecycleModel[];
  readonly makers: readonly MakerModel[];
  readonly pairs: readonly Phase[];
  readonly leases: readonly Phase[];
  /** The models of the registrations that each remover can end. */
  readonly removers = new Map<string, ListenerModel[]>();
  /** The kinds of handle that each free function, such as `clearTimeout`, ends. */
  readonly freers = new Map<string, HandleModel[]>();
  /** The collections whose elements a framework releases. */
  readonly stores: ReadonlySet<string>;
  private readonly releasers: ReadonlySet<string>;
  private readonly vocabularies: readonly Vocabulary[];
  private readonly lists: Partial<Record<WordList, readonly string[]>> = {};
  private readonly answers: Partial<Record<WordList, Map<string, boolean>>> = {};

  constructor(models: readonly Model[]) {
    this.handles = new Entries(models.flatMap((model) => model.handles ?? []));
    this.listeners = new Entries(models.flatMap((model) => model.listeners ?? []));
    this.calls = new Entries(models.flatMap((model) => model.calls ?? []));
    this.scopes = new Entries(models.flatMap((model) => model.scopes ?? []));
    this.streams = new Entries(models.flatMap((model) => model.streams ?? []));
    this.lifecycles = models.flatMap((model) => model.lifecycles ?? []);
    this.makers = models.flatMap((model) => model.makers ?? []);
    this.vocabularies = models.flatMap((model) => model.vocabulary ?? []);
    this.pairs = this.vocabularies.flatMap((vocabulary) => vocabulary.pairs ?? []);
    this.leases = this.vocabularies.flatMap((vocabulary) => vocabulary.leases ?? []);
    this.stores = new Set(this.lifecycles.flatMap((lifecycle) => lifecycle.stores ?? []));
    for (const model of this.listeners.all) for (const name of model.remove) append(this.removers, name, model);
    for (const model of this.handles.all)
      for (const name of model.release.functions ?? []) append(this.freers, name, model);
    this.releasers = new Set([
      ...this.words('releases'),
      ...this.removers.keys(),
      ...this.freers.keys(),
      ...this.listeners.all.flatMap((model) => [...(model.removeAll ?? []), ...(model.removeFor ?? [])]),
      ...this.handles.all.flatMap((model) => model.release.methods ?? []),
    ]);
  }

  words(list: WordList): readonly string[] {
    return (this.lists[list] ??= this.vocabularies.flatMap((vocabulary) => vocabulary[list] ?? []));
  }

  says(list: WordList, name: string | undefined): boolean {
    if (name === undefined) return false;
    const answers = (this.answers[list] ??= new Map<string, boolean>());
    let answer = answers.get(name);
    if (answer === undefined)
      answers.set(name, (answer = isAmong(bare(name), this.words(list)) || isAmong(name, this.words(list))));
    return answer;
  }

  /** Whether a text has in it one of a list's words, which are regular expressions. */
  finds(list: WordList, text: string): boolean {
    return this.words(list).some((pattern) => hasPattern(text, pattern));
  }

  /** Whether a call is of a function such as `clearTimeout`, which releases its argument. */
  frees({ name, args }: { readonly name: string; readonly args: readonly unknown[] }): boolean {
    return args.length > 0 && this.freers.has(name);
  }

  /** Whether a call of this name ends some kind of resource. */
  mayRelease(name: string | undefined): boolean {
    return name !== undefined && (this.releasers.has(name) || this.says('teardowns', name) || this.says('stops', name));
  }

  lifecycle(id: string | undefined): LifecycleModel | undefined {
    return id === undefined ? undefined : this.lifecycles.find((lifecycle) => lifecycle.id === id);
  }
}
