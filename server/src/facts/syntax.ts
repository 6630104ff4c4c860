import type { ClassFacts, Declaration, FunctionFacts, Variable } from './facts.ts';
import type { Span } from './span.ts';

/**
 * The small language that functions are lowered to. It keeps what bears on lifetimes (calls, stores, branches, exits
 * and awaits) with names resolved, and drops types, arithmetic and destructuring.
 */
export type Expr =
  | ConstantExpr
  | NameExpr
  | ThisExpr
  | MemberExpr
  | CallExpr
  | FunctionExpr
  | ClassExpr
  | ObjectExpr
  | ArrayExpr
  | AssignExpr
  | ConditionalExpr
  | LogicalExpr
  | CompareExpr
  | UnaryExpr
  | MarkupExpr
  | OtherExpr;

export type Constant = string | number | boolean | null | undefined;

interface Nameable {
  /** The variable that it is the value of. */
  heldAs?: string;
}

export interface ConstantExpr extends Span {
  readonly kind: 'constant';
  readonly value: Constant;
}

export interface NameExpr extends Span {
  readonly kind: 'name';
  readonly name: string;
  /** Absent for a global. */
  variable?: Variable | undefined;
  declaration?: Declaration | undefined;
}

export interface ThisExpr extends Span {
  readonly kind: 'this';
  readonly isSuper: boolean;
  /** The nearest function that has a `this` of its own. */
  readonly binder: FunctionFacts;
}

export interface MemberExpr extends Span {
  readonly kind: 'member';
  readonly object: Expr;
  /** Absent for a computed key, and for any element of a collection. */
  readonly name: string | undefined;
  readonly key: Expr | undefined;
  readonly optional: boolean;
  /** Known only where it is called, assigned or passed on. */
  declaration?: Declaration | undefined;
}

export interface CallExpr extends Span, Nameable {
  readonly kind: 'call';
  readonly id: number;
  readonly scope: FunctionFacts;
  readonly callee: Expr;
  readonly args: readonly Expr[];
  readonly isNew: boolean;
}

export interface FunctionExpr extends Span {
  readonly kind: 'function';
  readonly fn: FunctionFacts;
}

export interface ClassExpr extends Span {
  readonly kind: 'class';
  readonly class: ClassFacts;
}

export interface Property {
  /** Absent for a spread or a computed key. */
  readonly name: string | undefined;
  readonly value: Expr;
}

export interface ObjectExpr extends Span, Nameable {
  readonly kind: 'object';
  readonly id: number;
  readonly scope: FunctionFacts;
  readonly properties: readonly Property[];
  /** Present where it has methods. */
  readonly class: ClassFacts | undefined;
}

export interface ArrayExpr extends Span, Nameable {
  readonly kind: 'array';
  readonly id: number;
  readonly scope: FunctionFacts;
  readonly items: readonly Expr[];
}

export interface AssignExpr extends Span {
  readonly kind: 'assign';
  readonly target: Expr;
  readonly value: Expr;
  /** It is the target's declaration. */
  readonly declares: boolean;
}

export interface ConditionalExpr extends Span {
  readonly kind: 'conditional';
  readonly test: Expr;
  readonly whenTrue: Expr;
  readonly whenFalse: Expr;
}

export interface LogicalExpr extends Span {
  readonly kind: 'logical';
  /** `??` is lowered to `or`. */
  readonly operator: 'and' | 'or' | 'then';
  readonly left: Expr;
  readonly right: Expr;
}

export interface CompareExpr extends Span {
  readonly kind: 'compare';
  readonly equal: boolean;
  readonly left: Expr;
  readonly right: Expr;
}

export interface UnaryExpr extends Span {
  readonly kind: 'not' | 'await' | 'yield' | 'spread' | 'typeof' | 'delete' | 'increment' | 'decrement';
  readonly operand: Expr;
}

export interface MarkupExpr extends Span {
  readonly kind: 'markup';
  /** The component that it makes. Absent for a plain element or a fragment. */
  readonly tag: Expr | undefined;
  /** Children have no name. */
  readonly attributes: readonly Property[];
}

export interface OtherExpr extends Span {
  readonly kind: 'other';
  readonly parts: readonly Expr[];
}

export type Stmt = ExprStmt | BlockStmt | IfStmt | LoopStmt | SwitchStmt | TryStmt | ExitStmt | UsingStmt;

export interface ExprStmt {
  readonly kind: 'expr';
  readonly expr: Expr;
}

export interface BlockStmt {
  readonly kind: 'block';
  readonly body: readonly Stmt[];
}

export interface IfStmt {
  readonly kind: 'if';
  readonly test: Expr;
  readonly whenTrue: readonly Stmt[];
  readonly whenFalse: readonly Stmt[];
}

export interface LoopStmt extends Span {
  readonly kind: 'loop';
  /** The collection of a `for…of` or `for…in`. */
  readonly over: Expr | undefined;
  readonly test: Expr | undefined;
  readonly body: readonly Stmt[];
  /** It is a `for await`. */
  readonly awaits?: boolean;
  /** It counts down. */
  readonly backwards: boolean;
  /** A reactive statement, which its component runs again on changes. */
  readonly reactive: boolean;
}

export interface SwitchStmt extends Span {
  readonly kind: 'switch';
  readonly subject: Expr;
  readonly cases: readonly { readonly test: Expr | undefined; readonly body: readonly Stmt[] }[];
}

export interface TryStmt extends Span {
  readonly kind: 'try';
  readonly body: readonly Stmt[];
  readonly handler: readonly Stmt[] | undefined;
  readonly finalizer: readonly Stmt[];
}

export interface ExitStmt extends Span {
  readonly kind: 'return' | 'throw' | 'break' | 'continue';
  readonly value: Expr | undefined;
}

/** `using name = value`: releases the value at the end of the enclosing block. */
export interface UsingStmt extends Span {
  readonly kind: 'using';
  readonly value: Expr;
}
