import { isBlock, isFunctionLikeDeclaration, isIfStatement } from 'typescript/ast';
import type { FunctionLikeDeclaration, Node } from 'typescript/ast';
import type { End } from '../../ownership/resource.ts';
import type { TextEdit } from '../fix.ts';
import { prepend } from '../writing/blocks.ts';
import type { Draft } from '../writing/draft.ts';
import { declaration } from '../writing/phrases.ts';
import { nodeCovering } from '../writing/syntax.ts';

/** Something that an owner keeps for as long as it lives: a field, or a variable of its function. */
export interface Slot {
  readonly name: string;
  readonly type: string | undefined;
  /** Without one it starts unset, and is assigned later. */
  readonly value?: string;
  /** It has a value, and is assigned again. */
  readonly isMutable?: boolean;
}

/** A slot as a variable of a function. */
export function variableFor({ style }: Draft, name: string, { type, value }: Slot): string {
  return declaration(style, `${value === undefined ? 'let' : 'const'} ${name}`, type, value);
}

/** An owner as a fix sees it: where it keeps things and where it ends. */
export interface Teardown {
  /** `dispose()`, `the disposer`. */
  readonly name: string;
  /** `safe` where the teardown exists and releasing in it needs no judgement. */
  readonly grade: 'safe' | 'unsafe';
  /** It uses a framework's API, which the project's version or options may not allow. */
  readonly needsTypeCheck?: boolean;
  /** The functions that end the owner. Empty where one has to be added. */
  readonly functions: readonly FunctionLikeDeclaration[];
  /** Whether the acquisition runs at most once in the owner's life. */
  readonly acquiresOnce: boolean;
  /** Whether the user's expression, written in the teardown, means what it means at the acquisition. */
  reaches(expression: Node): boolean;
  /** Whether variables that are declared beside this statement can be used in the teardown. */
  sharesScopeWith(anchor: Node): boolean;
  /** Adds a slot under a fresh name. `reference` is how code refers to it. */
  declare(slot: Slot): Promise<{ readonly reference: string; readonly edits: readonly TextEdit[] } | undefined>;
  /** A statement that, put straight after this one, has the owner's end run some others. */
  runAfter?(
    anchor: Node,
    statements: readonly string[],
  ): { readonly code: string; readonly edits: readonly TextEdit[] } | undefined;
  /** Makes the owner's end run these statements. */
  run(statements: readonly string[]): Promise<readonly TextEdit[]>;
}

/** The function of an end, where it is written in this file. */
export function functionOf(draft: Draft, end: End): FunctionLikeDeclaration | undefined {
  if (end.extent?.file !== draft.unit.file) return undefined;
  const node = nodeCovering(draft.unit.sourceFile, end.extent);
  const fn = isFunctionLikeDeclaration(node)
    ? node
    : node.forEachChild((child) => (isFunctionLikeDeclaration(child) ? child : undefined));
  return fn?.body && !fn.asteriskToken ? fn : undefined;
}

const SETS_FLAG = /^(?:this\.)?[#_]?(?:is)?(?:disposed|destroyed) = true;?$/i;

/**
 * Releases go first, where no early return can skip them and no field has been cleared yet. Only a check against
 * being torn down twice, and the setting of its flag, stay in front: a release may call back into the owner.
 */
export async function runFirstIn(
  draft: Draft,
  fn: FunctionLikeDeclaration,
  statements: readonly string[],
): Promise<TextEdit[]> {
  if (!fn.body) return [];
  const [first, second] = isBlock(fn.body) ? fn.body.statements : [];
  const check = first && isRepeatCheck(first) ? first : undefined;
  const next = check ? second : first;
  return prepend(draft, fn.body, statements, next && SETS_FLAG.test(next.getText()) ? next : check);
}

export function isRepeatCheck(node: Node): boolean {
  return (
    isIfStatement(node) &&
    !node.elseStatement &&
    /^(?:this\.)?[#_]?(?:is)?(?:disposed|destroyed)$/i.test(node.expression.getText())
  );
}
