import { NodeFlags, SyntaxKind, isClassDeclaration, type Node } from 'typescript/ast';
import {
  SymbolFlags,
  TypeFlags,
  type NodeHandle,
  type Project,
  type Signature,
  type Symbol,
  type Type,
} from 'typescript/async';
import { sourceFileOf } from '../workspace/source-files.ts';
import type { SourceUnit } from '../workspace/source-unit.ts';
import { containerAsWritten, givesOnlyPrimitives } from './as-written.ts';
import { declarationKey } from './declaration-key.ts';
import type { Declaration, Tag, TypeFacts, TypeName } from './facts.ts';
import { tagsOf } from './functions.ts';
import { isPlatform, originOf } from './origin.ts';
import { NO_TAGS, makeTag, tagNamed } from './tags.ts';

/** Only a method with such a name can be half of an on/off pair, so only its container is worth listing. */
const MAY_REGISTER = /^(on|once|add|prepend|subscribe|connect|listen|watch|observe|register|bind|attach)/;
const PROMISES: ReadonlySet<string> = new Set(['Promise', 'PromiseLike', 'Thenable']);
/** Class hierarchies in libraries are a handful deep; this only stops a cycle in broken code. */
const MAX_ANCESTORS = 16;
const NO_MEMBERS: ReadonlySet<string> = new Set();

const PLAIN_DATA = {
  container: undefined,
  key: undefined,
  isMethod: false,
  valueType: undefined,
  siblings: undefined,
  returns: undefined,
  returnsPromise: false,
  returnsReceiver: false,
  instance: undefined,
  tags: NO_TAGS,
} as const;

function memberName(symbol: Symbol): string {
  const wellKnown = /^__@(\w+)@/.exec(symbol.escapedName);
  return wellKnown ? `[Symbol.${wellKnown[1]}]` : symbol.name;
}

function originOfSymbol(symbol: Symbol): string {
  const origins = symbol.declarations.map((declaration) => originOf(declaration.path));
  // Packages and projects augment the platform's globals; the platform's own declaration says what they are.
  return ['dom', 'es', 'node'].find((platform) => origins.includes(platform)) ?? origins[0] ?? 'es';
}

function constructorOf(node: Node): Node | undefined {
  return isClassDeclaration(node) ? node.members.find((member) => member.kind === SyntaxKind.Constructor) : undefined;
}

function cached<Key, Result>(cache: Map<Key, Promise<Result>>, key: Key, ask: () => Promise<Result>): Promise<Result> {
  let answer = cache.get(key);
  if (!answer) cache.set(key, (answer = ask()));
  return answer;
}

/** Asks the compiler about each symbol and type of a project once, and keeps the answers as plain data. */
export class Declarations {
  private static readonly byProject = new WeakMap<Project, Declarations>();
  private readonly symbols = new Map<Symbol, Promise<Declaration | undefined>>();
  private readonly places = new Map<Symbol, Promise<Declaration | undefined>>();
  private readonly types = new Map<Type, Promise<TypeFacts | undefined>>();

  private constructor(private readonly unit: Pick<SourceUnit, 'project' | 'workspaceFileOf'>) {}

  static of(unit: SourceUnit): Declarations {
    let known = this.byProject.get(unit.project);
    if (!known) this.byProject.set(unit.project, (known = new Declarations(unit)));
    return known;
  }

  describe(symbol: Symbol): Promise<Declaration | undefined> {
    return cached(this.symbols, symbol, async () => {
      if (!(symbol.flags & SymbolFlags.Alias)) return this.describeTarget(symbol);
      const target = await this.unit.project.checker.getAliasedSymbol(symbol);
      return target === symbol || target.flags & SymbolFlags.Alias ? undefined : this.describe(target);
    });
  }

  /** A property that is not called, for which it is enough to know where it comes from. */
  describeData(symbol: Symbol): Declaration {
    return { ...PLAIN_DATA, name: symbol.name, from: originOfSymbol(symbol) };
  }

  /** Where an import leads, without the cost of its type. */
  describePlace(symbol: Symbol): Promise<Declaration | undefined> {
    return cached(this.places, symbol, async () => {
      const target =
        symbol.flags & SymbolFlags.Alias ? await this.unit.project.checker.getAliasedSymbol(symbol) : symbol;
      const located = await this.locate(target);
      return located && { ...PLAIN_DATA, name: target.name, from: 'workspace', key: located.key };
    });
  }

  /** The keys of an interface and of the workspace interfaces that it extends. */
  async lineageKeys(type: Type, depth = 0): Promise<string[]> {
    const symbol = await type.getSymbol();
    const key = symbol && (await this.locate(symbol))?.key;
    if (key === undefined || depth > MAX_ANCESTORS) return [];
    const inherited = await Promise.all((await this.basesOf(type)).map((base) => this.lineageKeys(base, depth + 1)));
    return [key, ...inherited.flat()];
  }

  private async nodeOf(handle: NodeHandle): Promise<Node | undefined> {
    await sourceFileOf(this.unit.project, handle.path);
    return handle.resolve(this.unit.project);
  }

  private async locate(symbol: Symbol): Promise<{ key: string; tags: readonly Tag[]; node: Node } | undefined> {
    const handle = symbol.valueDeclaration ?? symbol.declarations[0];
    const file = handle && this.unit.workspaceFileOf(handle.path);
    const node = file === undefined || !handle ? undefined : await this.nodeOf(handle);
    if (file === undefined || !node) return undefined;
    const hasBody = (node as { body?: unknown }).body !== undefined;
    const mayHaveTags = !hasBody && node.kind !== SyntaxKind.SourceFile && node.kind !== SyntaxKind.Parameter;
    const tags = mayHaveTags
      ? tagsOf(file, node.getSourceFile().text, constructorOf(node) ?? node, (at) => at.getStart())
      : NO_TAGS;
    return { key: declarationKey(file, node), tags, node };
  }

  private async describeTarget(symbol: Symbol): Promise<Declaration | undefined> {
    if (symbol.declarations.length === 0) return undefined;
    const from = originOfSymbol(symbol);
    const name = memberName(symbol);
    const isOwn = !isPlatform(from);
    const located = isOwn ? await this.locate(symbol) : undefined;
    // The workspace's own text settles most declarations, which saves four round trips for each.
    const written = symbol.declarations.length === 1 ? located?.node : undefined;
    const container = written && !MAY_REGISTER.test(name) ? containerAsWritten(written) : undefined;
    const parent = container === undefined ? await symbol.getParent() : undefined;
    const isValue = isOwn && (symbol.flags & (SymbolFlags.Class | SymbolFlags.Enum | SymbolFlags.Module)) === 0;
    const isCallable = isValue || (isOwn && (symbol.flags & SymbolFlags.Function) !== 0);
    const [signature, siblings, instance, tags] = await Promise.all([
      isCallable && !(written && givesOnlyPrimitives(written)) ? this.signatureOf(symbol) : undefined,
      isOwn && parent && MAY_REGISTER.test(name) ? this.membersOfContainer(parent) : undefined,
      this.instanceOf(symbol, from, located?.key),
      located?.tags ?? (isOwn ? this.libraryTags(symbol) : NO_TAGS),
    ]);
    return {
      name,
      from: located ? 'workspace' : from,
      container: container ?? parent?.name.replace(/^["'](?:node:)?|["']$/g, ''),
      key: located?.key,
      isMethod: (symbol.flags & SymbolFlags.Method) !== 0,
      valueType: signature?.valueType,
      siblings,
      returns: signature?.returns,
      returnsPromise: signature?.returnsPromise ?? false,
      returnsReceiver: signature?.returnsReceiver ?? false,
      instance,
      tags,
    };
  }

  private async membersOfContainer(container: Symbol): Promise<ReadonlySet<string> | undefined> {
    const isType = container.flags & (SymbolFlags.Class | SymbolFlags.Interface);
    const members = isType
      ? await (await this.unit.project.checker.getDeclaredTypeOfSymbol(container)).getProperties()
      : [...(await container.getMembers()).values(), ...(await container.getExports()).values()];
    return new Set(members.map(memberName));
  }

  private async signatureOf(
    symbol: Symbol,
  ): Promise<Pick<Declaration, 'valueType' | 'returns' | 'returnsPromise' | 'returnsReceiver'> | undefined> {
    const type = await this.withoutNull(await this.unit.project.checker.getTypeOfSymbol(symbol));
    if (!(type.flags & TypeFlags.Object)) return undefined;
    const signature = (await type.getCallSignatures()).at(-1);
    if (!signature) return undefined;
    const isProperty = (symbol.flags & (SymbolFlags.Method | SymbolFlags.Function)) === 0;
    const [returned, typeSymbol] = await Promise.all([
      signature.getReturnType(),
      isProperty ? type.getAliasSymbol().then((alias) => alias ?? type.getSymbol()) : undefined,
    ]);
    const [returns, returnedSymbol] = await Promise.all([this.factsOf(returned), returned.getSymbol()]);
    return {
      valueType: typeSymbol?.name,
      returns,
      returnsPromise: PROMISES.has(returnedSymbol?.name ?? ''),
      returnsReceiver: await this.returnsThis(signature),
    };
  }

  /** A signature that is reached through an object has that object's type in place of `this`. */
  private async returnsThis(signature: Signature): Promise<boolean> {
    const declared = await ((await signature.getTarget()) ?? signature).getReturnType();
    return declared.isTypeParameter() && declared.isThisType === true;
  }

  private async instanceOf(symbol: Symbol, from: string, key: string | undefined): Promise<TypeFacts | undefined> {
    const isType = symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface);
    const isAmbient = key === undefined || symbol.valueDeclaration?.kind !== SyntaxKind.ClassDeclaration;
    if (!isType || from === 'es' || !(isAmbient || (await this.isDeclaredOnly(symbol)))) return undefined;
    const type = await this.unit.project.checker.getDeclaredTypeOfSymbol(symbol);
    return this.describeType(type, symbol, from, key);
  }

  private async isDeclaredOnly(symbol: Symbol): Promise<boolean> {
    const node = symbol.valueDeclaration && (await this.nodeOf(symbol.valueDeclaration));
    return node !== undefined && (node.flags & NodeFlags.Ambient) !== 0;
  }

  private async withoutNull(type: Type): Promise<Type> {
    return type.flags & TypeFlags.Union && !(type.flags & TypeFlags.Boolean) ? type.getNonNullableType() : type;
  }

  private factsOf(declared: Type): Promise<TypeFacts | undefined> {
    return cached(this.types, declared, async () => {
      const type = await this.withoutNull(declared);
      if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return undefined;
      const symbol = await type.getSymbol();
      if (symbol && PROMISES.has(symbol.name) && type.isTypeReference()) {
        const [resolved] = await this.unit.project.checker.getTypeArguments(type);
        return resolved && resolved !== type ? this.factsOf(resolved) : undefined;
      }
      const from = symbol ? originOfSymbol(symbol) : 'workspace';
      if (symbol && isPlatform(from) && !symbol.name.endsWith('Disposable')) return undefined;
      return this.describeType(type, symbol, from, symbol && (await this.locate(symbol))?.key);
    });
  }

  private async describeType(type: Type, symbol: Symbol | undefined, from: string, key?: string): Promise<TypeFacts> {
    // The facts of a workspace class say more than its type does, and the platform's types have hundreds of members.
    const isWorkspaceClass = key !== undefined && symbol && symbol.flags & SymbolFlags.Class;
    const listed = !(isWorkspaceClass && !(await this.isDeclaredOnly(symbol))) && from !== 'dom' && from !== 'node';
    const [properties, signatures, ancestors, alias] = await Promise.all([
      listed ? type.getProperties() : undefined,
      listed ? type.getCallSignatures() : [],
      symbol && symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface) && !key ? this.ancestorsOf(type, 0) : [],
      type.getAliasSymbol(),
    ]);
    const members = properties ? new Set(properties.map(memberName)) : NO_MEMBERS;
    const accessors = properties
      ? new Set(properties.filter((it) => it.flags & SymbolFlags.Accessor).map(memberName))
      : NO_MEMBERS;
    const [signature] = signatures;
    const isThunk =
      signature?.parameters.length === 0 && ((await signature.getReturnType()).flags & TypeFlags.Void) !== 0;
    const teardowns = properties && from === 'workspace' ? await this.tagged(properties) : [];
    return { name: (alias ?? symbol)?.name ?? '', from, key, ancestors, members, accessors, isThunk, teardowns };
  }

  private async tagged(properties: readonly Symbol[]): Promise<string[]> {
    const methods = properties.filter((property) => property.flags & SymbolFlags.Method);
    const tags = await Promise.all(methods.map(async (it) => (await this.locate(it))?.tags ?? this.libraryTags(it)));
    return methods.filter((_, position) => tags[position]?.some((tag) => tag.name === 'teardown')).map(memberName);
  }

  private async basesOf(type: Type): Promise<readonly Type[]> {
    const target = type.isTypeReference() ? await type.getTarget() : type;
    return target.isClassOrInterface() ? ((await target.getBaseTypes()) ?? []) : [];
  }

  private async ancestorsOf(type: Type, depth: number): Promise<TypeName[]> {
    if (depth > MAX_ANCESTORS) return [];
    const lines = (await this.basesOf(type)).map(async (base) => {
      const [symbol, further] = await Promise.all([base.getSymbol(), this.ancestorsOf(base, depth + 1)]);
      return symbol ? [{ name: symbol.name, from: originOfSymbol(symbol) }, ...further] : further;
    });
    return (await Promise.all(lines)).flat();
  }

  private async libraryTags(symbol: Symbol): Promise<readonly Tag[]> {
    const { checker } = this.unit.project;
    const isClass = (symbol.flags & SymbolFlags.Class) !== 0;
    const documented = isClass
      ? [...(await symbol.getMembers()).values()].find((it) => it.flags & SymbolFlags.Constructor)
      : symbol;
    const written = (documented ? await checker.getJsDocTagsOfSymbol(documented) : []).filter((tag) =>
      tagNamed(tag.name),
    );
    if (written.length === 0) return NO_TAGS;
    const type = await checker.getTypeOfSymbol(symbol);
    const [signature] = await (isClass ? type.getConstructSignatures() : type.getCallSignatures());
    const parameters = ((await signature?.getParameters()) ?? []).map((parameter) => parameter.name);
    return written.flatMap((tag) => {
      const name = tagNamed(tag.name);
      return name ? [makeTag(name, /[\p{ID_Continue}$]+/u.exec(tag.text ?? '')?.[0], parameters)] : [];
    });
  }
}
