import { diagramOf } from '../explain/diagram.ts';
import { toMermaid } from '../explain/mermaid.ts';
import type { Verdict } from '../ownership/resource.ts';
import { survey, type Survey } from './survey.ts';
import { colors, count, printable, printJson, printLines, skippedLines } from './terminal.ts';

export interface LifetimesOptions {
  readonly format: 'text' | 'json' | 'mermaid';
}

interface Lifetime {
  readonly file: string;
  readonly line: number;
  readonly kind: string;
  readonly owner: string;
  readonly verdict: Verdict;
  /** The event and source, for people to tell one listener from the next. */
  readonly detail: string;
}

const VERDICT_COLORS: Record<Verdict, (text: string) => string> = {
  leaked: colors.red,
  unknown: colors.yellow,
  released: colors.green,
  transferred: colors.green,
  bounded: colors.green,
  permanent: colors.green,
};

const VERDICT_WIDTH = Math.max(...Object.keys(VERDICT_COLORS).map((verdict) => verdict.length));

const PRINTERS: Record<'text' | 'json', (result: Survey<Lifetime>) => void> = {
  text: printText,
  json: ({ items, skipped }) =>
    printJson({ version: 1, resources: items.map(({ detail: _, ...resource }) => resource), skipped }),
};

export async function lifetimes(paths: readonly string[], options: LifetimesOptions): Promise<void> {
  if (options.format === 'mermaid') return printDiagram(paths);
  const result = await survey(paths, ({ graph }, placeOf): Lifetime[] =>
    graph.resources
      .toSorted((a, b) => a.at.start - b.at.start)
      .map(({ at, kind, owner, verdict, label, source }) => {
        const { file, line } = placeOf(at);
        const detail = (label === undefined ? '' : ` ${label}`) + (source === undefined ? '' : ` on ${source.name}`);
        return { file, line, kind, owner: owner.name, verdict, detail };
      }),
  );
  PRINTERS[options.format](result);
}

async function printDiagram(paths: readonly string[]): Promise<void> {
  const { items, skipped } = await survey(paths, ({ graph }) => [...graph.resources]);
  // Standard output is the diagram and nothing else.
  for (const line of skippedLines(skipped)) process.stderr.write(`${line}\n`);
  printLines([toMermaid(diagramOf(items))]);
}

function printText({ items, analysedFiles, skipped }: Survey<Lifetime>): void {
  const lineWidth = items.reduce((widest, { line }) => Math.max(widest, String(line).length), 0);
  const rows = items.flatMap(({ file, line, kind, owner, verdict, detail }, index) => [
    ...(file === items[index - 1]?.file ? [] : [colors.bold(printable(file))]),
    [
      `  ${colors.dim(String(line).padStart(lineWidth))}`,
      VERDICT_COLORS[verdict](verdict.padEnd(VERDICT_WIDTH)),
      printable(`${kind}${detail}, owned by ${owner}`),
    ].join('  '),
    ...(file === items[index + 1]?.file ? [] : ['']),
  ]);
  const counts = Object.entries(VERDICT_COLORS).flatMap(([verdict, paint]) => {
    const amount = items.filter((item) => item.verdict === verdict).length;
    return amount > 0 ? [paint(`${amount} ${verdict}`)] : [];
  });
  const total = `${count(items.length, 'resource')} in ${count(analysedFiles, 'file')}`;
  printLines([...rows, ...skippedLines(skipped), counts.length > 0 ? `${total}: ${counts.join(', ')}.` : `${total}.`]);
}
