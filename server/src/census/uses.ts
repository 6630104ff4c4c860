// Follows a function, class or component from where it is named to what makes or runs it.
import type { FileFacts, Variable } from '../facts/facts.ts';
import type { Span } from '../facts/span.ts';
import type { CallExpr, Property } from '../facts/syntax.ts';
import { lifecycleOf } from '../flow/queries.ts';
import { identityOf } from '../flow/values/callees.ts';
import { valueOf } from '../flow/values/evaluate.ts';
import type { MakerModel } from '../models/model.ts';
import { hasPattern, isAmong, matches } from '../program/catalog.ts';
import { Program } from '../program/program.ts';
import { edgesOfCall } from './calls.ts';
import { onceFor, onEach, type Counted, type Edge } from './count.ts';
import { edgeOfMarkup, edgesOfTagIn, hostOf } from './elements.ts';
import { importsOf, loadsOf } from './importers.ts';
import { mentionsIn, type Mention } from './mentions.ts';

/** A component is wrapped, renamed and exported again a few times at most. */
const MAX_ALIASES = 4;

export interface Subject {
  readonly program: Program;
  /** An unknown call that takes a component at the top of a module, such as `connect(…)(Panel)`, wraps it. */
  readonly isComponent: boolean;
  readonly aliases: number;
}

function textOf(program: Program, { file, start, end }: Span): string {
  return program.factsOf(file)?.text.slice(start, end) ?? '';
}

/** The call with those that are chained to it. */
function chainAround(call: Mention): Mention {
  const next = call.around.parent;
  const isChained =
    (next?.expr.kind === 'member' && next.expr.object === call.expr) ||
    (next?.expr.kind === 'call' && next.expr.callee === call.expr);
  return next && isChained ? chainAround(next) : call;
}

export function says(program: Program, { saying }: MakerModel, at: Span): boolean {
  return saying === undefined || hasPattern(textOf(program, at), saying);
}

/** The class or options that a property is part of the description of, or else the function that it is written in. */
function describedBy({ program }: Subject, mention: Mention): Counted {
  for (let part: Mention | undefined = mention; part && part.expr.kind !== 'function'; part = part.around.parent) {
    const of = part.expr.kind === 'class' || part.expr.kind === 'object' ? part.expr.class : undefined;
    if (of && (of.form === 'class' || lifecycleOf(program, of))) return of;
  }
  return hostOf(program, mention.around.fn);
}

export function edgesByModel(model: MakerModel, at: Span, host: Counted | undefined, name = ''): Edge[] {
  if (model.makes === 'repeatedly') return [onEach((model.each ?? 'use').replace('{}', name || '/'), at)];
  if (model.makes === 'nothing') return [];
  return [onceFor(model.makes === 'once' ? undefined : host, at)];
}

function asProperty(
  subject: Subject,
  part: Mention,
  whole: Mention,
  properties: readonly Property[],
): Edge[] | undefined {
  const { program } = subject;
  const name = properties.find(({ value }) => value === part.expr)?.name;
  for (const model of program.catalog.makers) {
    if (!isAmong(name, model.property) || !says(program, model, whole.expr)) continue;
    const naming = properties.find((it) => it.name !== undefined && it.name === model.namedBy)?.value;
    if (model.namedBy !== undefined && !naming) continue;
    const value = naming && valueOf(program, naming);
    const label = value?.kind === 'constant' ? String(value.value) : naming && program.quote(naming);
    return edgesByModel(model, part.expr, describedBy(subject, whole), label);
  }
  return undefined;
}

/** An element that is the value of a property which a model knows, as in `{ path, element: <Page /> }`. */
function asRoute(subject: Subject, element: Mention): Edge[] | undefined {
  const whole = element.around.parent;
  const properties =
    whole?.expr.kind === 'object' ? whole.expr.properties : whole?.expr.kind === 'markup' ? whole.expr.attributes : [];
  return whole && asProperty(subject, element, whole, properties);
}

function asArgument(subject: Subject, part: Mention, call: Mention, site: CallExpr): Edge[] | undefined {
  const { program, isComponent } = subject;
  const identity = identityOf(program, site.callee);
  const model = program.catalog.makers.find(
    (it) => it.api && matches(it.api, identity) && says(program, it, chainAround(call).expr),
  );
  const isAtTop = site.scope.form === 'module' || program.factsOf(site.file)?.component?.instance === site.scope;
  if (model?.makes === 'wrapped' || (!model && isComponent && isAtTop)) return edgesOfUse(subject, call);
  if (model?.makes === 'withHost' && call.around.isInLoop) return [onEach('round of a loop', site)];
  return model && edgesByModel(model, part.expr, hostOf(program, site.scope));
}

/** Undefined where nothing is known of the place that the mention is in. */
export function edgesOfUse(subject: Subject, part: Mention): Edge[] | undefined {
  const { program } = subject;
  const whole = part.around.parent;
  if (!whole) return undefined;
  const { expr } = whole;
  switch (expr.kind) {
    case 'call':
      return expr.callee === part.expr ? edgesOfCall(program, expr) : asArgument(subject, part, whole, expr);
    case 'markup':
      if (expr.tag !== part.expr) return asProperty(subject, part, whole, expr.attributes);
      return asRoute(subject, whole) ?? [edgeOfMarkup(program, whole, part.expr)];
    case 'object':
      return (
        asProperty(subject, part, whole, expr.properties) ??
        (subject.isComponent ? edgesOfUse(subject, whole) : undefined)
      );
    case 'member':
      // `import(…).then(…)` gives the component. Any other property is not the thing itself.
      if (expr.name === 'then' && whole.around.parent) return edgesOfUse(subject, whole.around.parent);
      return expr.name === 'bind' || expr.name === 'call' || expr.name === 'apply' ? undefined : [];
    case 'class':
      return [onceFor(expr.class, part.expr)];
    case 'assign': {
      const variable = expr.target.kind === 'name' ? expr.target.variable : undefined;
      const isNamed = expr.declares && variable && subject.aliases < MAX_ALIASES;
      return isNamed ? edgesOfVariable({ ...subject, aliases: subject.aliases + 1 }, variable) : undefined;
    }
    case 'function':
      return subject.isComponent && part.expr.kind !== 'markup' ? edgesOfUse(subject, whole) : undefined;
    case 'array':
    case 'await':
    case 'conditional':
    case 'logical':
      return edgesOfUse(subject, whole);
    case 'not':
    case 'typeof':
    case 'compare':
    case 'other':
      return [];
    default:
      return undefined;
  }
}

export function edgesOfMentions(subject: Subject, mentions: readonly Mention[]): Edge[] {
  return mentions.flatMap((it) => edgesOfUse(subject, it) ?? { kind: 'lost', at: it.expr });
}

/** Every use of a variable: in its file's code and template, and in the files that import it. */
export function edgesOfVariable(subject: Subject, variable: Variable): Edge[] {
  const { program } = subject;
  const facts = program.factsOf(variable.at.file);
  if (!facts) return [];
  const isWhole = variable.name === 'default' || (variable.exported && subject.isComponent);
  const isSeen = variable.scope.form === 'module' || variable.imported !== undefined;
  const tags = edgesOfTagIn(program, facts, variable.name);
  const isHandler = tags.length === 0 && facts.component?.template.has(variable.name);
  return [
    ...(isWhole ? edgesOfFile(subject, facts) : []),
    ...tags,
    ...(isHandler ? [{ kind: 'lost', at: variable.at } as const] : []),
    ...(isSeen
      ? edgesOfMentions(subject, mentionsIn(program, facts, variable))
      : variable.references.flatMap((at) => (at.start === variable.at.start ? [] : ({ kind: 'lost', at } as const)))),
    ...importsOf(program, variable).flatMap((imported) => edgesOfVariable(subject, imported)),
  ];
}

/** The uses of what a file exports that do not name it: a framework's convention for its path, and `import()`. */
export function edgesOfFile(subject: Subject, facts: FileFacts): Edge[] {
  const { program } = subject;
  const model = program.catalog.makers.find(({ file }) => file !== undefined && hasPattern(facts.path, file));
  const loads = subject.aliases < MAX_ALIASES ? loadsOf(program, facts) : [];
  return [
    ...(model ? edgesByModel(model, facts.module.at, undefined) : []),
    ...edgesOfMentions({ ...subject, aliases: subject.aliases + 1 }, loads),
  ];
}
