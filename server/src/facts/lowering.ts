import type { Node } from 'typescript/ast';
import { skipTrivia } from 'typescript/ast/scanner';
import { TAG_NAMES, type ClassFacts, type FileFacts, type FunctionFacts, type Variable } from './facts.ts';
import { LimitError, MAX_NESTING, TOO_DEEP } from './limits.ts';
import type { Span } from './span.ts';
import type { CallExpr, Expr, MemberExpr, NameExpr, Stmt } from './syntax.ts';
import { NO_TAGS } from './tags.ts';

interface Scope {
  readonly parent: Scope | undefined;
  readonly fn: FunctionFacts;
  readonly variables: Map<string, Variable>;
}

export interface Reference {
  readonly expr: NameExpr;
  readonly node: Node;
  readonly scope: Scope;
  writes: boolean;
}

export interface MemberQuestion {
  readonly expr: MemberExpr;
  readonly node: Node;
  /** It is not merely passed on or assigned to. */
  readonly isCalled: boolean;
}

/** Any syntax may contain expressions and statements, so its lowering comes back to these two through the walk. */
interface Grammar {
  lowerExpr(cx: Lowering, node: Node): Expr;
  lowerStatements(cx: Lowering, nodes: Iterable<Node>): Stmt[];
}

let lastId = 0;

/** Unique across files, so that values from two files never share a key. */
export function nextId(): number {
  return ++lastId;
}

/** Keeps new ids clear of those in facts that another process has made. */
export function skipIdsTo(id: number): void {
  lastId = Math.max(lastId, id);
}

export function makeFunction(
  fields: Pick<FunctionFacts, 'form' | 'name' | 'at' | 'extent' | 'parent' | 'isAsync'>,
): FunctionFacts {
  const fn: FunctionFacts = {
    entity: 'function',
    id: nextId(),
    ...fields,
    children: [],
    class: undefined,
    isStatic: false,
    variable: undefined,
    parameters: [],
    requiredParameters: 0,
    body: [],
    returns: [],
    captures: new Set(),
    usesThis: false,
    tags: NO_TAGS,
  };
  fields.parent?.children.push(fn);
  return fn;
}

/** The state of the one walk over a file: its scopes, and the questions saved up for the compiler. */
export class Lowering {
  readonly module: FunctionFacts;
  readonly functions: FunctionFacts[] = [];
  readonly classes: ClassFacts[] = [];
  readonly declared = new Map<string, Variable | FunctionFacts>();
  readonly calls: CallExpr[] = [];
  readonly foreignMembers = new Set<string>();
  /** How often each property name is written, of any object. */
  readonly memberUses = new Map<string, number>();
  readonly signatures: FileFacts['signatures'][number][] = [];
  readonly references: Reference[] = [];
  readonly memberQuestions: MemberQuestion[] = [];
  /** The names that constructors call. One that is a parameter may be a factory that was injected. */
  readonly constructorCalls: Pick<Reference, 'expr' | 'node'>[] = [];
  readonly importQuestions: { readonly variable: Variable; readonly node: Node }[] = [];
  readonly interfaceQuestions: { readonly class: ClassFacts; readonly node: Node }[] = [];
  /** Function bodies that have no bearing on any type. */
  readonly hiddenBodies: Span[] = [];
  /** Static fields and blocks, which run with the top-level code. */
  readonly staticCode: Stmt[] = [];
  readonly tags = new Set<Span>();
  readonly exportedNames = new Set<string>();
  /** Most files have no ownership tag, and need no search for one. */
  readonly hasTags: boolean;
  /** The function whose `this` is in force. */
  binder: FunctionFacts;
  private scope: Scope;
  private depth = 0;

  constructor(
    readonly file: string,
    readonly text: string,
    private readonly grammar: Grammar,
  ) {
    const at = { file, start: 0, end: 0 };
    const extent = { file, start: 0, end: text.length };
    this.module = makeFunction({ form: 'module', name: undefined, at, extent, parent: undefined, isAsync: false });
    this.functions.push(this.module);
    this.binder = this.module;
    this.hasTags = TAG_NAMES.some((name) => text.includes(`@${name}`));
    this.scope = { parent: undefined, fn: this.module, variables: new Map() };
  }

  get fn(): FunctionFacts {
    return this.scope.fn;
  }

  lowerExpr(node: Node): Expr {
    return this.grammar.lowerExpr(this, node);
  }

  lowerStatements(nodes: Iterable<Node>): Stmt[] {
    return this.grammar.lowerStatements(this, nodes);
  }

  startOf(node: Node): number {
    return Math.min(skipTrivia(this.text, node.pos), node.end);
  }

  spanOf(node: Node): Span {
    return { file: this.file, start: this.startOf(node), end: node.end };
  }

  /** Slicing is many times cheaper than decoding `node.text`. */
  textOf(node: Node): string {
    return this.text.slice(this.startOf(node), node.end);
  }

  descend(): void {
    if (++this.depth > MAX_NESTING) throw new LimitError(TOO_DEEP);
  }

  ascend(): void {
    this.depth--;
  }

  inScope<T>(lower: () => T, fn: FunctionFacts = this.fn): T {
    const outer = this.scope;
    this.scope = { parent: outer, fn, variables: new Map() };
    const result = lower();
    this.scope = outer;
    return result;
  }

  inFunction<T>(fn: FunctionFacts, bindsThis: boolean, lower: () => T): T {
    const outer = this.binder;
    if (bindsThis) this.binder = fn;
    const result = this.inScope(lower, fn);
    this.binder = outer;
    return result;
  }

  /** `hoisted` is for `var`, which may be declared twice and belongs to the whole function. */
  declare(name: string, at: Span, options: { hoisted?: boolean; parameter?: number } = {}): Variable {
    let scope = this.scope;
    if (options.hoisted) {
      while (scope.parent?.fn === scope.fn) scope = scope.parent;
      const earlier = scope.variables.get(name);
      if (earlier) {
        earlier.reassigned = true;
        return earlier;
      }
    }
    const variable: Variable = {
      entity: 'variable',
      id: nextId(),
      name,
      at,
      scope: scope.fn,
      parameter: options.parameter,
      rest: false,
      typeName: undefined,
      initial: undefined,
      reassigned: false,
      exported: false,
      imported: undefined,
      declaration: undefined,
      references: [],
    };
    scope.variables.set(name, variable);
    return variable;
  }

  /** The import of this name, among those that have been read so far. */
  importNamed(name: string): Variable['imported'] {
    for (let at: Scope | undefined = this.scope; at; at = at.parent) {
      const variable = at.variables.get(name);
      if (variable) return variable.imported;
    }
    return undefined;
  }

  refer(node: Node): Reference {
    const start = this.startOf(node);
    const { file } = this;
    const end = node.end;
    const name = this.text.slice(start, end);
    const expr: NameExpr = { kind: 'name', file, start, end, name, variable: undefined, declaration: undefined };
    const reference = { expr, node, scope: this.scope, writes: false };
    this.references.push(reference);
    return reference;
  }

  noteMember(object: Expr, name: string): void {
    if (object.kind !== 'this') this.foreignMembers.add(name);
    this.memberUses.set(name, (this.memberUses.get(name) ?? 0) + 1);
  }

  /** The questions have been put, so the compiler's nodes need not wait for the answers. */
  forgetNodes(): void {
    for (const list of [this.references, this.memberQuestions, this.importQuestions, this.constructorCalls])
      list.length = 0;
  }

  /** Names are resolved after the walk, when every hoisted declaration is known. Returns the globals. */
  resolveNames(): Reference[] {
    return this.references.filter(({ expr, scope, writes }) => {
      let variable: Variable | undefined;
      for (let at: Scope | undefined = scope; at && !variable; at = at.parent) variable = at.variables.get(expr.name);
      if (!variable) return true;
      expr.variable = variable;
      variable.references.push(expr);
      variable.reassigned ||= writes;
      if (variable.scope === this.module) return false;
      for (let fn: FunctionFacts | undefined = scope.fn; fn && fn !== variable.scope; fn = fn.parent) {
        fn.captures.add(variable);
      }
      return false;
    });
  }
}

export function nameOf(variable: Variable): NameExpr {
  return { kind: 'name', ...variable.at, name: variable.name, variable, declaration: undefined };
}
