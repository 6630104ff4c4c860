import type { WorkspaceSummary } from '../../server/src/lsp/messages.ts';

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Pickers and the status bar draw `$(name)` as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}

/** Status details turn `[text](command:…)` into a link. */
export function withoutLinks(text: string): string {
  return withoutIcons(text).replaceAll('](', ']\u200b(');
}

/** The first count is that of the Problems panel. */
export function tallyOf({ findings, faint = 0, analysedFiles }: WorkspaceSummary): string {
  const listed = `${count(findings - faint, 'finding')} in ${count(analysedFiles, 'file')}`;
  return faint > 0 ? `${listed}, and ${count(faint, 'note')} marked only in open files` : listed;
}
