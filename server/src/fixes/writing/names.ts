import {
  isArrowFunction,
  isFunctionDeclaration,
  isFunctionExpression,
  isMethodDeclaration,
  isPropertyDeclaration,
  isVariableDeclaration,
  NodeFlags,
  SyntaxKind,
  isBlock,
  isFunctionLikeDeclaration,
  isIdentifierText,
  isVariableStatement,
  stringToToken,
} from 'typescript/ast';
import type { Node } from 'typescript/ast';
import { SymbolFlags } from 'typescript/async';
import type { Draft } from './draft.ts';
import { ancestorsOf, functionAround, isWithin, variablesIn } from './syntax.ts';

/** Hands out names that collide with nothing, and never the same one twice. A number is the last resort. */
export type Namer = (wanted: string) => Promise<string>;

const SYNONYMS: Readonly<Record<string, readonly string[]>> = { listener: ['handler'], timeout: ['timer'] };

export function namer(isTaken: (name: string) => boolean | Promise<boolean>, purpose?: string): Namer {
  const given = new Set<string>();
  return async (wanted) => {
    const telling = [
      wanted,
      ...(SYNONYMS[wanted] ?? []),
      ...(purpose === undefined ? [] : [camelCase(purpose, wanted)]),
    ];
    for (let count = 0; ; count++) {
      const name = telling[count] ?? `${wanted}${count - telling.length + 2}`;
      if (given.has(name) || (await isTaken(name))) continue;
      given.add(name);
      return name;
    }
  };
}

/**
 * Names for variables at a node. None shadows one of the file's own, or is used in the functions around it, unless as
 * the constant of another branch.
 */
export function localNamer(draft: Draft, at: Node): Namer {
  const outermost = ancestorsOf(at).findLast(isFunctionLikeDeclaration) ?? at;
  const uses = variablesIn(outermost);
  const isUsed = (name: string): boolean => uses.some((node) => node.getText() === name && !isOfOtherBranch(node, at));
  const fresh = namer(
    async (name) => isUsed(name) || (await draft.checker.resolveName(name, SymbolFlags.Value, at, true)) !== undefined,
    ancestorsOf(at)
      .filter(isFunctionLikeDeclaration)
      .flatMap((fn) => nameOfFunction(fn)?.replace(/^use(?=[A-Z])/, '') ?? [])[0],
  );
  return (wanted) => fresh(isIdentifierText(wanted) && stringToToken(wanted) === undefined ? wanted : 'value');
}

/** Whether a name is a constant of a block in the same function that neither holds the block of `at` nor is in it. */
function isOfOtherBranch(name: Node, at: Node): boolean {
  const own = [at, ...ancestorsOf(at)].find(isBlock);
  return ancestorsOf(name)
    .filter(isBlock)
    .filter(
      (block) => own && !isWithin(own, block) && !isWithin(block, own) && functionAround(block) === functionAround(own),
    )
    .flatMap(({ statements }) => statements.filter(isVariableStatement))
    .some(
      ({ declarationList: { flags, declarations } }) =>
        flags & NodeFlags.Const && declarations.some((each) => each.name.getText() === name.getText()),
    );
}

/** `onUserLogin` for `on`, `user:login`. */
export function camelCase(...phrases: readonly string[]): string {
  return phrases
    .flatMap((phrase) => phrase.match(/[\p{L}\d]+/gu) ?? [])
    .map((word, index) =>
      index === 0 ? word.replace(/^[A-Z]+(?=[A-Z][a-z])/, (acronym) => acronym.toLowerCase()) : word,
    )
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, index) => (index === 0 ? word.charAt(0).toLowerCase() : word.charAt(0).toUpperCase()) + word.slice(1))
    .join('');
}

/** Whether a name at a node means the platform's function, not something of the file's own. */
export async function isGlobal(draft: Draft, name: string, at: Node): Promise<boolean> {
  const symbol = await draft.checker.resolveName(name, SymbolFlags.Value, at);
  return !symbol?.declarations.some(
    ({ path, kind }) => path === draft.unit.sourceFile.path && kind !== SyntaxKind.ImportSpecifier,
  );
}

export function nameOfFunction(fn: Node | undefined): string | undefined {
  const named = fn && (isArrowFunction(fn) || isFunctionExpression(fn)) ? fn.parent : fn;
  if (!named) return undefined;
  const hasName =
    isMethodDeclaration(named) ||
    isFunctionDeclaration(named) ||
    isPropertyDeclaration(named) ||
    isVariableDeclaration(named);
  return hasName ? named.name?.getText() : undefined;
}
