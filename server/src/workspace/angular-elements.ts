import { parse, type Ast } from 'angular-html-parser';
import type { Template, TemplateElement } from '../facts/elements.ts';
import { asLimitError } from '../facts/limits.ts';
import type { Span } from '../facts/span.ts';
import { inBranch, inComponent, TOP, wordsOf, type Placement } from './placement.ts';

/** Other code decides whether their children are shown. */
const FRAGMENTS: ReadonlySet<string> = new Set(['ng-template', 'ng-content']);
/** The syntax of `*ngFor`, which other directives that repeat also use. */
const LOOP = /^\s*let\s+[\w$]+\s+of\s/;

type Content = Omit<Template, 'classStart'>;
type SpanOf = (start: number, end: number) => Span;

/** `spanOf` says where a range of the text is in the user's files. */
export function readAngular(text: string, spanOf: SpanOf): Content {
  const options = { canSelfClose: true, isTagNameCaseSensitive: true, tokenizeAngularLetDeclaration: true };
  try {
    const modern = parse(text, { ...options, tokenizeAngularBlocks: true });
    // Before Angular 17, `@` and `}` were plain text.
    const mayBeOlder = modern.errors.length > 0 && !/@(?:if|for|switch|defer)\s*[({]/.test(text);
    const { rootNodes, errors } = mayBeOlder ? parse(text, options) : modern;
    // After a mistake the tree may put an element outside its branch.
    if (errors.length === 0) return { elements: elementsOf(rootNodes, spanOf), unread: [] };
  } catch (error) {
    if (!asLimitError(error)) throw error;
  }
  return { elements: [], unread: wordsOf(text) };
}

function elementsOf(roots: readonly Ast.Node[], spanOf: SpanOf): TemplateElement[] {
  const elements: TemplateElement[] = [];

  function visit(nodes: readonly Ast.Node[], place: Placement, switched?: Ast.Attribute): void {
    let tests: string[] = [];
    for (const node of nodes) {
      if (node.kind === 'element') visitElement(node, placementOf(node, place, switched), switched);
      else if (node.kind === 'block') {
        tests = testsOf(node, tests);
        visit(node.children, inBlock(node, place, tests));
      } else if (node.kind === 'expansion') {
        for (const { expression } of node.cases) visit(expression, inBranch(place, [node.switchValue]));
      }
    }
  }

  function visitElement(node: Ast.Element, place: Placement, switched: Ast.Attribute | undefined): void {
    const { name, attrs, children, startSourceSpan } = node;
    // Inside an `<svg>` the parser puts a namespace in front.
    const tag = name.replace(/^:\w+:/, '');
    const start = startSourceSpan.start.offset + 1;
    const at = spanOf(start, start + tag.length);
    const outlet = attrs.find((it) => /^[*[]ngComponentOutlet\]?$/.test(it.name));
    if (outlet) elements.push({ ...place, tag: expressionOf(outlet), at, isIndirect: true });
    const isComponent = tag.includes('-') && tag !== 'ng-container' && !FRAGMENTS.has(tag);
    if (isComponent) elements.push({ ...place, tag, at });
    const inside = isComponent
      ? inComponent(place, tag)
      : { ...place, isIndirect: place.isIndirect || FRAGMENTS.has(tag) };
    visit(children, inside, attrs.find((it) => it.name === '[ngSwitch]') ?? switched);
  }

  visit(roots, TOP);
  return elements;
}

/** `switched` is the nearest `[ngSwitch]` around it. */
function placementOf({ attrs }: Ast.Element, around: Placement, switched: Ast.Attribute | undefined): Placement {
  const isCase = switched && attrs.some(({ name }) => /^[*[]?ngSwitch(?:Case|Default)/.test(name));
  return attrs.reduce(underDirective, isCase ? inBranch(around, [expressionOf(switched)]) : around);
}

function underDirective(place: Placement, attribute: Ast.Attribute): Placement {
  const { name, value, sourceSpan } = attribute;
  if (/^(?:\*ngIf|\[ngIf\]|\*ngSwitchCase|\[ngSwitchCase\])$/.test(name))
    return inBranch(place, [expressionOf(attribute)]);
  if (name === '*ngFor' || name === '[ngForOf]') return { ...place, isRepeated: true };
  if (!name.startsWith('*') || name === '*ngComponentOutlet' || name === '*ngSwitchDefault') return place;
  return LOOP.test(value) ? { ...place, isRepeated: true } : inBranch(place, [sourceSpan.toString()]);
}

/** Without what follows it, such as `; else other`. */
function expressionOf({ value }: Ast.Attribute): string {
  return value.replace(/;[^]*/, '').trim();
}

/** `before` are the tests of the block before it. */
function testsOf({ name, parameters }: Ast.Block, before: string[]): string[] {
  const own = parameters.slice(0, 1).map(({ expression }) => expression.trim());
  if (name === 'defer') return ['@defer'];
  if (name === 'default') return [];
  if (name === 'for') return own.map((loop) => loop.replace(/^\S+\s+of\s+/, ''));
  if (/^else\s+if$/.test(name)) return [...before, ...own];
  return /^(?:if|switch|case)$/.test(name) ? own : before;
}

function inBlock({ name }: Ast.Block, place: Placement, tests: readonly string[]): Placement {
  if (name === 'for') return { ...place, isRepeated: true };
  const branch = inBranch(place, tests);
  // What is deferred comes late, but then stays for as long as what is around it.
  return name === 'defer' ? { ...branch, isKept: place.isKept || place.conditions.length === 0 } : branch;
}
