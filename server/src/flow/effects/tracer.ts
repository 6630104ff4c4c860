import type { FunctionFacts } from '../../facts/facts.ts';
import type { Span } from '../../facts/span.ts';
import type { AssignExpr, CallExpr, Expr, LoopStmt, MarkupExpr, MemberExpr, UnaryExpr } from '../../facts/syntax.ts';
import { isAmong } from '../../program/catalog.ts';
import type { Program } from '../../program/program.ts';
import { calleeOf } from '../queries.ts';
import { methodOf } from '../values/callees.ts';
import { placeOf, valueOf } from '../values/evaluate.ts';
import { placeIn, UNDEFINED, UNKNOWN, type Value } from '../values/values.ts';
import { isForVersion } from '../values/versions.ts';
import { neverRejects } from '../values/waits.ts';
import { and, atom, not, type Condition } from './conditions.ts';
import { calling, storing, type CallEffect, type Effect, type Moment, type Use } from './effects.ts';
import { conditionOf } from './tests.ts';

/** Records the effects of expressions while `trace.ts` walks the statements of one function. */
export class Tracer {
  readonly effects: Effect[] = [];
  readonly uses: Use[] = [];
  readonly waits: Moment[] = [];
  readonly versions = new Map<string, number>();
  when: Condition = true;
  order = 0;
  awaits = 0;
  loop: LoopStmt | undefined;
  finalizes: Span | undefined;
  /** Inside a `try` that has a `catch`: the conditions under which it is reached. */
  failures: Condition[] | undefined;
  /** That no `await` of the current statement has rejected into a `catch`. */
  private survives: Condition = true;

  constructor(
    readonly program: Program,
    readonly fn: FunctionFacts,
  ) {}

  moment(at: Span): Moment {
    const { fn, awaits, loop, finalizes } = this;
    return { fn, at, origin: at, when: and(this.when, this.survives), order: ++this.order, awaits, loop, finalizes };
  }

  /** Whether control may have left the function, or its `try`, since there were this many effects and failures. */
  hasExitsSince(effects: number, failures: number): boolean {
    return (this.failures?.length ?? 0) > failures || this.effects.slice(effects).some(({ kind }) => kind === 'exit');
  }

  /** Returns the condition under which the code after it runs. */
  statement(expr: Expr): Condition {
    if (expr.kind === 'member' || expr.kind === 'name') this.pass('mention', expr, expr);
    return this.value(expr, true);
  }

  value(expr: Expr, discarded = false): Condition {
    this.visit(expr, discarded);
    const { survives } = this;
    this.survives = true;
    return survives;
  }

  call(moment: Moment, call: Pick<CallEffect, 'callee' | 'name' | 'receiver' | 'args'> & Partial<CallEffect>): void {
    this.effects.push(calling(moment, call));
  }

  private visit(expr: Expr, discarded = false): void {
    switch (expr.kind) {
      case 'member':
        return this.visitMember(expr);
      case 'call':
        return this.visitCall(expr, discarded);
      case 'assign':
        return this.visitAssignment(expr);
      case 'object':
        for (const { name, value } of expr.properties) this.visitPart(expr, name, value);
        return;
      case 'array':
        for (const item of expr.items) this.visitPart(expr, undefined, item);
        return;
      case 'conditional': {
        this.visit(expr.test);
        const test = conditionOf(this, expr.test);
        this.visitWhen(test, expr.whenTrue, discarded);
        return this.visitWhen(not(test), expr.whenFalse, discarded);
      }
      case 'logical': {
        this.visit(expr.left, expr.operator === 'then');
        const left = expr.operator === 'then' || conditionOf(this, expr.left);
        return this.visitWhen(expr.operator === 'or' ? not(left) : left, expr.right, discarded);
      }
      case 'compare':
        this.visit(expr.left);
        return this.visit(expr.right);
      case 'markup':
        return this.visitMarkup(expr);
      case 'other':
        for (const part of expr.parts) this.visit(part);
        return;
      default:
        if ('operand' in expr) this.visitUnary(expr, discarded);
    }
  }

  private visitWhen(condition: Condition, expr: Expr, discarded: boolean): void {
    const outer = this.when;
    this.when = and(outer, condition);
    if (this.when !== false) this.visit(expr, discarded);
    this.when = outer;
  }

  private visitMember(expr: MemberExpr): void {
    this.visit(expr.object);
    if (expr.key) this.visit(expr.key);
    const object = valueOf(this.program, expr.object);
    if (object.kind === 'unknown' || object.kind === 'global' || object.kind === 'import') return;
    const { awaits, finalizes } = this;
    const when = and(this.when, this.survives);
    const { name, optional } = expr;
    this.uses.push({
      at: expr,
      when,
      order: ++this.order,
      awaits,
      finalizes,
      object,
      objectAt: expr.object,
      name,
      optional,
      isCaught: this.failures !== undefined,
    });
  }

  private visitCall(site: CallExpr, discarded: boolean): void {
    this.visit(site.callee);
    for (const argument of site.args) this.visit(argument);
    const { value, name, receiver, args, frames } = calleeOf(this.program, site);
    this.call(this.moment(site), { site, callee: value, name, receiver, args, frames, discarded });
  }

  private store(at: Span, place: Value, value: Value, assignment?: AssignExpr, key?: Value): void {
    this.effects.push(storing(this.moment(at), place, value, key, undefined, assignment));
  }

  private pass(kind: 'mention' | 'escape' | 'render', expr: Expr, to: Span): void {
    this.effects.push({ kind, ...this.moment(expr), value: valueOf(this.program, expr), to, holder: undefined });
  }

  private visitPart(literal: Expr, name: string | undefined, part: Expr): void {
    this.visit(part);
    if (part.kind === 'constant') return;
    const whole = valueOf(this.program, literal);
    const isCopy = literal.kind === 'object' && part.kind === 'spread';
    const value = valueOf(this.program, isCopy ? part.operand : part);
    if (value.kind !== 'unknown') this.store(part, isCopy ? whole : placeIn(whole, name), value);
  }

  private visitAssignment(expr: AssignExpr): void {
    const { target } = expr;
    if (target.kind === 'member') this.visit(target.object);
    this.visit(expr.value);
    const place = placeOf(this.program, target);
    const key = target.kind === 'member' && target.key ? valueOf(this.program, target.key) : undefined;
    this.store(expr, place, valueOf(this.program, expr.value), expr, key);
    if (!expr.declares) this.changed(place);
  }

  private changed(place: Value): void {
    this.versions.set(place.key, (this.versions.get(place.key) ?? 0) + 1);
  }

  private visitMarkup(expr: MarkupExpr): void {
    for (const { name, value } of expr.attributes) {
      if (value.kind === 'constant') continue;
      this.visit(value);
      const until = this.program.catalog.scopes.all.find(
        (scope) =>
          scope.attribute && isAmong(name, scope.api.name) && isForVersion(this.program, expr.file, scope.version),
      );
      const callback = until && valueOf(this.program, value);
      if (until && callback && (callback.kind === 'function' || methodOf(this.program, callback))) {
        this.effects.push({ kind: 'defer', ...this.moment(value), value: callback, until, argument: undefined });
      } else if (!until && value.kind !== 'markup' && value.kind !== 'other') this.pass('render', value, expr);
    }
  }

  private visitUnary(expr: UnaryExpr, discarded: boolean): void {
    const { kind, operand } = expr;
    this.visit(operand, discarded && kind === 'await');
    if (kind === 'await') this.visitAwait(expr);
    else if (kind === 'yield') this.pass('escape', operand, expr);
    else if (kind === 'increment' || kind === 'decrement') {
      const place = placeOf(this.program, operand);
      this.store(expr, place, UNKNOWN);
      this.changed(place);
    } else if (kind === 'delete' && operand.kind === 'member') {
      const collection = valueOf(this.program, operand.object);
      this.effects.push({ kind: 'drop', ...this.moment(expr), collection, how: 'some' });
      if (collection.kind === 'self' && operand.name) this.store(expr, placeIn(collection, operand.name), UNDEFINED);
    }
  }

  private visitAwait(expr: UnaryExpr): void {
    const call = this.effects.at(-1);
    const rejects = !neverRejects(this.program, expr.operand) && atom('failure', expr);
    const moment = this.moment(expr);
    const when = and(moment.when, rejects);
    if (this.failures) {
      this.failures.push(when);
      this.survives = and(this.survives, not(rejects));
    } else if (rejects) this.effects.push({ kind: 'exit', ...moment, when, how: 'reject', value: undefined, expr });
    this.awaits++;
    this.waits.push(moment);
    if (call?.kind === 'call' && call.site === expr.operand) call.settled = this.moment(call.at);
  }
}
