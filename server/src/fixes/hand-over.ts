import {
  isCallExpression,
  isExpressionStatement,
  isPropertyAccessExpression,
  isPropertyDeclaration,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { holdOf } from './releases/registration.ts';
import { collectorsOf, releaseNameOf } from './stores/collector.ts';
import type { Collector } from './stores/collector.ts';
import { handleOf, holdHandle } from './releases/handle.ts';
import { disposableOf, disposerOf } from './releases/hold.ts';
import { firesOnce } from './stores/pending-timers.ts';
import { disposableMakerOf, listenHelperOf } from './stores/project-helpers.ts';
import { followsAwait, runsOnceForOwner } from './reading/site.ts';
import { surround } from './writing/blocks.ts';
import { insert } from './writing/draft.ts';
import { indentAt } from './writing/lines.ts';
import { statement } from './writing/phrases.ts';
import { isAssignment } from './writing/syntax.ts';
import { subjectOf } from './writing/titles.ts';

/** Gives a resource to what its owner already collects the others with. */
export async function handOver(context: FixContext): Promise<Proposal[]> {
  const { resource, acquisition } = context;
  const { parent } = handleOf(acquisition);
  const isReplaced = isAssignment(parent) || isPropertyAccessExpression(parent);
  // What comes and goes while the owner lives would leave a spent handle in the collector each time.
  if (!runsOnceForOwner(context) && (isReplaced || firesOnce(resource) || resource.releases.length > 0)) return [];
  const proposals: Proposal[] = [];
  const seen = new Set<string>();
  for (const collector of await collectorsOf(context)) {
    if (seen.has(`${collector.callee} ${collector.releasesBy}`)) continue;
    seen.add(`${collector.callee} ${collector.releasesBy}`);
    const ways = [
      await throughHelper(context, collector),
      await asItIs(context, collector),
      await asDisposable(context.renamed(), collector),
    ];
    for (const edits of ways.filter((each) => each !== undefined)) {
      const grade =
        followsAwait(acquisition) || (resource.family === 'resource' && resource.releases.length > 0)
          ? 'unsafe'
          : 'safe';
      proposals.push({
        title: `Hand ${subjectOf(resource)} to \`${collector.callee}\``,
        grade,
        edits,
        needsTypeCheck: true,
      });
    }
  }
  return proposals;
}

/** `this._register(listen(window, 'resize', callback))` */
async function throughHelper(context: FixContext, collector: Collector): Promise<TextEdit[] | undefined> {
  const { resource, acquisition: call } = context;
  if (resource.remedy?.by !== 'removal' || resource.origin || !isCallExpression(call)) return undefined;
  const { expression: callee } = call;
  if (!isExpressionStatement(call.parent) || !isPropertyAccessExpression(callee) || callee.getText().includes('?.'))
    return undefined;
  if (isCallExpression(callee.expression) || call.typeArguments) return undefined;
  const helper = await listenHelperOf(context, collector, callee.name.text, call.arguments.length);
  const gap = /^\s/.test(context.draft.text.charAt(call.arguments.pos)) ? '' : ' ';
  return (
    helper && [
      ...helper.edits,
      insert(call.getStart(), `${collector.callee}(${helper.code}(`),
      { start: callee.expression.end, end: call.arguments.pos, text: `,${gap}` },
      insert(call.end, ')'),
    ]
  );
}

/** `this._register(editor.onDidChange(callback))` */
async function asItIs(context: FixContext, collector: Collector): Promise<TextEdit[] | undefined> {
  const { draft, resource, acquisition } = context;
  if (releaseNameOf(resource)?.replaceAll(/[[\]]/g, '') !== collector.releasesBy.replaceAll(/[[\]]/g, ''))
    return undefined;
  const handle = handleOf(acquisition);
  if (isExpressionStatement(handle.parent) || collector.returnsArgument) {
    return [insert(handle.getStart(), `${collector.callee}(`), insert(handle.end, ')')];
  }
  if (isPropertyDeclaration(handle.parent)) return undefined;
  const hold = await holdHandle(context.renamed());
  return (
    hold &&
    surround(draft, hold.anchor, { ...hold, after: [statement(draft.style, `${collector.callee}(${hold.variable})`)] })
  );
}

/** `this._register(toDisposable(() => clearInterval(interval)))` */
async function asDisposable(context: FixContext, collector: Collector): Promise<TextEdit[] | undefined> {
  const { draft, resource } = context;
  const { style } = draft;
  if (releaseNameOf(resource) === collector.releasesBy) return undefined;
  const takesFunction = collector.releasesBy === '()' || collector.releasesBy === 'unsubscribe';
  if (!takesFunction && collector.releasesBy !== 'dispose') return undefined;
  // A store of subscriptions takes a function, but an array of them does not.
  if (collector.releasesBy === 'unsubscribe' && !collector.callee.endsWith('.add')) return undefined;
  const hold = await holdOf(context);
  if (!hold) return undefined;
  const maker = takesFunction ? undefined : await disposableMakerOf(context, collector);
  const taken = columnsOf(context, hold.anchor) + `${collector.callee}(${maker?.code ?? ''}());`.length;
  const release = disposerOf(style, hold.release, taken);
  const argument = takesFunction ? release : maker ? `${maker.code}(${release})` : disposableOf(style, hold, taken);
  const after = [statement(style, `${collector.callee}(${argument})`)];
  return [...(maker?.edits ?? []), ...(await surround(draft, hold.anchor, { ...hold, after }))];
}

function columnsOf({ draft }: FixContext, anchor: Node): number {
  return indentAt(draft.text, anchor.getStart()).length;
}
