import {
  isArrowFunction,
  isBlock,
  isCallExpression,
  isExpressionStatement,
  isFunctionDeclaration,
  isFunctionLikeDeclaration,
  isIdentifier,
  isReturnStatement,
  isVariableDeclaration,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { holdHandle } from './releases/handle.ts';
import { releaseStatement } from './releases/hold.ts';
import type { Hold } from './releases/hold.ts';
import { firesOnce } from './stores/pending-timers.ts';
import { holdRegistration, isRegistration } from './releases/registration.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { anchorOf, ownerNodeOf } from './reading/site.ts';
import { surround } from './writing/blocks.ts';
import { ancestorsOf, functionAround, isAssignment, isWithin, lastNameOf, variablesIn } from './writing/syntax.ts';
import { subjectOf, verbOf } from './writing/titles.ts';

/** With more places than this, one `finally` reads better than the same line in each. */
const MAX_SETTLINGS = 3;
/** These never call back before they return. */
const DEFERS = /^(?:on|once|add(?:Event)?Listener|set(?:Timeout|Interval)|then|catch)$/;
const REMOVES = /^(?:off|remove(?:Event)?Listener)$/;

/** Releases what a promise waits with in front of each `resolve()` and `reject()`, so it settles as soon as before. */
export async function releaseOnSettling(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const executor = resource.owner.kind === 'promise' ? ownerNodeOf(context) : undefined;
  const anchor = anchorOf(draft, acquisition);
  if (!executor || !isFunctionLikeDeclaration(executor) || !executor.body || !isBlock(executor.body)) return undefined;
  if (anchor?.parent !== executor.body || !executor.parameters.every(({ name }) => isIdentifier(name)))
    return undefined;
  const names = executor.parameters.map(({ name }) => name.getText());
  const endsItself =
    firesOnce(resource) || (isCallExpression(acquisition) && lastNameOf(acquisition.expression) === 'once');
  const uses = variablesIn(executor.body).filter(
    (node) =>
      names.includes(node.getText()) &&
      !(endsItself && isWithin(node, acquisition)) &&
      // What is only handed on before the acquisition, as in `setTimeout(resolve)`, settles the promise after it.
      !(node.end <= anchor.pos && functionAround(node) === executor && settlingAt(node)),
  );
  const places = uses.flatMap((use) => settlingAt(use) ?? []);
  if (places.length === 0 || places.length !== uses.length || places.length > MAX_SETTLINGS) return undefined;
  // In front of its declaration, a constant may be used only by what runs later.
  const follows = (place: Node): boolean =>
    place.pos >= anchor.end &&
    !ancestorsOf(place).some((at) => isFunctionDeclaration(at) && isWithin(at, executor.body ?? executor));
  if (!places.every((place) => follows(place) || isDeferred(place, executor))) return undefined;

  // A stream may emit before `subscribe` has returned its handle.
  const mayFireAtOnce = !isRegistration(resource) && resource.family !== 'timer';
  if (mayFireAtOnce && places.some((place) => isWithin(place, anchor))) return undefined;

  // The callback moves, and takes the releases inside it along. Those name it, so it is held twice.
  const hold = (inner?: readonly TextEdit[]): Promise<Hold | undefined> => {
    const named = context.renamed();
    return isRegistration(resource)
      ? holdRegistration(named, inner)
      : holdHandle(named, () => Promise.resolve(inner ?? []));
  };
  const first = await hold();
  if (!first || !places.every((place) => first.repeats.every((node) => meansTheSameIn(place, node, executor))))
    return undefined;
  const before = [releaseStatement(draft.style, first.release)];
  const releasesAt = async (nodes: readonly Node[]): Promise<TextEdit[]> =>
    (await Promise.all(nodes.map((node) => surround(draft, node, { before, within: [], after: [] })))).flat();
  const held = await hold(await releasesAt(places.filter((place) => isWithin(place, anchor))));
  return (
    held && {
      title: `${verbOf(resource)} ${subjectOf(resource)} where the promise settles`,
      // A listener may be meant to go on after that.
      grade: 'unsafe',
      edits: [
        ...(await surround(draft, anchor, { ...held, after: [] })),
        ...(await releasesAt(places.filter((place) => !isWithin(place, anchor)))),
      ],
      needsTypeCheck: true,
    }
  );
}

/** The statement, or arrow function's body, that is a call of this `resolve` or `reject`. */
function settlingAt({ parent: call, pos }: Node): Node | undefined {
  if (!isCallExpression(call) || call.expression.pos !== pos) return undefined;
  if (isExpressionStatement(call.parent) || isReturnStatement(call.parent)) return call.parent;
  return isArrowFunction(call.parent) ? call : undefined;
}

function isDeferred(place: Node, executor: Node): boolean {
  const callback = ancestorsOf(place).find(
    (node) => isFunctionLikeDeclaration(node) && functionAround(node) === executor,
  );
  if (!callback) return false;
  const { parent } = callback;
  // A callback that an earlier fix has named is judged by where the name goes.
  const mentions = isVariableDeclaration(parent)
    ? variablesIn(executor).filter((node) => node !== parent.name && node.getText() === parent.name.getText())
    : [callback];
  return mentions.every(({ parent: user }) =>
    isCallExpression(user)
      ? DEFERS.test(lastNameOf(user.expression) ?? '') || REMOVES.test(lastNameOf(user.expression) ?? '')
      : isAssignment(user) && /^on[a-z]+$/.test(lastNameOf(user.left) ?? ''),
  );
}
