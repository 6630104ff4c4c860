import type { Node } from 'typescript/ast';
import { spanKey } from '../facts/span.ts';
import type { FileGraph } from '../graph/graph.ts';
import type { Hazard } from '../hazards/hazard.ts';
import type { RuleId } from '../rules/catalog.ts';
import type { Finding } from '../rules/finding.ts';
import type { SourceUnit } from '../workspace/source-unit.ts';
import { abortInTeardown } from './abort-in-teardown.ts';
import { addOnce } from './add-once.ts';
import { awaitResult } from './await-result.ts';
import { callBaseTeardown } from './call-base-teardown.ts';
import { checkAfterAwait } from './check-after-await.ts';
import { collectSubscription } from './collect-subscription.ts';
import { declareUsing } from './declare-using.ts';
import type { FixContext, HazardContext, Proposal } from './fix-context.ts';
import type { Fix } from './fix.ts';
import { copyRemoval, useOwnHelper } from './follow-sibling.ts';
import { handOver } from './hand-over.ts';
import { keepInSlot } from './keep-in-slot.ts';
import { bindDestructured, bindInConstructor, bindMethod, wrapMethod } from './keep-this.ts';
import { leaveRegistry } from './leave-registry.ts';
import { loopOverCopy } from './loop-over-copy.ts';
import { matchRelease } from './match-release.ts';
import { nameReceiver } from './name-receiver.ts';
import { passAsStore } from './pass-as-store.ts';
import { asWritten } from './reading/origins.ts';
import { releaseBeforeAssigning } from './release-before-assigning.ts';
import { releaseCollection } from './release-collection.ts';
import { removeBeforeAdding, replaceEarlier, replaceEarlierInModule } from './release-earlier.ts';
import { releaseHolder } from './release-holder.ts';
import { releaseInFinally } from './release-in-finally.ts';
import { releaseInReach } from './release-in-reach.ts';
import { balanceInFinally, moveToFinally, releaseBeforeExit } from './release-on-every-path.ts';
import { releaseOnSettling } from './release-on-settling.ts';
import { removeAsField, removeInTeardown } from './remove-in-teardown.ts';
import { reorderTeardown } from './reorder-teardown.ts';
import { returnCleanup } from './return-cleanup.ts';
import { revokeAfterClick } from './revoke-after-click.ts';
import { suppress } from './suppress.ts';
import { takeUntilEnd } from './take-until-end.ts';
import { useSignal } from './use-signal.ts';
import { wrapHandle } from './wrap-handle.ts';
import { wrapListener } from './wrap-listener.ts';
import { draftOf, finished, type Draft } from './writing/draft.ts';
import { withTypeImports } from './writing/imports.ts';
import { localNamer } from './writing/names.ts';
import { nodeCovering } from './writing/syntax.ts';
import { addsTypeError } from './writing/type-check.ts';

/** Nothing where a fixer knows no correct fix. Of several with one title, the first that compiles is offered. */
type Answer = Proposal | readonly Proposal[] | undefined;
/** `at` is the node of the finding. */
type Fixer = (context: FixContext, at: Node) => Promise<Answer>;
type HazardFixer = (context: HazardContext) => Answer | Promise<Answer>;
type Offer = Proposal & Pick<Fix, 'fixer'>;
/** Undefined where the work throws. */
type Attempt = <T>(work: () => T | Promise<T>) => Promise<T | undefined>;

const LEAK_FIXERS: readonly Fixer[] = [
  abortInTeardown,
  useSignal,
  nameReceiver,
  passAsStore,
  handOver,
  takeUntilEnd,
  useOwnHelper,
  releaseHolder,
  releaseCollection,
  releaseOnSettling,
  removeInTeardown,
  copyRemoval,
  releaseInReach,
  removeAsField,
  keepInSlot,
  collectSubscription,
  wrapListener,
  wrapHandle,
  declareUsing,
  releaseInFinally,
  revokeAfterClick,
  addOnce,
  replaceEarlierInModule,
];

/** Each rule's fixers, best first: the first that has a fix is the preferred one. */
const FIXERS: Partial<Record<RuleId, readonly Fixer[]>> = {
  'leaked-listener': LEAK_FIXERS,
  'leaked-timer': LEAK_FIXERS,
  'leaked-subscription': LEAK_FIXERS,
  'leaked-resource': LEAK_FIXERS,
  'mismatched-release': [matchRelease],
  'repeated-registration': [removeBeforeAdding, replaceEarlier, replaceEarlierInModule],
  'overwritten-resource': [releaseBeforeAssigning],
  'skipped-release': [returnCleanup, moveToFinally, releaseBeforeExit],
};

/** The same for findings that are not about one resource, with the hazards that each rule reports. */
const HAZARD_FIXERS: Partial<Record<RuleId, Partial<Record<Hazard['kind'], readonly HazardFixer[]>>>> = {
  'skipped-release': { 'unbalanced-lease': [balanceInFinally] },
  'missing-super-teardown': { 'base-teardown-skipped': [callBaseTeardown] },
  'callback-after-release': { 'resumed-use': [checkAfterAwait], 'resumed-registration': [checkAfterAwait] },
  'escaping-resource': { escaped: [awaitResult] },
  'lost-this': { 'this-lost': [bindInConstructor, wrapMethod, bindMethod, bindDestructured] },
  'mutation-during-dispatch': { 'spliced-in-dispatch': [loopOverCopy] },
  'teardown-order': { 'released-too-early': [reorderTeardown] },
  'unbounded-registry': { 'registry-grows': [leaveRegistry] },
};

/** The tests demand a generated program for each, which is run before and after its fix. */
export const FIXER_NAMES: ReadonlySet<string> = new Set(
  [...Object.values(FIXERS), ...Object.values(HAZARD_FIXERS).flatMap((it) => Object.values(it))]
    .flat()
    .map(({ name }) => name),
);

/** The fixes for a finding, each an alternative to the others, with the suppression last. One that fails is left out. */
export async function fixesFor(
  finding: Finding,
  graph: FileGraph,
  unit: SourceUnit,
  onError: (error: unknown) => void,
): Promise<Fix[]> {
  const draft = draftOf(unit);
  const attempt: Attempt = async (work) => {
    try {
      return await work();
    } catch (error) {
      onError(error);
      return undefined;
    }
  };
  const repairs = (await attempt(() => repairsOf(draft, finding, graph, attempt))) ?? [];
  const proposals = [...repairs, ...offersOf(suppress, suppress(draft, finding))];
  const fixes: Fix[] = [];
  for (const { title, grade, fixer, needsTypeCheck, edits: loose } of proposals) {
    const edits = await attempt(async () => finished(draft, await withTypeImports(draft, loose)));
    if (
      !edits?.length ||
      fixes.some((fix) => fix.title === title || JSON.stringify(fix.edits) === JSON.stringify(edits))
    )
      continue;
    if (needsTypeCheck && (await addsTypeError(draft, edits))) continue;
    fixes.push({ title, grade, fixer, edits, preferred: fixes.length === 0 && grade !== 'suppress' });
  }
  return fixes;
}

function offersOf({ name }: { readonly name: string }, answer: Answer): Offer[] {
  return [answer ?? []].flat().map((proposal) => ({ ...proposal, fixer: name }));
}

async function repairsOf(draft: Draft, finding: Finding, graph: FileGraph, attempt: Attempt): Promise<Offer[]> {
  const ask = async <F extends Fixer | HazardFixer>(
    fixers: readonly F[] | undefined,
    call: (fixer: F) => Answer | Promise<Answer>,
  ): Promise<Offer[]> =>
    (await Promise.all((fixers ?? []).map(async (fixer) => offersOf(fixer, await attempt(() => call(fixer)))))).flat();
  const { sourceFile, project } = draft.unit;
  // The tree of a file that is half typed is the parser's guess, and edits made from it could lose code.
  if ((await project.program.getSyntacticDiagnostics(sourceFile.fileName)).length > 0) return [];
  const at = nodeCovering(sourceFile, finding.at);
  if (!finding.resource) {
    const fixers = HAZARD_FIXERS[finding.rule] ?? {};
    const hazard = graph.hazards.find((each) => spanKey(each.at) === spanKey(finding.at) && each.kind in fixers);
    return hazard ? ask(fixers[hazard.kind], (fixer) => fixer({ draft, graph, hazard, at })) : [];
  }
  const resource = await asWritten(draft, finding.resource);
  if (resource.at.file !== graph.file) return [];
  const acquisition = nodeCovering(sourceFile, resource.at);
  const renamed = (): FixContext => ({
    draft,
    graph,
    resource,
    acquisition,
    fresh: localNamer(draft, acquisition),
    renamed,
  });
  return ask(FIXERS[finding.rule], (fixer) => fixer(renamed(), at));
}
