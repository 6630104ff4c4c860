import {
  SyntaxKind,
  isAwaitExpression,
  isBlock,
  isBooleanLiteral,
  isClassLikeDeclaration,
  isExpressionStatement,
  isFunctionLikeDeclaration,
  isIdentifier,
  isNonNullExpression,
  isReturnStatement,
  isStatement,
  isThisExpression,
  isVariableStatement,
} from 'typescript/ast';
import type { FunctionLikeDeclaration, Node } from 'typescript/ast';
import { TypeFlags } from 'typescript/async';
import { contains } from '../facts/span.ts';
import type { Owner } from '../ownership/resource.ts';
import type { HazardContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { addField, freshMemberName } from './teardowns/class-members.ts';
import { FINAL, instanceMemberAround } from './teardowns/class-teardown.ts';
import { ownerAround } from './teardowns/hazard-owner.ts';
import { functionOf, runFirstIn } from './teardowns/teardown-plan.ts';
import { precede, prepend } from './writing/blocks.ts';
import type { Draft } from './writing/draft.ts';
import { localNamer } from './writing/names.ts';
import { guardClause, statement } from './writing/phrases.ts';
import {
  ancestorsOf,
  descendantsOf,
  fieldNameOf,
  functionAround,
  isAssignment,
  isWithin,
  nodeCovering,
  ownNodesOf,
  unwrapped,
} from './writing/syntax.ts';
import { mayBe } from './writing/types.ts';

/** A condition that holds once the owner has ended, and the edits that make it so. */
interface EndTest {
  readonly condition: string;
  readonly edits: readonly TextEdit[];
  /** The field that it shows to be set. */
  readonly narrowed?: Node;
}

const FALSY_WHEN_SET = TypeFlags.NumberLike | TypeFlags.StringLike | TypeFlags.BooleanLike;
const ENDED = /dispos|destroy|clos|stop|cancel|abort|unmount|ended|ignore|stale/i;
const ALIVE = /running|active|alive|(?<!un)mounted|started|(?<!dis)connected/i;
/** Tests that base classes offer. */
const INHERITED_TESTS = { isDisposed: 'this.isDisposed', disposed: 'this.disposed', isConnected: '!this.isConnected' };

/** Leaves the function where its owner has ended during a wait. What is skipped then is the author's to judge. */
export async function checkAfterAwait(context: HazardContext): Promise<Proposal | undefined> {
  const { draft, hazard, at } = context;
  if (hazard.kind !== 'resumed-use' && hazard.kind !== 'resumed-registration') return undefined;
  const fn = functionAround(at);
  const own = fn ? ownNodesOf(fn) : [];
  // What a function with a result should give back for an owner that has ended is not ours to say.
  if (!fn?.body || own.some((node) => isReturnStatement(node) && node.expression)) return undefined;
  const user = ancestorsOf(at).find((node) => isStatement(node) && !isBlock(node) && isWithin(node, fn.body ?? fn));
  const wait = own.findLast((node) => isAwaitExpression(node) && node.end <= at.pos);
  if (wait && user && isWithin(wait, user)) return undefined;

  const test = (await clearedField(context)) ?? (await endFlag(context));
  if (!test) return undefined;
  const guard = [guardClause(draft, test.condition)];
  const first =
    user && test.edits.length + Number(hazard.kind === 'resumed-registration') > 0 ? resumedAt(user, wait, fn) : user;
  const edits = await (first
    ? precede(draft, first, guard, withoutAssertion(test.narrowed))
    : prepend(draft, fn.body, guard));
  return {
    title: 'Return if the owner has ended',
    grade: 'unsafe',
    edits: [...test.edits, ...edits],
    needsTypeCheck: true,
  };
}

/** The check makes the `!` of `this.field!` needless. */
function withoutAssertion(field: Node | undefined): TextEdit[] {
  return field && isNonNullExpression(field.parent) ? [{ start: field.end, end: field.parent.end, text: '' }] : [];
}

/** The first statement after a wait, unless the wait gives a value, which the code up to the user may have to keep. */
function resumedAt(user: Node, wait: Node | undefined, { body }: FunctionLikeDeclaration): Node {
  // A callback of `then` begins where the wait ends.
  if (!wait && body && isBlock(body)) return body.statements[0] ?? user;
  const waiter = wait && ancestorsOf(wait).find((node) => isBlock(node.parent) && isWithin(user, node.parent));
  if (!waiter || !isBlock(waiter.parent) || isWithin(user, waiter) || isVariableStatement(waiter)) return user;
  return waiter.parent.statements.find(({ pos }) => pos >= waiter.end) ?? user;
}

async function clearedField({ draft, hazard, at }: HazardContext): Promise<EndTest | undefined> {
  if (hazard.kind !== 'resumed-use' || !hazard.steps[0]?.text.includes('clears')) return undefined;
  const field = descendantsOf(at).find(isThisExpression)?.parent;
  const mayBeFalsy = field && (await mayBe(await draft.checker.getTypeAtLocation(field), FALSY_WHEN_SET));
  return field && !mayBeFalsy ? { condition: `!${field.getText()}`, edits: [], narrowed: field } : undefined;
}

async function endFlag(context: HazardContext): Promise<EndTest | undefined> {
  const { draft, graph, hazard, at } = context;
  const resource = graph.resources.find((each) => each.at.start === hazard.at.start && each.at.end === hazard.at.end);
  const owner = resource?.owner ?? ownerAround(context);
  const step = hazard.steps[0]?.at;
  const end = owner?.ends.find((each) => step && contains(each.extent ?? each.at, step)) ?? owner?.ends[0];
  if (!owner) return undefined;
  const teardown = !end || end.inherited ? undefined : functionOf(draft, end);
  const known = (teardown && flagSetBy(teardown, at)) ?? (await inheritedTest(draft, owner, at));
  if (known !== undefined) return { condition: known, edits: [] };
  // An owner that can begin again would need its flag reset, and only the author knows where.
  return teardown && (end?.method === undefined || FINAL.test(end.method))
    ? addFlag(draft, owner, teardown, at)
    : undefined;
}

function flagSetBy(teardown: FunctionLikeDeclaration, at: Node): string | undefined {
  for (const { left, right, parent } of ownNodesOf(teardown).filter(isAssignment)) {
    const isPlace = isIdentifier(left) || fieldNameOf(left) !== undefined;
    if (!isPlace || !isBooleanLiteral(unwrapped(right)) || !isExpressionStatement(parent)) continue;
    if (parent.parent !== teardown.body || !meansTheSameIn(at, left, at.getSourceFile())) continue;
    const isSet = right.kind === SyntaxKind.TrueKeyword;
    if ((isSet ? ENDED : ALIVE).test(left.getText())) return `${isSet ? '' : '!'}${left.getText()}`;
  }
  return undefined;
}

async function inheritedTest(draft: Draft, owner: Owner, at: Node): Promise<string | undefined> {
  const cls = nodeCovering(draft.unit.sourceFile, owner.extent);
  const self =
    isClassLikeDeclaration(cls) &&
    instanceMemberAround(at, cls) &&
    descendantsOf(cls).find((node) => isThisExpression(node) && instanceMemberAround(node, cls));
  if (!self) return undefined;
  const type = await (await draft.checker.getTypeAtLocation(self)).getApparentType();
  for (const [name, condition] of Object.entries(INHERITED_TESTS)) {
    if (name === 'isConnected' && !owner.ends.some(({ method }) => method === 'disconnectedCallback')) continue;
    const member = await draft.checker.getTypeOfPropertyOfType(type, name);
    if (member && (await draft.checker.typeToString(member)) === 'boolean') return condition;
  }
  return undefined;
}

async function addFlag(
  draft: Draft,
  owner: Owner,
  teardown: FunctionLikeDeclaration,
  at: Node,
): Promise<EndTest | undefined> {
  const { style } = draft;
  const scope = nodeCovering(draft.unit.sourceFile, owner.extent);
  let condition: string;
  let declared: TextEdit[] | undefined;
  // React mounts an instance again in strict mode, so its end is not final.
  if (isClassLikeDeclaration(scope) && instanceMemberAround(at, scope) && owner.lifecycle !== 'react-class') {
    const name = await freshMemberName(draft, scope, 'disposed');
    condition = `this.${name}`;
    declared = await addField(draft, scope, { name, type: undefined, value: 'false', isMutable: true });
  } else if (
    isFunctionLikeDeclaration(scope) &&
    scope.body &&
    isBlock(scope.body) &&
    owner.lifecycle !== 'react-function'
  ) {
    condition = await localNamer(draft, at)(owner.kind === 'effect' ? 'cancelled' : 'disposed');
    declared = await prepend(draft, scope.body, [statement(style, `let ${condition} = false`)]);
  } else {
    return undefined;
  }
  const set = await runFirstIn(draft, teardown, [statement(style, `${condition} = true`)]);
  return declared && { condition, edits: [...declared, ...set] };
}
