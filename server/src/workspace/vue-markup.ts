import { NodeTypes, parse } from '@vue/compiler-dom';
import type { AttributeNode, ElementNode, ExpressionNode, TemplateChildNode } from '@vue/compiler-dom';
import type { Template } from '../facts/elements.ts';
import type { Markup, ScriptBlock } from './markup.ts';
import { wordsOf } from './placement.ts';
import { vueElements } from './vue-elements.ts';

/** A name that does not follow a property's dot. */
const IDENTIFIER = /(?<![\p{ID_Continue}$]|(?<!\.)\.)[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const QUOTED = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g;

export function parseVue(file: string, text: string): Markup {
  // The parser recovers from mistakes, and a half-typed template must not hide the script's findings.
  const root = parse(text, { parseMode: 'sfc', onError: () => {}, onWarn: () => {} });
  const scripts: ScriptBlock[] = [];
  const identifiers = new Set<string>();
  let template: Template = { classStart: undefined, elements: [], unread: [] };
  for (const block of root.children) {
    if (block.type !== NodeTypes.ELEMENT || !block.innerLoc) continue;
    const lang = attributeOf(block, 'lang')?.value?.content;
    const { start, end, source } = block.innerLoc;
    if (block.tag === 'script' && end.offset > start.offset) {
      const isInstance = attributeOf(block, 'setup') !== undefined;
      scripts.push({ start: start.offset, end: end.offset, lang, isInstance });
    } else if (block.tag === 'template') {
      if (lang && lang !== 'html') {
        // In another language, such as Pug, any word may be a use.
        for (const [name] of source.matchAll(IDENTIFIER)) identifiers.add(name);
        template = { ...template, unread: wordsOf(source) };
      } else {
        collect(block.children, identifiers);
        template = { ...template, elements: vueElements(file, block) };
      }
    }
  }
  return { scripts, identifiers, template };
}

function attributeOf(element: ElementNode, name: string): AttributeNode | undefined {
  return element.props.find((prop): prop is AttributeNode => prop.type === NodeTypes.ATTRIBUTE && prop.name === name);
}

function collect(nodes: readonly TemplateChildNode[], identifiers: Set<string>): void {
  const use = (expression: ExpressionNode | undefined): void => {
    if (expression?.type !== NodeTypes.SIMPLE_EXPRESSION || expression.isStatic) return;
    for (const [name] of expression.content.replace(QUOTED, "''").matchAll(IDENTIFIER)) identifiers.add(name);
  };
  for (const node of nodes) {
    if (node.type === NodeTypes.INTERPOLATION) use(node.content);
    if (node.type !== NodeTypes.ELEMENT) continue;
    if (/^[A-Z]|-/.test(node.tag)) identifiers.add(camelCase(`-${node.tag.split('.')[0]}`));
    for (const prop of node.props) {
      if (prop.type === NodeTypes.ATTRIBUTE) {
        if (prop.name === 'ref' && prop.value) identifiers.add(prop.value.content);
        continue;
      }
      use(prop.exp);
      use(prop.arg);
      const shorthand = prop.name === 'bind' && !prop.exp ? prop.arg : undefined;
      if (shorthand?.type === NodeTypes.SIMPLE_EXPRESSION) identifiers.add(camelCase(shorthand.content));
      if (!BUILT_IN_DIRECTIVE.test(prop.name)) identifiers.add(camelCase(`v-${prop.name}`));
    }
    collect(node.children, identifiers);
  }
}

const BUILT_IN_DIRECTIVE = /^(?:bind|cloak|else|else-if|for|html|if|memo|model|on|once|pre|show|slot|text)$/;

function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}
