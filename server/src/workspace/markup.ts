import type { Template } from '../facts/elements.ts';

/** The content of one `<script>` element of a component file. */
export interface ScriptBlock {
  readonly start: number;
  readonly end: number;
  readonly lang: string | undefined;
  readonly isInstance: boolean;
}

/** What a framework's parser finds in a component file. */
export interface Markup {
  /** In source order. */
  readonly scripts: readonly ScriptBlock[];
  readonly identifiers: ReadonlySet<string>;
  readonly template: Template;
}

/** As long as the text, with the same lines. */
export function blank(text: string): string {
  return text.replace(/[^\r\n]+/g, (line) => ' '.repeat(line.length));
}
