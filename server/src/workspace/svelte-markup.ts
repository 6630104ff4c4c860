import { parse, preprocess, type AST } from 'svelte/compiler';
import { blank, type Markup, type ScriptBlock } from './markup.ts';
import { svelteElements } from './svelte-elements.ts';

/** Nodes whose `name` is one of the script's identifiers. */
const NAMING: ReadonlySet<unknown> = new Set([
  'Identifier',
  'Component',
  'UseDirective',
  'TransitionDirective',
  'AnimateDirective',
]);

export async function parseSvelte(file: string, text: string): Promise<Markup> {
  // The parser rejects a half-typed script and any style language but CSS, so it is shown neither.
  const hide = ({ content }: { content: string }): { code: string } => ({ code: blank(content) });
  const { code } = await preprocess(text, { script: hide, style: hide });
  const root = parse(code.length === text.length ? code : text, { modern: true, loose: true });
  const scripts = [root.module, root.instance].flatMap((script) => (script ? [blockOf(script, text)] : []));
  const identifiers = new Set<string>();
  collect(root.fragment, identifiers);
  const template = { classStart: undefined, elements: svelteElements(file, text, root.fragment), unread: [] };
  return { scripts: scripts.sort((a, b) => a.start - b.start), identifiers, template };
}

function blockOf(script: AST.Script, text: string): ScriptBlock {
  const { start } = script.content as unknown as { start: number };
  const value = script.attributes.find(({ name }) => name === 'lang')?.value;
  const [lang] = Array.isArray(value) ? value : [];
  return {
    start,
    end: text.lastIndexOf('</script', script.end - 1),
    lang: lang?.type === 'Text' ? lang.data : undefined,
    isInstance: script.context === 'default',
  };
}

function collect(value: unknown, identifiers: Set<string>): void {
  if (typeof value !== 'object' || value === null) return;
  const node = value as Record<string, unknown>;
  if (NAMING.has(node.type) && typeof node.name === 'string' && node.name !== '') {
    const [name = ''] = node.name.split('.');
    identifiers.add(name);
    // `$count` reads the store `count`.
    if (/^\$[^$]/.test(name)) identifiers.add(name.slice(1));
  }
  for (const [key, child] of Object.entries(node)) {
    const isLabel = (key === 'property' || (key === 'key' && node.type === 'Property')) && !node.computed;
    if (!isLabel) collect(child, identifiers);
  }
}
