/** Replaces the text between two offsets of the finding's file. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  /** `safe` completes an existing teardown. `unsafe` adds API or needs judgement. `suppress` only silences. */
  readonly grade: 'safe' | 'unsafe' | 'suppress';
  readonly preferred: boolean;
  /** The function that wrote it. */
  readonly fixer: string;
  /** Sorted, and none overlaps another. */
  readonly edits: readonly TextEdit[];
}
