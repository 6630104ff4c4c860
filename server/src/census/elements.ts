import type { TemplateElement } from '../facts/elements.ts';
import type { FileFacts, FunctionFacts } from '../facts/facts.ts';
import type { Span } from '../facts/span.ts';
import { atomsOf } from '../flow/effects/conditions.ts';
import { isDirect, type Moment } from '../flow/effects/effects.ts';
import { lifecycleOf } from '../flow/queries.ts';
import { triggersOf } from '../flow/trails/triggers.ts';
import { unitOf } from '../flow/trails/unit.ts';
import { classOfMethod } from '../flow/values/members.ts';
import { isAmong } from '../program/catalog.ts';
import { Program } from '../program/program.ts';
import { onEach, placeOfCounted, type Counted, type Edge } from './count.ts';
import { tagKey, usersOf } from './importers.ts';
import type { Mention } from './mentions.ts';

/** How often an element of a template, or of JSX, is made for one host. */
function edgeOfElement({ catalog }: Program, host: Counted, element: TemplateElement): Edge {
  const { at, conditions, within, isKept } = element;
  if (element.isRepeated) return onEach(`\`<${element.tag}>\` of a list or key`, at);
  // A directive of the project's or a library's own may show its element once or often.
  const tests = conditions.filter((it) => !it.startsWith('*'));
  const isLasting = isKept || catalog.finds('shells', element.tag.replaceAll('-', ''));
  const switched = isLasting ? undefined : tests.find((test) => !catalog.finds('latches', test));
  const inHost = { kind: 'once', from: host, at, isSure: conditions.length === 0, isElement: true } as const;
  // A test that shows a whole tree of components, and no dialog, usually changes once, as at a login.
  const otherwise = catalog.finds('popups', element.tag) ? undefined : ({ beyond: 'nested', edge: inHost } as const);
  if (switched !== undefined)
    return onEach(`change of \`${switched.replace(/\s+/g, ' ').replaceAll('`', "'")}\``, at, otherwise);
  const container = within.findLast((tag) => catalog.finds('containers', tag));
  if (container !== undefined) return onEach(`showing of \`${container}\``, at);
  return element.isIndirect ? { kind: 'lost', at } : inHost;
}

/** The uses of a tag in one file's templates. */
export function edgesOfTagIn(program: Program, facts: FileFacts, tag: string): Edge[] {
  const isIt = (written: string): boolean => tagKey(written) === tagKey(tag);
  return facts.templates.flatMap(({ classStart, elements, unread }): Edge[] => {
    const host = facts.classes.find(({ extent }) => extent.start === classStart) ?? facts;
    if (unread.some(isIt)) return [{ kind: 'lost', at: placeOfCounted(host) }];
    return elements.filter((it) => isIt(it.tag)).map((it) => edgeOfElement(program, host, it));
  });
}

/** The uses of a tag that needs no import, in the files that `isUser`. */
export function edgesOfTag(program: Program, tag: string, isUser: (facts: FileFacts) => boolean = () => true): Edge[] {
  return usersOf(program, tagKey(tag))
    .filter(isUser)
    .flatMap((facts) => edgesOfTagIn(program, facts, tag));
}

/** A method such as `render` runs again and again, but what it describes is made once for its object. */
export function hostOf(program: Program, fn: FunctionFacts): Counted {
  const of = classOfMethod(program, fn);
  return of && (isAmong(fn.name, lifecycleOf(program, of)?.updates) || fn.name === 'render') ? of : fn;
}

/** Markup is split among a helper or two. */
const MAX_HELPERS = 3;

/** The calls, innermost first, by which a component uses a function that only writes a part of its markup. */
function callsOfRenderHelper(program: Program, fn: FunctionFacts, depth = 0): Moment[] {
  const isComponent = hostOf(program, fn) !== fn || /^[A-Z]/.test(fn.name ?? fn.wrappedAs ?? '');
  const triggers = isComponent || depth === MAX_HELPERS ? [] : triggersOf(unitOf(program, fn), fn);
  const [only, ...others] = triggers.filter((it) => it.kind !== 'entry' && (it.kind !== 'call' || isDirect(it.effect)));
  if (only?.kind !== 'call' || others.length > 0 || only.effect.loop) return [];
  return [only.effect, ...callsOfRenderHelper(program, only.effect.fn, depth + 1)];
}

/** The edge of a JSX element. */
export function edgeOfMarkup(program: Program, markup: Mention, tag: Span): Edge {
  const { fn, tests, isInLoop } = markup.around;
  const within: string[] = [];
  let [isRepeated, isIndirect] = [isInLoop, false];
  for (let part: Mention | undefined = markup; part && part.expr.kind !== 'function'; part = part.around.parent) {
    const { expr } = part;
    const whole = part.around.parent?.expr;
    if (expr.kind === 'markup')
      isRepeated ||= expr.attributes.some((it) => it.name === 'key' && it.value.kind !== 'constant');
    if (whole?.kind === 'markup' && whole.tag) within.unshift(program.quote(whole.tag));
    const isAttribute = whole?.kind === 'markup' && whole.attributes.some((it) => it.value === expr && it.name);
    isIndirect ||= isAttribute || whole?.kind === 'object' || whole?.kind === 'assign';
  }
  const calls = callsOfRenderHelper(program, fn);
  const conditions = [...tests, ...calls.flatMap(({ when }) => atomsOf(when).map(({ at }) => at))].map((test) =>
    program.quote(test),
  );
  const element = { tag: program.quote(tag), at: tag, conditions, within, isRepeated, isIndirect, isKept: false };
  return edgeOfElement(program, hostOf(program, calls.at(-1)?.fn ?? fn), element);
}
