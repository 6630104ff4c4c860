import { blank, type Markup } from './markup.ts';
import type { Component } from './source-unit.ts';

export interface ComponentScript {
  /** The file with everything but its scripts blanked, so that offsets are equal. */
  readonly script: string;
  readonly extension: 'ts' | 'tsx' | 'js';
  readonly component: Component;
}

export function formatOf(file: string): Component['format'] | undefined {
  if (file.endsWith('.vue')) return 'vue';
  return file.endsWith('.svelte') ? 'svelte' : undefined;
}

/** The parsers are large, so only a workspace that has such files loads them. */
async function markupOf(format: Component['format'], file: string, text: string): Promise<Markup> {
  if (format === 'vue') return (await import('./vue-markup.ts')).parseVue(file, text);
  return (await import('./svelte-markup.ts')).parseSvelte(file, text);
}

export async function readComponent(file: string, text: string): Promise<ComponentScript> {
  const format = formatOf(file) ?? 'vue';
  const markup = await markupOf(format, file, text.replace(/^\uFEFF/, ' '));
  const scripts = markup.scripts.filter(({ lang }) => /^(?:[jt]sx?|(?:type|java)script|babel)$/.test(lang ?? 'js'));
  let script = '';
  for (const { start, end } of scripts) {
    const gap = blank(text.slice(script.length, start));
    // Without a separator, a second script that starts with `(` would continue the first one's last statement.
    const continues = script !== '' && /^\s*[([`]/.test(text.slice(start, end));
    script += (continues ? `${gap.slice(0, -1)};` : gap) + text.slice(start, end);
  }
  script += blank(text.slice(script.length));

  const langs = scripts.map(({ lang }) => lang);
  const isTyped = langs.includes('ts') || langs.includes('typescript');
  const instance = scripts.find(({ isInstance }) => isInstance);
  return {
    script,
    extension: langs.includes('tsx') ? 'tsx' : isTyped ? 'ts' : 'js',
    component: {
      format,
      instance: instance && { start: instance.start, end: instance.end },
      template: [...markup.identifiers].sort(),
      markup: markup.template,
    },
  };
}
