import type { Span } from './span.ts';

/** One use of a component in a template. */
export interface TemplateElement {
  /** As written: `album-screen`, `AlbumScreen`, `app-nav`. A dynamic component has the name that it is bound to. */
  readonly tag: string;
  /** The tag's name, which may be in a template file of its own. */
  readonly at: Span;
  /** The tests of the branches that it is in, as written, outermost first. An `else` has the tests before it. */
  readonly conditions: readonly string[];
  /** It is in a loop, or it or something around it has a key that can change. */
  readonly isRepeated: boolean;
  /** It is dynamic, or in a fragment that other code places, such as a slot's template or a snippet. */
  readonly isIndirect: boolean;
  /** The tags of the components around it, outermost first. */
  readonly within: readonly string[];
  /** Once made it is kept: its conditions only hide it or put it to sleep. */
  readonly isKept: boolean;
}

/** The elements in the template of a component file, or of a class that names its template in a decorator. */
export interface Template {
  /** The offset of that class's start in its file. Absent for a component file. */
  readonly classStart: number | undefined;
  readonly elements: readonly TemplateElement[];
  /** It could not be read, as with Pug, so it may use any of these words as a tag. */
  readonly unread: readonly string[];
}
