import { basename } from 'node:path';
import { type Hover, type HoverParams, MarkupKind } from 'vscode-languageserver';
import { focusAt } from '../explain/focus.ts';
import { explain } from '../explain/hover.ts';
import { type Locate, toMarkdown, toPlainText } from '../explain/prose.ts';
import type { Session } from './session.ts';
import { uriOf } from './uris.ts';

export function hover({ textDocument, position }: HoverParams, session: Session): Promise<Hover | null> {
  const locate: Locate = (at) => {
    const { line, character } = session.analysis.rangeOf(at).start;
    return { label: `${basename(at.file)}:${line + 1}`, href: `${uriOf(at.file)}#L${line + 1},${character + 1}` };
  };
  return session.explain(textDocument.uri, (lookups, file, document, findings) => {
    const offset = document.offsetAt(position);
    const focus = focusAt(lookups, file, offset);
    if (focus === undefined) return null;
    const diagnosed = findings
      .filter(({ at, underline = at }) => underline.start <= offset && offset <= underline.end)
      .map(({ at }) => at);
    const [kind, render] = session.features.markdownHover
      ? [MarkupKind.Markdown, toMarkdown]
      : [MarkupKind.PlainText, toPlainText];
    return {
      contents: {
        kind,
        value: explain(focus, lookups, { diagnosed })
          .map((lines) => render(lines, locate))
          .join('\n\n'),
      },
      range: session.analysis.rangeOf(focus.at),
    };
  });
}
