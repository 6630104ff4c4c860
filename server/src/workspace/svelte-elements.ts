import type { AST } from 'svelte/compiler';
import type { TemplateElement } from '../facts/elements.ts';
import { inBranch, inComponent, TOP, type Placement } from './placement.ts';

type Node = AST.Fragment['nodes'][number];
type Element = Extract<Node, { attributes: unknown; fragment: unknown }>;

export function svelteElements(file: string, text: string, root: AST.Fragment): TemplateElement[] {
  const elements: TemplateElement[] = [];
  const textOf = (expression: object): string => {
    const { start, end } = expression as { start: number; end: number };
    return text.slice(start, end);
  };

  function visit(fragment: AST.Fragment | null | undefined, place: Placement): void {
    for (const node of fragment?.nodes ?? []) {
      if (node.type === 'IfBlock') {
        for (const branch of [node.consequent, node.alternate]) visit(branch, inBranch(place, [textOf(node.test)]));
      } else if (node.type === 'AwaitBlock') {
        const inner = inBranch(place, [textOf(node.expression)]);
        for (const branch of [node.pending, node.then, node.catch]) visit(branch, inner);
      } else if (node.type === 'EachBlock') {
        visit(node.body, { ...place, isRepeated: true });
        visit(node.fallback, inBranch(place, [textOf(node.expression)]));
      } else if (node.type === 'KeyBlock') visit(node.fragment, { ...place, isRepeated: true });
      else if (node.type === 'SnippetBlock') visit(node.body, { ...place, isIndirect: true });
      else if ('attributes' in node) visitElement(node, isForSlot(node) ? { ...place, isIndirect: true } : place);
    }
  }

  function visitElement(node: Element, place: Placement): void {
    const isDynamic = node.type === 'SvelteComponent';
    const tag = isDynamic ? textOf(node.expression) : tagOf(node, file);
    if (tag !== undefined) {
      const at = { file, start: node.start + 1, end: node.start + 1 + node.name.length };
      elements.push({ ...place, tag, at, isIndirect: place.isIndirect || isDynamic });
    }
    visit(node.fragment, tag === undefined ? place : inComponent(place, tag));
  }

  visit(root, TOP);
  return elements;
}

function tagOf({ type, name }: Element, file: string): string | undefined {
  if (type === 'SvelteSelf') return file.slice(file.lastIndexOf('/') + 1, file.lastIndexOf('.'));
  return type === 'Component' || (type === 'RegularElement' && name.includes('-')) ? name : undefined;
}

/** It fills a named slot, or is what a slot shows when nothing fills it. */
function isForSlot({ type, attributes }: Element): boolean {
  if (type === 'SvelteFragment' || type === 'SlotElement') return true;
  return attributes.some((it) => it.type === 'Attribute' && it.name === 'slot');
}
