import type { ClassFacts, FileFacts, FunctionFacts, Variable } from '../facts/facts.ts';
import type { Span } from '../facts/span.ts';
import type { CallExpr, Expr, Stmt } from '../facts/syntax.ts';
import { functionsUnder } from '../flow/trails/unit.ts';
import { append } from '../program/lists.ts';
import { Program } from '../program/program.ts';
import { memo } from '../program/query.ts';

/** A place that names something of a module, with the code around it. */
export interface Mention {
  readonly expr: Expr;
  readonly around: Surroundings;
}

export interface Surroundings {
  readonly fn: FunctionFacts;
  /** The expression that it is a part of. For what a function returns, that is the function. */
  readonly parent: Mention | undefined;
  /** The tests on the way to it in its function. */
  readonly tests: readonly Span[];
  readonly isInLoop: boolean;
}

/** A variable of the module, a function or class that is written in place, or the specifier of an `import()`. */
type Named = Variable | FunctionFacts | ClassFacts | string;

export function specifierOf({ callee, args: [first] }: CallExpr, text: string): string | undefined {
  const isImport = callee.kind === 'other' && text.startsWith('import', callee.start);
  return isImport && first?.kind === 'constant' ? String(first.value) : undefined;
}

function partsOf(expr: Expr): readonly (Expr | undefined)[] {
  switch (expr.kind) {
    case 'member':
      return [expr.object, expr.key];
    case 'call':
      return [expr.callee, ...expr.args];
    case 'object':
      return expr.properties.map(({ value }) => value);
    case 'markup':
      return [expr.tag, ...expr.attributes.map(({ value }) => value)];
    case 'array':
      return expr.items;
    case 'assign':
      return expr.target.kind === 'name' ? [expr.value] : [expr.target, expr.value];
    case 'compare':
      return [expr.left, expr.right];
    case 'other':
      return expr.parts;
    case 'class':
      return [expr.class.base, ...expr.class.decorators];
    default:
      return 'operand' in expr ? [expr.operand] : [];
  }
}

function returnsEarly(body: readonly Stmt[]): boolean {
  return body.at(-1)?.kind === 'return';
}

class Collector {
  readonly found = new Map<Named, Mention[]>();
  readonly walked = new Set<FunctionFacts>();

  constructor(private readonly text: string) {}

  walk(fn: FunctionFacts, parent?: Mention): void {
    this.walked.add(fn);
    this.block(fn.body, { fn, parent, tests: [], isInLoop: false });
  }

  private block(body: readonly Stmt[], start: Surroundings): void {
    let around = start;
    for (const stmt of body) {
      this.statement(stmt, around);
      if (stmt.kind === 'if' && returnsEarly(stmt.whenTrue)) around = testing(around, stmt.test);
    }
  }

  private statement(stmt: Stmt, around: Surroundings): void {
    const alone = around.parent ? { ...around, parent: undefined } : around;
    switch (stmt.kind) {
      case 'expr':
        return this.expression(stmt.expr, alone);
      case 'block':
        return this.block(stmt.body, around);
      case 'if':
        for (const branch of [stmt.whenTrue, stmt.whenFalse]) this.block(branch, testing(around, stmt.test));
        return this.test(stmt.test, alone);
      case 'loop':
        this.expression(stmt.over, alone);
        return this.block(stmt.body, { ...around, isInLoop: true });
      case 'switch':
        for (const { body } of stmt.cases) this.block(body, testing(around, stmt.subject));
        return this.test(stmt.subject, alone);
      case 'try':
        for (const body of [stmt.body, stmt.handler ?? [], stmt.finalizer]) this.block(body, around);
        return;
      case 'using':
        return;
      default:
        return this.expression(stmt.value, stmt.kind === 'return' ? around : alone);
    }
  }

  /** Asking whether something is there is no use of it. */
  private test(expr: Expr, around: Surroundings): void {
    if (expr.kind !== 'name') this.expression(expr, around);
  }

  private namedBy(expr: Expr): Named | undefined {
    if (expr.kind === 'name')
      return expr.variable?.scope.form === 'module' || expr.variable?.imported ? expr.variable : undefined;
    if (expr.kind === 'call') return specifierOf(expr, this.text);
    if (expr.kind === 'function') return expr.fn;
    return expr.kind === 'class' || expr.kind === 'object' ? expr.class : undefined;
  }

  private expression(expr: Expr | undefined, around: Surroundings): void {
    if (!expr || expr.kind === 'constant' || expr.kind === 'this') return;
    const parent = { expr, around };
    const named = this.namedBy(expr);
    if (named) append(this.found, named, parent);
    if (expr.kind === 'function') return this.walk(expr.fn, parent);
    const inner = { ...around, parent };
    if (expr.kind === 'conditional') {
      this.test(expr.test, inner);
      for (const branch of [expr.whenTrue, expr.whenFalse]) this.expression(branch, testing(inner, expr.test));
    } else if (expr.kind === 'logical') {
      this.expression(expr.left, inner);
      this.expression(expr.right, expr.operator === 'then' ? inner : testing(inner, expr.left));
    } else for (const part of partsOf(expr)) this.expression(part, inner);
  }
}

function testing(around: Surroundings, test: Span): Surroundings {
  return { ...around, tests: [...around.tests, test] };
}

const mentionsByName = memo((_, facts: FileFacts): ReadonlyMap<Named, readonly Mention[]> => {
  const collector = new Collector(facts.text);
  // Outer functions go first, so that an inner one is met where it is written.
  for (const fn of functionsUnder(facts.module)) if (!collector.walked.has(fn)) collector.walk(fn);
  return collector.found;
});

export function mentionsIn(program: Program, facts: FileFacts, named: Named): readonly Mention[] {
  return mentionsByName(program, facts).get(named) ?? [];
}
