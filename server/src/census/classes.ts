import type { ClassFacts, FileFacts } from '../facts/facts.ts';
import type { Expr } from '../facts/syntax.ts';
import { lifecycleOf } from '../flow/queries.ts';
import { identityOf } from '../flow/values/callees.ts';
import { constructionsOf } from '../flow/values/callers.ts';
import { valueOf } from '../flow/values/evaluate.ts';
import { propertyOf } from '../flow/values/substitution.ts';
import { matches } from '../program/catalog.ts';
import { Program } from '../program/program.ts';
import { edgesOfCall } from './calls.ts';
import { onceFor, type Edge } from './count.ts';
import { edgesOfTag } from './elements.ts';
import { importsOfFile, stemOf, tagKey } from './importers.ts';
import { mentionsIn } from './mentions.ts';
import { edgesByModel, edgesOfFile, edgesOfMentions, edgesOfVariable, says } from './uses.ts';

export function edgesIntoComponent(program: Program, facts: FileFacts): Edge[] {
  const subject = { program, isComponent: true, aliases: 0 };
  const stem = stemOf(facts.file);
  // A tag with no import or declaration behind it is a component that is registered for the whole application.
  const hasNoOwn = (user: FileFacts): boolean =>
    ![...user.imports, ...user.declared.values()].some(({ name = '' }) => tagKey(name) === tagKey(stem));
  return [
    ...edgesOfFile(subject, facts),
    ...importsOfFile(program, facts).flatMap((imported) => edgesOfVariable(subject, imported)),
    ...edgesOfTag(program, stem, hasNoOwn),
  ];
}

function edgesByDecorator(program: Program, decorator: Expr): Edge[] | undefined {
  const identity = identityOf(program, decorator.kind === 'call' ? decorator.callee : decorator);
  const model = program.catalog.makers.find(
    (it) => it.decorator && matches(it.decorator, identity) && says(program, it, decorator),
  );
  return model && edgesByModel(model, decorator, undefined);
}

/** The uses of the tag that a decorator gives its class. A selector that is no plain tag is not followed. */
function edgesBySelector(program: Program, decorator: Expr): Edge[] {
  const [options] = decorator.kind === 'call' ? decorator.args : [];
  const selector = options && propertyOf(program, valueOf(program, options), 'selector');
  if (selector?.kind !== 'constant') return [];
  const tag = String(selector.value);
  return /^[\w-]+$/.test(tag) ? edgesOfTag(program, tag) : [{ kind: 'lost', at: decorator }];
}

export function edgesIntoClass(program: Program, of: ClassFacts): Edge[] {
  const facts = program.factsOf(of.at.file);
  const lifecycle = lifecycleOf(program, of);
  const start = { ...of.at, end: of.at.start };
  if (!facts || lifecycle?.permanent || of.tags.some((tag) => tag.name === 'permanent'))
    return [onceFor(undefined, of.at)];
  if (facts.component && (of.isDefaultExport || (lifecycle?.phases && of.scope.form === 'module')))
    return [onceFor(facts, start)];
  if (of.form === 'literal' && !lifecycle?.phases) return [onceFor(of.scope, start)];
  const [modelled] = of.decorators.flatMap((it) => edgesByDecorator(program, it) ?? []);
  const subject = { program, isComponent: lifecycle?.phases !== undefined, aliases: 0 };
  const constructions = constructionsOf(program, of).flatMap((site) => edgesOfCall(program, site));
  if (modelled) return [modelled, ...constructions];
  const named = edgesOfMentions(subject, mentionsIn(program, facts, of));
  // A class that is made in plain sight is also named as a token or a type, which makes nothing.
  const isPlain = constructions.length > 0 && !subject.isComponent;
  return [
    ...constructions,
    ...named.filter(({ kind }) => !isPlain || kind !== 'lost'),
    ...of.decorators.flatMap((it) => edgesBySelector(program, it)),
  ];
}
