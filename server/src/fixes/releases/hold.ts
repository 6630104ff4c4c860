import type { Node } from 'typescript/ast';
import type { TextEdit } from '../fix.ts';
import { block, braced, statement, thunk } from '../writing/phrases.ts';
import type { Style } from '../writing/style.ts';

/** Code that ends a resource: an expression, to be run only where `guard` holds. */
export interface Release {
  readonly expression: string;
  readonly guard?: string;
}

/** An acquisition, rewritten so that the statements after it have all that they need to release it. */
export interface Hold {
  readonly anchor: Node;
  /** Declarations that go in front of the anchor. */
  readonly before: readonly string[];
  /** Edits inside the anchor. */
  readonly within: readonly TextEdit[];
  readonly release: Release;
  /** The user's own expressions that the release repeats. */
  readonly repeats: readonly Node[];
  /** The variable that holds it, where it already is a disposable. */
  readonly disposable?: string;
}

export function releaseStatement(style: Style, { expression, guard }: Release): string {
  const plain = statement(style, expression);
  return guard === undefined ? plain : `if (${guard}) ${block(style, [plain])}`;
}

/** The hold as a disposable. `taken` is how many columns of its line the code around it needs. */
export function disposableOf(style: Style, { release, disposable }: Hold, taken: number): string {
  if (disposable !== undefined) return disposable;
  if (release.guard !== undefined)
    return block(style, [`dispose: () => ${block(style, [releaseStatement(style, release)])},`]);
  const property = `dispose: () => ${release.expression}`;
  const line = braced(style, property);
  return taken + line.length > style.width ? block(style, [`${property},`]) : line;
}

/** An arrow function that releases, with a block for its body where one line would be too long. */
export function disposerOf(style: Style, release: Release, taken: number): string {
  const statements = [releaseStatement(style, release)];
  const line = thunk(style, statements);
  return taken + line.length > style.width ? `() => ${block(style, statements)}` : line;
}
