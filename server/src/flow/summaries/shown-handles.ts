// A value that no model or type explains is a resource if the project is seen to release it, or its like.
import type { FileFacts } from '../../facts/facts.ts';
import type { CallExpr } from '../../facts/syntax.ts';
import type { Release } from '../../models/model.ts';
import { Program } from '../../program/program.ts';
import { memo } from '../../program/query.ts';
import { acquisition, type Acquisition, type CallEffect, type Effect } from '../effects/effects.ts';
import { traceOf } from '../effects/trace.ts';
import { calleeOf } from '../queries.ts';
import { follow } from '../trails/trail.ts';
import { Unit } from '../trails/unit.ts';
import { isPlatform, mayBeCallback, type Callee } from '../values/callees.ts';
import { valueOf } from '../values/evaluate.ts';
import { isModelled } from '../values/handle-types.ts';
import { effectsByModel } from './library-calls.ts';

/** A function with more calls than this is judged by the first of them. */
const MAX_PEERS = 24;
/** A longer callee is a chain of calls, and no disposer's name. */
const MAX_NAME = 80;

/** A file's own effects and what models say of them. Summaries are left out, since they depend on the answer. */
const plainUnitOf = memo((program, facts: FileFacts): Unit => {
  const withModel = (effect: Effect): Effect[] => {
    const callee = effect.kind === 'call' && effect.site ? calleeOf(program, effect.site) : undefined;
    return effect.kind === 'call' && callee?.model
      ? [effect, ...effectsByModel(program, effect, callee, callee.model)]
      : [effect];
  };
  return new Unit(program, facts.functions, (fn) => traceOf(program, fn).effects.flatMap(withModel));
});

function callbackOf({ catalog }: Program, { args, name, site }: Callee): number | undefined {
  const position = args.findIndex((it) => it.kind === 'function' || it.kind === 'bound');
  if (site.isNew || position >= 0) return site.isNew ? undefined : position;
  return catalog.says('subscribers', name) && mayBeCallback(args.at(-1)) ? args.length - 1 : undefined;
}

function mayAcquire(program: Program, callee: Callee): boolean {
  const { catalog } = program;
  const { name, site, declaration, frames } = callee;
  if (frames.length > 0 || callee.class || isPlatform(declaration) || catalog.says('wrappers', name)) return false;
  if (isModelled(program, callee)) return false;
  const isOpener = site.isNew || catalog.says('factories', name) || catalog.says('attachers', name);
  // Closing a dialog or a message is its user's business.
  return (
    (isOpener || callbackOf(program, callee) !== undefined) && !catalog.finds('popups', program.quote(site.callee))
  );
}

/** Most files release nothing, and need no unit to tell. */
const mayShowRelease = memo(({ catalog }, { calls, text }: FileFacts): boolean =>
  calls.some(({ callee, args }) => {
    if (args.length > 0) return false;
    const name = 'name' in callee ? callee.name : undefined;
    const isEnd = catalog.says('teardowns', name) || catalog.says('closers', name) || catalog.says('stops', name);
    return (
      isEnd ||
      (callee.end - callee.start < MAX_NAME && catalog.finds('disposers', text.slice(callee.start, callee.end)))
    );
  }),
);

/** How the result of this very call is released in its file, if it is. */
const releaseShownAt = memo((program, site: CallExpr): Release | undefined => {
  const { catalog } = program;
  const facts = program.factsOf(site.file);
  if (!facts || !mayShowRelease(program, facts)) return undefined;
  const subscribes = callbackOf(program, calleeOf(program, site)) !== undefined;
  const { calls, holds } = follow(plainUnitOf(program, facts), valueOf(program, site));
  const isEnd = (name: string): boolean =>
    catalog.says('teardowns', name) || catalog.says('closers', name) || (subscribes && catalog.says('stops', name));
  const bare = calls.filter(({ args }) => args.length === 0);
  const methods = bare.filter(({ receiver, name }) => holds(receiver) && isEnd(name)).map(({ name }) => name);
  if (methods.length > 0) return { methods: [...new Set([...methods, ...catalog.words('teardowns')])] };
  const isDisposer = ({ callee, site: call }: CallEffect): boolean =>
    holds(callee) && call !== undefined && catalog.finds('disposers', program.quote(call.callee));
  return !site.isNew && bare.some(isDisposer) ? { call: true } : undefined;
});

function isSameFunction(a: Callee, b: Callee): boolean {
  const [first, second] = [a.declaration, b.declaration];
  if (!first || !second) return a.value.kind !== 'unknown' && a.value.key === b.value.key;
  return first.from === second.from && first.container === second.container && first.key === second.key;
}

/** What at least half of a function's callers release, the others must release too. */
function releaseShownByPeers(program: Program, callee: Callee): Release | undefined {
  const peers: CallExpr[] = [];
  for (const site of program.callsNamed(callee.name)) {
    if (site !== callee.site && isSameFunction(callee, calleeOf(program, site))) peers.push(site);
    if (peers.length === MAX_PEERS) break;
  }
  const shown = peers.flatMap((site) => releaseShownAt(program, site) ?? []);
  return shown.length * 2 >= peers.length ? shown[0] : undefined;
}

export function shownHandleOf(program: Program, callee: Callee): Acquisition | undefined {
  if (!mayAcquire(program, callee)) return undefined;
  const { site, receiver, args, name } = callee;
  const own = releaseShownAt(program, site);
  const release = own ?? releaseShownByPeers(program, callee);
  if (!release) return undefined;
  const position = callbackOf(program, callee);
  const subscribes = position !== undefined || release.call === true;
  const hasSource = position !== undefined && receiver !== undefined && receiver.kind !== 'import';
  return acquisition({
    family: subscribes ? 'subscription' : 'resource',
    kind: subscribes ? 'subscription' : 'resource',
    label: name,
    handle: valueOf(program, site),
    release,
    source: hasSource ? receiver : undefined,
    sourceAt: hasSource && site.callee.kind === 'member' ? site.callee.object : undefined,
    callback: args[position ?? -1],
    callbackAt: site.args[position ?? -1],
    byType: true,
    byUse: true,
  });
}
