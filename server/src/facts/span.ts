/** A stretch of one file, as offsets into its JavaScript string. `file` is absolute and uses `/`. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function spanKey(span: Span): string {
  return `${span.file}:${span.start}-${span.end}`;
}

/** A place in a resource's story. `text` is a short clause, with the user's names in backticks. */
export interface Step {
  readonly at: Span;
  readonly text: string;
}

/** Expressions are spans too. The graph keeps only their places, so that it holds on to no facts. */
export function plainSpan({ file, start, end }: Span): Span {
  return { file, start, end };
}
