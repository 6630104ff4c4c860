import { ElementTypes, NodeTypes } from '@vue/compiler-dom';
import type { DirectiveNode, ElementNode, TemplateChildNode } from '@vue/compiler-dom';
import type { TemplateElement } from '../facts/elements.ts';
import { inBranch, inComponent, TOP, type Placement } from './placement.ts';

const KEEP_ALIVE = /^keep-?alive$/i;
/** These show their children and add nothing of their own. */
const TRANSPARENT = /^(?:transition(?:-?group)?|teleport|suspense|keep-?alive)$/i;
const LITERAL = /^(?:\d+|'[^']*'|"[^"]*"|`[^`$]*`)$/;

export function vueElements(file: string, template: ElementNode): TemplateElement[] {
  const elements: TemplateElement[] = [];

  function visit(nodes: readonly TemplateChildNode[], around: Placement, isKeptAlive: boolean): void {
    let tests: string[] = [];
    for (const node of nodes) {
      if (node.type !== NodeTypes.ELEMENT) continue;
      tests = testsOf(node, tests);
      const place = placementOf(node, around, tests, isKeptAlive);
      const use = useOf(node);
      if (!use) {
        visit(node.children, place, isKeptAlive || KEEP_ALIVE.test(node.tag));
        continue;
      }
      const start = node.loc.start.offset + 1;
      const at = { file, start, end: start + node.tag.length };
      elements.push({ ...place, tag: use.tag, at, isIndirect: place.isIndirect || use.isDynamic });
      // KeepAlive keeps the component that it wraps, but not the branches inside that.
      visit(node.children, inComponent(place, use.tag), false);
    }
  }

  visit(template.children, TOP, false);
  return elements;
}

/** `before` are the tests of the sibling before it. */
function testsOf(node: ElementNode, before: string[]): string[] {
  if (directiveOf(node, 'else')) return before;
  const branch = directiveOf(node, 'if') ?? directiveOf(node, 'else-if');
  return branch ? [...(branch.name === 'if' ? [] : before), textOf(branch)] : [];
}

function placementOf(node: ElementNode, around: Placement, tests: readonly string[], isKeptAlive: boolean): Placement {
  const place = inBranch(around, tests);
  const key = bindingOf(node, 'key');
  const isSlot = node.tagType === ElementTypes.SLOT || (node.tag === 'template' && isForSlot(node));
  return {
    ...place,
    isRepeated: place.isRepeated || directiveOf(node, 'for') !== undefined || (key !== undefined && !LITERAL.test(key)),
    isIndirect: place.isIndirect || isSlot,
    isKept: place.isKept || isKeptAlive || (tests.length > 0 && directiveOf(node, 'show') !== undefined),
  };
}

/** Vue 2 also marks a slot's template with attributes. */
function isForSlot(node: ElementNode): boolean {
  return node.props.some(({ name }) => name === 'slot' || name === 'slot-scope');
}

function useOf(node: ElementNode): { readonly tag: string; readonly isDynamic: boolean } | undefined {
  const bound = bindingOf(node, 'is');
  if (bound !== undefined) return { tag: bound, isDynamic: true };
  const named = node.props.find(({ name }) => name === 'is');
  if (named?.type === NodeTypes.ATTRIBUTE && named.value) {
    return { tag: named.value.content.replace(/^vue:/, ''), isDynamic: false };
  }
  const isComponent = node.tagType === ElementTypes.COMPONENT && !TRANSPARENT.test(node.tag);
  return isComponent ? { tag: node.tag, isDynamic: false } : undefined;
}

function directivesOf(node: ElementNode, name: string): DirectiveNode[] {
  return node.props.filter((prop): prop is DirectiveNode => prop.type === NodeTypes.DIRECTIVE && prop.name === name);
}

function directiveOf(node: ElementNode, name: string): DirectiveNode | undefined {
  return directivesOf(node, name)[0];
}

/** `:key` alone is short for `:key="key"`. */
function bindingOf(node: ElementNode, name: string): string | undefined {
  const binding = directivesOf(node, 'bind').find(({ arg }) => arg?.loc.source === name);
  return binding && (textOf(binding) || name);
}

function textOf({ exp }: DirectiveNode): string {
  return exp?.loc.source.trim() ?? '';
}
