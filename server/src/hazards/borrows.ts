import type { ClassFacts } from '../facts/facts.ts';
import type { Step } from '../facts/span.ts';
import type { CallExpr } from '../facts/syntax.ts';
import { atomsOf } from '../flow/effects/conditions.ts';
import type { CallEffect } from '../flow/effects/effects.ts';
import { calleeOf, effectsOf, originsOf, returnedBy } from '../flow/queries.ts';
import { follow } from '../flow/trails/trail.ts';
import { enclosingClass, unitOf, unitOfClass } from '../flow/trails/unit.ts';
import { constructionsOf } from '../flow/values/callers.ts';
import { valueOf } from '../flow/values/evaluate.ts';
import { nameOfClass, nameOfFunction } from '../flow/values/names.ts';
import { isCreated, parameterOf } from '../flow/values/values.ts';
import { testsEndFlag } from '../ownership/owners/end-flags.ts';
import { runsAtEnd } from '../ownership/owners/ends.ts';
import { isField } from '../ownership/owners/fields.ts';
import type { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import { isFinalCall, tornDownAtEnd, writtenCalls, type Search, type WrittenCall } from './search.ts';

/** The constructor's parameter that a field comes from. */
export function parameterBehind(program: Program, of: ClassFacts, field: CallEffect['receiver']): number | undefined {
  const { initialiser } = of;
  if (!initialiser || !isField(field)) return undefined;
  return originsOf(unitOfClass(program, of), field).flatMap((origin) => parameterOf(origin, initialiser) ?? [])[0];
}

/** Evidence that the maker at `site` goes on owning the argument. */
function otherOwner(program: Program, site: CallExpr, position: number, sites: readonly CallExpr[]): Step | undefined {
  const argument = calleeOf(program, site).args[position];
  if (!argument) return undefined;
  const twin = isCreated(argument)
    ? sites.find(
        (other) =>
          other !== site && other.scope === site.scope && calleeOf(program, other).args[position]?.key === argument.key,
      )
    : undefined;
  const isBoth =
    twin &&
    effectsOf(program, site.scope)
      .filter((it) => it.kind === 'call' && (it.site === site || it.site === twin))
      .every((it) => it.when === true);
  if (twin && isBoth) return { at: twin, text: 'the same one is given to a second owner here' };
  // A part that its maker keeps ends with it, and a second release is harmless.
  const isPart = follow(unitOf(program, site.scope), valueOf(program, site)).holders.some(isField);
  const release = isField(argument) && !isPart ? tornDownAtEnd(unitOf(program, site.scope), argument) : undefined;
  return (
    release && {
      at: site,
      text: `it is lent here, by an owner that releases it in \`${nameOfFunction(program, release.fn)}\``,
    }
  );
}

function givenToConstructor(program: Program, call: WrittenCall): Hazard[] {
  const of = enclosingClass(call.fn);
  const position = of && parameterBehind(program, of, call.receiver);
  if (!of || position === undefined || call.site.callee.kind !== 'member') return [];
  const unit = unitOfClass(program, of);
  if (!runsAtEnd(unit, call.fn) || atomsOf(call.when).some((atom) => !testsEndFlag(unit, atom))) return [];
  const sites = constructionsOf(program, of).filter((site) => calleeOf(program, site).frames[0]?.fn === of.initialiser);
  const evidence = sites.flatMap((site) => otherOwner(program, site, position, sites) ?? []).slice(0, 1);
  const detail = {
    kind: 'borrow-released',
    subject: program.quote(call.site.callee.object),
    borrower: nameOfClass(of),
  } as const;
  return evidence.length > 0 ? [hazard(call.at, detail, evidence)] : [];
}

function lentByMethod(program: Program, call: WrittenCall): Hazard[] {
  const subject = call.site.callee.kind === 'member' ? call.site.callee.object : undefined;
  const got = subject?.kind === 'name' ? subject.variable?.initial : subject;
  if (subject && got?.kind === 'call' && calleeOf(program, got).tags.some((tag) => tag.name === 'returnsBorrowed')) {
    const names = { subject: program.quote(subject), borrower: nameOfFunction(program, call.fn) };
    return [
      hazard(call.at, { kind: 'borrow-released', ...names }, [{ at: got, text: 'this call only lends its result' }]),
    ];
  }
  const lender = got?.kind === 'call' ? calleeOf(program, got).frames[0]?.fn : undefined;
  if (!subject || !lender?.class || lender.class === enclosingClass(call.fn)) return [];
  const field = returnedBy(program, lender);
  const unit = unitOfClass(program, lender.class);
  const isFixed = unit.flowsInto
    .get(field.key)
    ?.every(({ store, value }) => store?.fn.form === 'constructor' && value.kind === 'made');
  const release = isField(field) && isFixed ? tornDownAtEnd(unit, field) : undefined;
  const detail = {
    kind: 'borrow-released',
    subject: program.quote(subject),
    borrower: nameOfFunction(program, call.fn),
  } as const;
  return release ? [hazard(call.at, detail, [{ at: release.at, text: 'its owner releases it here' }])] : [];
}

export const releasedBorrows: Search = ({ program, facts }) =>
  facts.functions
    .flatMap((fn) => writtenCalls(program, fn))
    .filter((call) => call.receiver && isFinalCall(program, call))
    .flatMap((call) => [...givenToConstructor(program, call), ...lentByMethod(program, call)]);
