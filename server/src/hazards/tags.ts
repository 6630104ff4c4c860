import type { FunctionFacts, Tag } from '../facts/facts.ts';
import { isAboutParameter } from '../facts/tags.ts';
import { returnedBy, summaryOf } from '../flow/queries.ts';
import { follow } from '../flow/trails/trail.ts';
import { unitOf } from '../flow/trails/unit.ts';
import { variableValue } from '../flow/values/values.ts';
import { isField } from '../ownership/owners/fields.ts';
import type { Program } from '../program/program.ts';
import { hazard, type Hazard } from './hazard.ts';
import { tornDownAtEnd, type Search } from './search.ts';

function aboutParameter(
  program: Program,
  fn: FunctionFacts,
  { name, parameter: position = 0 }: Tag,
): string | undefined {
  const parameter = fn.parameters[position];
  if (!parameter) return undefined;
  const { calls, holds, stores, escapes, owns, defers, returns, others } = follow(
    unitOf(program, fn),
    variableValue(parameter),
  );
  const { catalog } = program;
  const releases = calls.some((call) =>
    catalog.frees(call)
      ? holds(call.args[0])
      : holds(call.receiver) && catalog.mayRelease(call.name) && !catalog.removers.has(call.name),
  );
  const isKept =
    stores.some(({ place }) => place.kind !== 'variable' || place.variable.scope !== fn) ||
    defers.length > 0 ||
    others.some((it) => it.kind === 'acquire');
  const goesOn =
    isKept ||
    escapes.length + owns.length + returns.length > 0 ||
    fn.children.some((child) => child.captures.has(parameter));
  if (name === 'borrows' && releases) return `it releases \`${parameter.name}\``;
  if (name === 'noescape' && isKept) return `it keeps \`${parameter.name}\` for later`;
  const isCalled = calls.some((call) => holds(call.callee));
  if (name === 'owns' && !releases && !goesOn && !isCalled && calls.every((call) => call.args.length > 0))
    return `it neither releases \`${parameter.name}\` nor keeps it`;
  return name === 'retains' && !goesOn ? `it does not keep \`${parameter.name}\`` : undefined;
}

function contradiction(program: Program, fn: FunctionFacts, tag: Tag): string | undefined {
  if (fn.body.length === 0) return undefined;
  if (isAboutParameter(tag.name)) return aboutParameter(program, fn, tag);
  const yielded = summaryOf(program, fn).yields?.acquisition;
  if (tag.name === 'returnsBorrowed')
    return yielded && !yielded.class ? 'it returns something new, which nothing else owns' : undefined;
  const returned = returnedBy(program, fn);
  const unit = unitOf(program, fn);
  const isGivenUp = unit.flowsInto.get(returned.key)?.some(({ store }) => store?.fn === fn);
  const isKept =
    tag.name === 'returnsOwned' &&
    isField(returned) &&
    !isGivenUp &&
    (tornDownAtEnd(unit, returned) ??
      unit.on(returned).some((it) => it.kind === 'call' && program.catalog.mayRelease(it.name)));
  return isKept ? 'its own object goes on owning the result' : undefined;
}

function checkTag(program: Program, tag: Tag, fn: FunctionFacts | undefined): Hazard[] {
  const { at, name, subject, parameter } = tag;
  if (!at) return [];
  if (isAboutParameter(name) && parameter === undefined)
    return [hazard(at, { kind: 'tag-without-parameter', tag: name, subject })];
  const body = fn && contradiction(program, fn, tag);
  return body === undefined ? [] : [hazard(at, { kind: 'tag-contradicted', tag: name, body })];
}

export const invalidTags: Search = ({ program, facts }) => [
  ...facts.functions.flatMap((fn) => fn.tags.flatMap((tag) => checkTag(program, tag, fn))),
  ...facts.signatures.flatMap(({ tags }) => tags.flatMap((tag) => checkTag(program, tag, undefined))),
];
