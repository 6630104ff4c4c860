import { type CompletionItem, CompletionItemKind, type Position, TextEdit } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { RULES } from '../rules/catalog.ts';

/** Editors do not suggest inside comments unless a character asks them to. */
export const COMPLETION_TRIGGERS = ['@', ' '];

const TAGS = {
  owns: '@owns [param]: takes the value over, and must release it.',
  borrows: '@borrows [param]: uses the value, and must not release it.',
  returnsOwned: 'The caller must release the result.',
  returnsBorrowed: 'The caller must not release the result.',
  retains: '@retains param: keeps the callback after the call returns.',
  noescape: '@noescape param: does not keep the value after the call returns.',
  teardown: 'This method ends the life of its object.',
  permanent: 'This owner lives as long as the program.',
};

const RULE_SUMMARIES = Object.fromEntries(Object.entries(RULES).map(([id, rule]) => [id, rule.summary]));

/** Reads only the text, so it never waits for the analysis. */
export function completions(document: TextDocument, position: Position): CompletionItem[] | null {
  const line = document.getText({ start: { line: position.line, character: 0 }, end: position });
  const offer = (typed: string, choices: Record<string, string>, kind: CompletionItemKind): CompletionItem[] => {
    const range = { start: { line: position.line, character: line.length - typed.length }, end: position };
    return Object.entries(choices).map(([label, detail]) => ({
      label,
      kind,
      detail,
      textEdit: TextEdit.replace(range, label),
    }));
  };

  const rule = /\/[/*]\s*tenure-ignore(?:-file)?\s+(?:[\w-]+\s*,\s*)*([\w-]*)$/.exec(line)?.[1];
  if (rule !== undefined) return offer(rule, RULE_SUMMARIES, CompletionItemKind.EnumMember);

  const tag = /(?:^|[\s*])@(\w*)$/.exec(line)?.[1];
  if (tag !== undefined && endsInDocComment(document.getText().slice(0, document.offsetAt(position)))) {
    return offer(tag, TAGS, CompletionItemKind.Keyword);
  }
  return null;
}

function endsInDocComment(text: string): boolean {
  // `/**` also occurs in globs, such as 'src/**', but there something other than a gap comes before it.
  return /(?:^|[\s({,;])\/\*\*/.test(text.slice(text.lastIndexOf('*/') + 1));
}
