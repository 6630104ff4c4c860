import type { FunctionFacts } from '../../facts/facts.ts';
import { contains, type Span } from '../../facts/span.ts';
import { and, anyOf, granting, implies, isPossible, type Condition } from '../../flow/effects/conditions.ts';
import { isDirect, type Effect } from '../../flow/effects/effects.ts';
import { functionsOf } from '../../flow/trails/callbacks.ts';
import { isAbout } from '../../flow/trails/paths.ts';
import { isWithin } from '../../flow/values/values.ts';
import { runsAtEnd } from '../../ownership/owners/ends.ts';
import type { Judgement } from '../../ownership/verdicts/case.ts';
import type { Liveness, Stretch } from './lookups.ts';
import { storeReleasesOf } from './onward.ts';

/** By file, then by the offset at which a line starts. */
type Canvas = Map<string, Map<number, Stretch>>;

/** Colours the lines that a span touches. Undefined wipes them. */
function paint(canvas: Canvas, text: string, { file, start, end }: Span, state: Liveness | undefined): void {
  const lines = canvas.get(file) ?? new Map<number, Stretch>();
  canvas.set(file, lines);
  for (let from = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1; from < end;) {
    const to = endOfLine(text, from);
    if (state) lines.set(from, { at: { file, start: from, end: to }, state });
    else lines.delete(from);
    from = to + 1;
  }
}

function endOfLine(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

/** What it is once a function has got to `point`. `entry` is what it was when the function began. */
function stateAt(it: Judgement, point: Effect, releases: readonly Effect[], entry: Liveness): Liveness | undefined {
  const { effect, trail } = it;
  const isAcquiring = point.fn === effect.fn;
  const acquired: Condition = isAcquiring ? effect.when : true;
  const here = and(point.when, acquired);
  if (!isPossible(here)) return undefined;
  const passed = releases.filter(
    ({ order, finalizes, at }) =>
      (!isAcquiring || order > effect.order) &&
      order <= point.order &&
      // `using` is written at the start of the block whose end it runs at.
      !(finalizes && at.start === finalizes.start),
  );
  // A test of the handle asks whether there is anything to release, and a loop over its collection reaches it.
  const released = granting(
    anyOf(passed.map((release) => release.when)),
    (atom) => atom.role === 'loop' || isAbout(atom, (value) => trail?.holds(value) ?? false),
  );
  if (implies(here, released)) return 'released';
  if (isPossible(and(here, released))) return 'maybe';
  if (!isAcquiring) return entry;
  const hasEscaped = it.escape !== undefined && point.at.start > it.escape.end;
  return implies(point.when, acquired) && !hasEscaped ? 'live' : 'maybe';
}

function paintFunction(
  canvas: Canvas,
  it: Judgement,
  fn: FunctionFacts,
  all: readonly Effect[],
  entry: Liveness,
): void {
  const { unit, effect } = it;
  const text = unit.program.factsOf(fn.at.file)?.text ?? '';
  const releases = all.filter((release) => release.fn === fn);
  const isAcquiring = fn === effect.fn;
  // A class's field initialisers count as part of its constructor, but they lie outside it.
  const extent = contains(fn.extent, effect.at) || !isAcquiring ? fn.extent : effect.at;
  const points = unit
    .effectsIn(fn)
    .filter((point) => contains(extent, point.at) && (isDirect(point) || releases.includes(point)))
    .filter((point) => !isAcquiring || point.order > effect.order)
    .sort((a, b) => a.at.end - b.at.end || a.order - b.order);
  let from = isAcquiring ? effect.at.start : extent.start;
  let state: Liveness | undefined = isAcquiring ? 'live' : entry;
  if (isAcquiring) {
    paint(canvas, text, { ...extent, end: from }, undefined);
    paint(canvas, text, effect.at, state);
    from = endOfLine(text, effect.at.end) + 1;
  }
  for (const point of points) {
    if (point.at.end <= from && !releases.includes(point)) continue;
    // The lines that lead up to a release are not yet released.
    const before = stateAt(
      it,
      point,
      releases.filter(({ at }) => at.end <= point.at.start),
      entry,
    );
    if (from < point.at.start) paint(canvas, text, { ...extent, start: from, end: point.at.start }, before);
    state = stateAt(it, point, releases, entry);
    paint(canvas, text, { ...point.at, start: Math.min(Math.max(from, point.at.start), point.at.end - 1) }, state);
    from = Math.max(from, endOfLine(text, point.at.end) + 1);
  }
  if (from < extent.end) paint(canvas, text, { ...extent, start: from }, state);
}

function joined(lines: Iterable<Stretch>): Stretch[] {
  const runs: Stretch[] = [];
  for (const line of [...lines].sort((a, b) => a.at.start - b.at.start)) {
    const last = runs.at(-1);
    if (last?.state === line.state && last.at.end + 1 === line.at.start) {
      runs[runs.length - 1] = { ...last, at: { ...last.at, end: line.at.end } };
    } else runs.push(line);
  }
  return runs;
}

/** Where a resource is live, in the code that acquires it, the code that releases it and the rest of its owner. */
export function stretchesOf(it: Judgement): Stretch[] {
  const { unit, effect, owner, verdict } = it;
  const { acquisition } = effect;
  const releases = it.releases.length > 0 ? it.releases : storeReleasesOf(it);
  const isLocal =
    verdict === 'transferred'
      ? !it.endsWithOwner
      : verdict === 'released' && !it.endsWithOwner && releases.every(({ fn }) => fn === effect.fn);
  const isAlwaysMade = effect.when === true && (effect.fn === owner.class?.initialiser || effect.fn === owner.fn);
  const lastsToEnd = !acquisition.once && verdict !== 'unknown' && releases.every(({ fn }) => runsAtEnd(unit, fn));
  const entry = isAlwaysMade && lastsToEnd ? 'live' : 'maybe';

  const methods = isLocal ? [] : unit.functions.filter((fn) => owner.class !== undefined && fn.class === owner.class);
  const callbacks = functionsOf(unit, acquisition.callback).filter((fn) => fn.at.file === effect.at.file);
  const others = new Set([...methods.filter((fn) => fn !== owner.class?.initialiser), ...releases.map(({ fn }) => fn)]);
  const functions = [...new Set([effect.fn, ...others, ...callbacks])];
  const canvas: Canvas = new Map();
  // The outermost first, so that a function inside another paints over it.
  for (const fn of functions.sort((a, b) => a.extent.start - b.extent.start || b.extent.end - a.extent.end)) {
    const isOnAcquiringLine = fn !== effect.fn && isWithin(fn, effect.fn) && contains(effect.at, fn.extent);
    if (isOnAcquiringLine && !others.has(fn)) continue;
    paintFunction(canvas, it, fn, releases, callbacks.includes(fn) && !others.has(fn) ? 'live' : entry);
  }
  return [...canvas.values()].flatMap((lines) => joined(lines.values()));
}
