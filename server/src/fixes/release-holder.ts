import {
  SyntaxKind,
  isBinaryExpression,
  isCallExpression,
  isConstructorDeclaration,
  isExpressionStatement,
  isIdentifier,
  isIfStatement,
  isMemberName,
  isPropertyAccessExpression,
  isPropertyDeclaration,
  isVariableDeclaration,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import { isConstant, isInert } from './reading/constancy.ts';
import { reschedules } from './reading/loops.ts';
import { isDeclaredBefore } from './stores/drains.ts';
import { handleOf, isReleasedAsynchronously, receiverOf, releaseOf } from './releases/handle.ts';
import { releaseStatement } from './releases/hold.ts';
import { lastUserIn } from './teardowns/last-user.ts';
import { firesOnce } from './stores/pending-timers.ts';
import { anchorOf, runsOnceIn } from './reading/site.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { prepend, surround } from './writing/blocks.ts';
import { nameOfFunction } from './writing/names.ts';
import {
  ancestorsOf,
  descendantsOf,
  fieldNameOf,
  functionAround,
  isAssignment,
  isWithin,
  lastNameOf,
  nodeAt,
  nodeCovering,
} from './writing/syntax.ts';
import { verbOf, whereOf } from './writing/titles.ts';
import { isAny } from './writing/types.ts';

/** Releases a handle from the field or variable that already holds it, where that loses no earlier handle. */
export async function releaseHolder(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const handle = await configured(context, handleOf(acquisition));
  const isDefault = isDefaultValue(handle);
  const holder = holderOf(isDefault ? handle.parent : handle);
  const teardown = holder && (await teardownOf(context));
  if (!holder || !teardown) return undefined;
  if (!(await isReadable(context, holder.node))) return undefined;
  if (isDefault && !releasesDefaults(context, teardown.functions)) return undefined;
  const receiver = receiverOf(context);
  if (receiver && !isInert(receiver)) return undefined;
  const used = [isPropertyDeclaration(holder.node.parent) ? undefined : holder.node, receiver];
  if (!used.every((node) => node === undefined || teardown.reaches(node))) return undefined;
  const isOnlyOne = holdsOneAtATime(context, holder, teardown.acquiresOnce);
  const isReplaced = !isOnlyOne && !isTakenForOnlyOne(context, holder);
  // An object in a holder is done with when the next takes its place. A timer's callback may still be counted on.
  const replacing =
    isReplaced && resource.family === 'resource' && !isDefault ? anchorOf(draft, handle.parent) : undefined;
  if (isReplaced && !replacing) return undefined;

  const release = await releaseOf(context, {
    code: holder.code,
    typed: holder.node,
    mayBeUnset: !isAlwaysSet(holder.node),
  });
  if (!release) return undefined;
  // A timer's id means nothing to another window than the one that started it.
  const mayMove = receiver !== undefined && !(await isConstant(draft, receiver));
  const statements = [releaseStatement(draft.style, release)];
  const user = resource.family === 'resource' ? lastUserIn(teardown.functions, holder.code) : undefined;
  const needsJudgement =
    isDefault || mayMove || !isOnlyOne || user?.isAlwaysPassed === false || (await isReleasedAsynchronously(context));
  return {
    title: `${verbOf(resource)} \`${holder.code}\` ${replacing ? 'before it is assigned, and ' : ''}${whereOf(teardown)}`,
    grade: needsJudgement ? 'unsafe' : teardown.grade,
    needsTypeCheck: teardown.needsTypeCheck,
    edits: [
      ...(replacing ? await surround(draft, replacing, { before: statements, within: [], after: [] }) : []),
      ...(await (user?.isAlwaysPassed
        ? prepend(draft, user.statement.parent, statements, user.statement)
        : teardown.run(statements))),
    ],
  };
}

/** `new Manager().withWrap()` for `new Manager()`, where each call of the chain gives the same object. */
async function configured(context: FixContext, handle: Node): Promise<Node> {
  const { parent: member } = handle;
  if (!isPropertyAccessExpression(member) || !isCallExpression(member.parent)) return handle;
  const types = await context.draft.checker.getTypeAtLocation([handle, member.parent]);
  return types[0]?.id === types[1]?.id && types[0] && !isAny(types[0]) ? configured(context, member.parent) : handle;
}

/** `new Store()` in `options.store ?? new Store()`. */
function isDefaultValue(node: Node): boolean {
  const { parent } = node;
  if (!isBinaryExpression(parent) || parent.right !== node) return false;
  return [SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken].includes(parent.operatorToken.kind);
}

/** Such a field may hold what was only lent. It counts as the owner's where the teardown treats another one so. */
function releasesDefaults({ draft, graph, resource }: FixContext, teardowns: readonly Node[]): boolean {
  return graph.resources.some(({ owner, at, releases }) => {
    const node = owner.id === resource.owner.id ? nodeAt(draft.unit, at) : undefined;
    const places = releases.flatMap((release) => nodeAt(draft.unit, release.at) ?? []);
    const isAlways = (place: Node): boolean => teardowns.some((fn) => place.parent.parent.parent === fn);
    return node !== undefined && isDefaultValue(handleOf(node)) && places.some(isAlways);
  });
}

interface Place {
  readonly node: Node;
  readonly code: string;
}

function holderOf(handle: Node): Place | undefined {
  const { parent } = handle;
  if (isPropertyDeclaration(parent)) {
    return isMemberName(parent.name) ? { node: parent.name, code: `this.${parent.name.text}` } : undefined;
  }
  if (!isAssignment(parent) || parent.right !== handle) return undefined;
  const { left } = parent;
  const isCell =
    isPropertyAccessExpression(left) && isIdentifier(left.expression) && /^(?:current|value)$/.test(left.name.text);
  return isIdentifier(left) || isCell || fieldNameOf(left) !== undefined
    ? { node: left, code: left.getText() }
    : undefined;
}

/** A variable with neither a type nor a first value has its type from the flow, which a closure cannot follow. */
async function isReadable({ draft }: FixContext, holder: Node): Promise<boolean> {
  if (!isIdentifier(holder) || isPropertyDeclaration(holder.parent) || draft.style.types === 'none') return true;
  const declared = await (await draft.checker.getResolvedSymbol(holder))?.valueDeclaration?.resolve(draft.unit.project);
  return (
    declared !== undefined && isVariableDeclaration(declared) && (declared.type ?? declared.initializer) !== undefined
  );
}

/** Whether the holder is empty, spent or released whenever the acquisition assigns it. */
function holdsOneAtATime(context: FixContext, holder: Place, acquiresOnce: boolean): boolean {
  const { draft, resource, acquisition } = context;
  const { parent } = handleOf(acquisition);
  if (acquiresOnce || (isBinaryExpression(parent) && parent.operatorToken.kind !== SyntaxKind.EqualsToken)) return true;
  const fn = functionAround(acquisition);
  if (!fn) return false;
  if (firesOnce(resource) && reschedules(context, fn)) return true;
  const isInLoop = !runsOnceIn(acquisition, fn);
  const earlier = descendantsOf(fn).filter((node) => node.end <= parent.pos && functionAround(node) === fn);
  const isChecked = earlier.some(
    (node) =>
      node.getText() === holder.code &&
      ancestorsOf(node).some((at) => isIfStatement(at) && isWithin(node, at.expression)),
  );
  const releasers = resource.releases
    .filter(({ at }) => at.file === draft.unit.file)
    .map(({ at }) => nodeCovering(draft.unit.sourceFile, at));
  const isReleased = releasers.some((release) => {
    const helper = nameOfFunction(functionAround(release));
    return earlier.some(
      (node) =>
        node === release || (isCallExpression(node) && helper !== undefined && lastNameOf(node.expression) === helper),
    );
  });
  return !isInLoop && (isChecked || isReleased);
}

/** Rightly or not, the owner releases from this holder at other times, or from those that are set beside it. */
function isTakenForOnlyOne({ draft, graph, resource, acquisition }: FixContext, holder: Place): boolean {
  const fn = functionAround(acquisition);
  return (
    resource.releases.length > 0 ||
    // An object that replaces the constructor's is released from the same field.
    (resource.family === 'resource' &&
      isDeclaredBefore(holder.node, acquisition) &&
      fieldNameOf(holder.node) !== undefined) ||
    graph.resources.some(({ at, verdict, family }) => {
      const node = verdict === 'released' && family === resource.family ? nodeAt(draft.unit, at) : undefined;
      return node !== undefined && functionAround(node) === fn && holderOf(handleOf(node)) !== undefined;
    })
  );
}

/** Whether every instance has the field set: by its initialiser, or by a statement of the constructor itself. */
function isAlwaysSet(holder: Node): boolean {
  if (isPropertyDeclaration(holder.parent)) return true;
  const [, statement, , fn] = ancestorsOf(holder);
  return (
    statement !== undefined && isExpressionStatement(statement) && fn !== undefined && isConstructorDeclaration(fn)
  );
}
