import { lineStartsOf } from '../config/lines.ts';
import { focusAt, focusOnLine, type Focus } from '../explain/focus.ts';
import { explain } from '../explain/hover.ts';
import type { Line, Phrase } from '../explain/prose.ts';
import type { Span } from '../facts/span.ts';
import type { Lookups } from '../graph/lookups/lookups.ts';
import { Failure } from './exit.ts';
import { survey, type Place } from './survey.ts';
import { resolveTarget } from './targets.ts';
import { colors, count, printable, printLines } from './terminal.ts';

/** Without a column: what the line acquires or releases, or else the first name on it that has something to say. */
function focusOf(lookups: Lookups, file: string, line: Span, column: number | undefined): Focus | undefined {
  if (column !== undefined) return focusAt(lookups, file, Math.min(line.start + column - 1, line.end));
  const names = lookups
    .textOf(file)
    .slice(line.start, line.end)
    .matchAll(/[\p{ID_Continue}$#]+/gu);
  let focus = focusOnLine(lookups, file, line.start);
  for (const { index } of names) focus ??= focusAt(lookups, file, line.start + index);
  return focus;
}

function render(line: Line, placeOf: (span: Span) => Place): string {
  const where = (at: Span): string => printable(`${placeOf(at).file}:${placeOf(at).line}`);
  const paint = (phrase: Phrase): string => {
    if (phrase.style === 'place') return where(phrase.at);
    const text = printable(phrase.text);
    return phrase.style === 'strong' ? colors.bold(text) : phrase.style === 'code' ? `\`${text}\`` : text;
  };
  return line.map(paint).join('');
}

export async function explainPlace(place: string): Promise<void> {
  const [, path, lineText, columnText] = /^(.+?):([1-9]\d*)(?::([1-9]\d*))?$/.exec(place) ?? [];
  if (path === undefined) throw new Failure(printable(`tenure: ${place}: expected FILE:LINE, such as src/panel.ts:7`));
  if (resolveTarget(path).isFolder) throw new Failure(printable(`tenure: ${path}: it is a folder, not a file`));
  const line = Number(lineText);
  const column = columnText === undefined ? undefined : Number(columnText);

  let lookups: Lookups;
  const { items } = await survey(
    [path],
    ({ file, text }, placeOf) => {
      const starts = lineStartsOf(text).filter((start) => start < text.length);
      const start = starts[line - 1];
      if (start === undefined) throw new Failure(printable(`tenure: ${path} has only ${count(starts.length, 'line')}`));
      const focus = focusOf(lookups, file, { file, start, end: (starts[line] ?? text.length + 1) - 1 }, column);
      const paragraphs = focus ? explain(focus, lookups, { limit: Infinity }) : [];
      return paragraphs.map((lines) => lines.map((each) => render(each, placeOf)).join('\n'));
    },
    async (analysis, [file = '']) => void (lookups = await analysis.lookups(file)),
  );
  printLines([
    items.length > 0 ? items.join('\n\n') : printable(`Nothing at ${place} acquires, holds or releases a resource.`),
  ]);
}
