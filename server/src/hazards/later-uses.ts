import type { ClassFacts, FunctionFacts } from '../facts/facts.ts';
import type { Span } from '../facts/span.ts';
import { atomsOf, implies } from '../flow/effects/conditions.ts';
import { type CallEffect, type Effect, type Moment } from '../flow/effects/effects.ts';
import { traceOf } from '../flow/effects/trace.ts';
import { calleeOf, effectsOf, teardownsOf } from '../flow/queries.ts';
import { functionsOf } from '../flow/trails/callbacks.ts';
import { unitOf } from '../flow/trails/unit.ts';
import { constructionsOf } from '../flow/values/callers.ts';
import { valueOf } from '../flow/values/evaluate.ts';
import { nameOfClass } from '../flow/values/names.ts';
import { placeIn, prefixesOf, type Value } from '../flow/values/values.ts';
import { testsEndFlag } from '../ownership/owners/end-flags.ts';
import { clearedAtEnd, isField } from '../ownership/owners/fields.ts';
import type { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import { isFinalCall, writtenCalls, type Search, type Searched } from './search.ts';

/** Whether `later` runs only after `earlier` has, with the same thing still in `subject`. */
function certainlyFollows(
  effects: readonly Effect[],
  earlier: Moment,
  later: Pick<Moment, 'order' | 'when'>,
  subject: Value,
): boolean {
  if (
    later.order <= earlier.order + 0.5 ||
    prefixesOf(subject).some((it) => it.kind === 'element' || it.kind === 'either')
  )
    return false;
  const places = new Set(prefixesOf(subject).map((it) => it.key));
  const mayReplace = (it: Effect): boolean =>
    it.kind === 'store'
      ? places.has(it.place.key)
      : it.kind === 'call' &&
        it.at !== earlier.at &&
        it.frames.length > 0 &&
        subject.kind !== 'made' &&
        it.receiver?.key !== subject.key;
  return (
    !effects.some((it) => it.order > earlier.order && it.order < later.order && mayReplace(it)) &&
    implies(later.when, earlier.when)
  );
}

function receiverAt({ site, at }: CallEffect): Span {
  return site?.callee.kind === 'member' ? site.callee.object : at;
}

function usesAfterRelease({ program, facts, judgements }: Searched): Hazard[] {
  const { catalog } = program;
  const isFinal = ({ acquisition: { model, family, class: of } }: (typeof judgements)[number]['effect']): boolean =>
    family === 'resource' && !model?.startedBy && !model?.restarts && !model?.store && !of;
  const known = new Set(judgements.filter(({ effect }) => isFinal(effect)).flatMap((it) => it.releases));
  const isHarmless = (name: string): boolean =>
    catalog.mayRelease(name) ||
    catalog.says('destroyers', name) ||
    catalog.says('subscribers', name) ||
    /^(is|has|remove|clear|emit|unref|toString)/.test(name);
  return facts.functions.flatMap((fn) => {
    const effects = effectsOf(program, fn);
    return effects.flatMap((release) => {
      if (release.kind !== 'call' || !release.receiver || release.receiver.kind === 'self' || release.finalizes)
        return [];
      const { receiver, name } = release;
      // `fs.closeSync(fd)` releases its argument, and not its receiver.
      if (catalog.frees(release)) return [];
      if (
        known.has(release)
          ? name === 'end' || name === 'move' || name === 'disconnect'
          : !isFinalCall(program, release) || release.args.length > 0
      )
        return [];
      const use = writtenCalls(program, fn).find(
        (it) =>
          it.receiver?.key === receiver.key &&
          !isHarmless(it.name) &&
          (it.args.length > 0 || !catalog.says('getters', it.name)) &&
          certainlyFollows(effects, release, it, receiver),
      );
      if (!use) return [];
      const detail = {
        kind: 'used-after-release',
        subject: program.quote(receiverAt(use)),
        release: program.quote(release.at),
      } as const;
      return [
        hazard(
          use.at,
          detail,
          [{ at: release.at, text: 'it is released here' }],
          !known.has(release) && catalog.says('teardowns', name) ? 'only-by-name' : undefined,
        ),
      ];
    });
  });
}

/** The teardown that some maker of the class calls from the callback that it puts in this field. */
function teardownThrough(program: Program, of: ClassFacts, field: string): CallEffect | undefined {
  const { finals } = teardownsOf(program, of);
  for (const site of constructionsOf(program, of)) {
    const unit = unitOf(program, site.scope);
    const instance = valueOf(program, site);
    const calls = functionsOf(unit, placeIn(instance, field)).flatMap((fn) => writtenCalls(program, fn));
    const teardown = calls.find((call) => finals.includes(call.name) && call.receiver?.key === instance.key);
    if (teardown) return teardown;
  }
  return undefined;
}

function usesAfterCallback(program: Program, fn: FunctionFacts): Hazard[] {
  const of = fn.class;
  if (of?.form !== 'class' || teardownsOf(program, of).finals.length === 0) return [];
  return writtenCalls(program, fn).flatMap((call) => {
    if (!isField(call.callee) || call.frames.length > 0 || !of.members.get(call.name)?.isField) return [];
    const unit = unitOf(program, fn);
    const use = traceOf(program, fn).uses.find(
      (it) => it.order > call.order && !it.optional && isField(it.object) && clearedAtEnd(unit, it.object),
    );
    const isChecked =
      use && atomsOf(use.when).some((atom) => atom.at.start > call.at.start && testsEndFlag(unit, atom));
    const teardown = use && !isChecked ? teardownThrough(program, of, call.name) : undefined;
    if (!use || !teardown) return [];
    const names = {
      subject: program.quote(use.objectAt),
      callback: program.quote(call.at),
      teardown: `${nameOfClass(of)}.${teardown.name}()`,
    };
    return [
      hazard(use.at, { kind: 'used-after-callback', ...names }, [
        { at: teardown.at, text: 'the callback tears the object down here' },
      ]),
    ];
  });
}

function usesAfterMove(program: Program, fn: FunctionFacts): Hazard[] {
  const effects = effectsOf(program, fn);
  return effects.flatMap((move) => {
    if (move.kind !== 'move') return [];
    const { value } = move;
    const mover = program.factsOf(move.origin.file)?.calls.find((site) => site === move.origin);
    const members = mover && calleeOf(program, mover).model?.movedMembers;
    const isSpoilt = (name: string | undefined): boolean =>
      members
        ? members.includes(name ?? '')
        : !program.catalog.mayRelease(name) && name !== 'detached' && !program.catalog.says('endFlags', name);
    const reads = traceOf(program, fn).uses.filter((use) => use.object.key === value.key && isSpoilt(use.name));
    const passes = members
      ? []
      : writtenCalls(program, fn).flatMap((call) =>
          call.site.args.flatMap((at, position) =>
            call.args[position]?.key === value.key ? [{ ...call, at, objectAt: at }] : [],
          ),
        );
    const use =
      value.kind === 'unknown' || (value.kind === 'result' && value.site.start >= move.at.start)
        ? undefined
        : [...reads, ...passes].find((it) => certainlyFollows(effects, move, it, value));
    // Two calls that are written alike give two objects.
    if (
      !use ||
      (value.kind === 'result' && use.objectAt.kind !== 'name') ||
      (value.kind === 'result' && effects.filter((it) => it.kind === 'store' && it.value.key === value.key).length > 1)
    )
      return [];
    const detail = {
      kind: 'used-after-move',
      subject: program.quote(use.objectAt),
      move: program.quote(move.at),
    } as const;
    return [hazard(use.at, detail, [{ at: move.at, text: 'it is given up here' }])];
  });
}

export const laterUses: Search = (searched) => [
  ...usesAfterRelease(searched),
  ...searched.facts.functions.flatMap((fn) => [
    ...usesAfterCallback(searched.program, fn),
    ...usesAfterMove(searched.program, fn),
  ]),
];
