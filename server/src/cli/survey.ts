import { openAnalysis } from '../analysis/analysis.ts';
import type { Analysis, AnalysisOptions, FileReport } from '../analysis/api.ts';
import type { Span } from '../facts/span.ts';
import { storeFolder } from '../store/location.ts';
import { Failure } from './exit.ts';
import { Progress } from './progress.ts';
import { displayPath, isWithin, scopeOf } from './targets.ts';
import { printable } from './terminal.ts';

const NO_SOURCES = 'it has no TypeScript or JavaScript files, or they are all ignored';

/** Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Skipped {
  readonly file: string;
  readonly reason: string;
}

export interface Survey<T> {
  readonly items: readonly T[];
  readonly analysedFiles: number;
  readonly skipped: readonly Skipped[];
}

export type AnalysedReport = Extract<FileReport, { status: 'analysed' }>;
export type Collect<T> = (
  report: AnalysedReport,
  placeOf: (span: Span) => Place,
  analysis: Analysis,
) => T[] | Promise<T[]>;
export type Prepare = (analysis: Analysis, files: readonly string[]) => Promise<void>;
/** `projects` are as the user wrote them. */
export type Choices = Pick<AnalysisOptions, 'projects' | 'rules' | 'strict' | 'baseline' | 'onlyReports'>;

/** Analyses the projects that the paths belong to, and collects something from each file under the paths. */
export async function survey<T>(
  paths: readonly string[],
  collect: Collect<T>,
  prepare?: Prepare,
  choices: Choices = { baseline: false },
): Promise<Survey<T>> {
  const { targets, projects, roots } = scopeOf(paths, choices.projects ?? []);
  const log = process.env.TENURE_DEBUG ? (message: string) => process.stderr.write(`${message}\n`) : undefined;
  const progress = new Progress();
  const warn = (message: string): void => {
    progress.clear();
    process.stderr.write(`${printable(`tenure: ${message}`)}\n`);
  };
  const told = new Set<string>();
  const onTsconfigMistake = (message: string, mayHideFindings: boolean): void => {
    if (!told.has(message)) (mayHideFindings ? warn : log)?.(message);
    told.add(message);
  };
  const onProgress = (done: number, total: number): void => progress.show(`Read ${done} of ${total} files`);
  const analysis = openAnalysis({
    ...choices,
    roots,
    projects,
    store: storeFolder(),
    log,
    warn,
    onTsconfigMistake,
    onProgress,
  });
  try {
    progress.show('Reading the project');
    await requireSoundConfiguration(analysis);
    const all = await analysis.files();
    const files = new Set<string>(targets.length === 0 ? all : []);
    const skipped: Skipped[] = [];
    for (const { path, isFolder } of targets) {
      const own = all.filter((file) => isWithin(file, path));
      for (const file of own) files.add(file);
      if (own.length > 0) continue;
      const reason = isFolder ? NO_SOURCES : 'it is not a TypeScript or JavaScript source file, or it is ignored';
      skipped.push({
        file: displayPath(path) || '.',
        reason: projects.length > 0 ? 'the project has no source file there' : reason,
      });
    }
    if (targets.length === 0 && all.length === 0) {
      skipped.push(...projects.map((path) => ({ file: displayPath(path) || '.', reason: NO_SOURCES })));
    }

    if (prepare && files.size > 0) {
      progress.clear();
      await prepare(analysis, [...files].sort());
    }
    const items: T[] = [];
    let analysedFiles = 0;
    for (const [done, file] of all.filter((candidate) => files.has(candidate)).entries()) {
      const report = await analysis.report(file);
      progress.show(`Checked ${done + 1} of ${files.size} files`);
      if (report.status === 'skipped') {
        skipped.push({ file: displayPath(file), reason: report.reason });
        continue;
      }
      analysedFiles++;
      for (const item of await collect(report, (span) => placeOf(span, analysis), analysis)) items.push(item);
    }
    // A green run that looked at nothing would hide a wrong path for ever.
    if (analysedFiles === 0) {
      const lines = skipped.map(({ file, reason }) => printable(`tenure: cannot analyse ${file}: ${reason}`));
      throw new Failure(lines.join('\n'));
    }
    await analysis.keep();
    return { items, analysedFiles, skipped };
  } finally {
    progress.clear();
    await analysis.close();
  }
}

async function requireSoundConfiguration(analysis: Analysis): Promise<void> {
  const lines = (await analysis.problems()).map(({ file, position, message }) =>
    printable(`${displayPath(file)}:${position.line + 1}: ${message}`),
  );
  if (lines.length > 0) throw new Failure(lines.join('\n'));
}

function placeOf(span: Span, analysis: Analysis): Place {
  const { start, end } = analysis.rangeOf(span);
  return {
    file: displayPath(span.file),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}
