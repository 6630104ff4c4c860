import { basename } from 'node:path';
import { type Hover, type HoverParams, MarkupKind } from 'vscode-languageserver';
import { focusAt } from '../explain/focus.ts';
import { explain } from '../explain/hover.ts';
import { plain, toMarkdown, toPlainText, type Line, type Locate } from '../explain/prose.ts';
import { localLookupsOf } from '../graph/lookups/local.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import type { Finding } from '../rules/finding.ts';
import type { Session } from './session.ts';
import { uriOf } from './uris.ts';

const PROVISIONAL: Line = [plain('Tenure is still reading the workspace, which may change this.')];

export async function hover({ textDocument: { uri }, position }: HoverParams, session: Session): Promise<Hover | null> {
  const early = await session.glimpse(uri, ({ graph, text, file, findings, isProvisional }, document) =>
    hoverAt(localLookupsOf(graph, text), file, document.offsetAt(position), findings, session, isProvisional),
  );
  return (
    early ??
    session.explain(uri, (lookups, file, document, findings) =>
      hoverAt(lookups, file, document.offsetAt(position), findings, session),
    )
  );
}

function hoverAt(
  lookups: Lookups,
  file: string,
  offset: number,
  findings: readonly Finding[],
  session: Session,
  isProvisional = false,
): Hover | null {
  const focus = focusAt(lookups, file, offset);
  if (focus === undefined) return null;
  const locate: Locate = (at) => {
    const { line, character } = session.analysis.rangeOf(at).start;
    return { label: `${basename(at.file)}:${line + 1}`, href: `${uriOf(at.file)}#L${line + 1},${character + 1}` };
  };
  const diagnosed = findings
    .filter(({ at, underline = at }) => underline.start <= offset && offset <= underline.end)
    .map(({ at }) => at);
  const [kind, render] = session.features.markdownHover
    ? [MarkupKind.Markdown, toMarkdown]
    : [MarkupKind.PlainText, toPlainText];
  const paragraphs = [...explain(focus, lookups, { diagnosed }), ...(isProvisional ? [[PROVISIONAL]] : [])];
  return {
    contents: { kind, value: paragraphs.map((lines) => render(lines, locate)).join('\n\n') },
    range: session.analysis.rangeOf(focus.at),
  };
}
