import { posix } from 'node:path';
import { isImportDeclaration, isImportSpecifier, isNamedImports, isStringLiteral } from 'typescript/ast';
import type { ImportDeclaration, Node } from 'typescript/ast';
import { SymbolFlags } from 'typescript/async';
import type { TextEdit } from '../fix.ts';
import { insertAbove, insertBelow, withComments } from './blocks.ts';
import { insert } from './draft.ts';
import type { Draft } from './draft.ts';
import { indentAt, indented, startsLine } from './lines.ts';
import { braced, statement } from './phrases.ts';
import { variablesIn } from './syntax.ts';

/** How to write something of another module, and the edits that import it where the file does not yet. */
export interface Imported {
  readonly code: string;
  readonly edits: readonly TextEdit[];
}

export function specifierOf({ moduleSpecifier }: ImportDeclaration): string {
  return isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : '';
}

/** Undefined where a name means something else at `at`, or the file is not a module that can import. */
export async function imported(
  draft: Draft,
  names: readonly string[],
  from: string,
  at: Node,
): Promise<Imported[] | undefined> {
  const { style } = draft;
  const imports = draft.unit.sourceFile.statements.filter(isImportDeclaration);
  const own = imports.filter((each) => specifierOf(each) === from && !/^import\s+type\b/.test(each.getText()));
  const bindings = own.flatMap(({ importClause }) => importClause?.namedBindings ?? []);
  const list = bindings.find(isNamedImports);
  const specifiers = bindings
    .filter(isNamedImports)
    .flatMap(({ elements }) => elements.filter(({ isTypeOnly }) => !isTypeOnly));
  const namespace = bindings.find((each) => each !== list && !isNamedImports(each));
  const prefix = list
    ? undefined
    : namespace && !isNamedImports(namespace)
      ? namespace.name
      : own[0]?.importClause?.name;
  const codes = names.map(
    (name) =>
      specifiers.find((each) => (each.propertyName ?? each.name).getText() === name)?.name.text ??
      (prefix && `${prefix.text}.${name}`),
  );
  const missing = names.filter((_, index) => codes[index] === undefined).toSorted();
  for (const name of missing) {
    if (await draft.checker.resolveName(name, SymbolFlags.Value | SymbolFlags.Alias, at, true)) return undefined;
  }
  let edits: TextEdit[] = [];
  if (list && list.elements.length > 0) {
    edits = missing.map((name) => addSpecifier(draft, list.elements, name));
  } else if (missing.length > 0) {
    const line = statement(
      style,
      `import ${braced(style, missing.join(', '))} from ${style.quote}${from}${style.quote}`,
    );
    const placed = addImport(draft, imports, from, line);
    if (!placed) return undefined;
    edits = placed;
  }
  return names.map((name, index) => ({ code: codes[index] ?? name, edits: index === 0 ? edits : [] }));
}

/** How the compiler spells a type that the file has no name for. */
export const INLINE_IMPORT = /\bimport\(['"](?<from>[^'"]+)['"]\)\.(?!default\b)(?<name>[\p{ID_Continue}$]+)/gu;

/** The edits, with an `import type` in place of each `import('./feed').Change` that they would bring in. */
export async function withTypeImports(draft: Draft, edits: readonly TextEdit[]): Promise<readonly TextEdit[]> {
  const { style, unit } = draft;
  if (style.types !== 'annotations') return edits;
  const imports = unit.sourceFile.statements.filter(isImportDeclaration);
  const used = new Set(variablesIn(unit.sourceFile).map((node) => node.getText()));
  const wanted = new Map<string, string[]>();
  for (const { 0: spelling, groups: { from = '', name = '' } = {} } of edits.flatMap(({ text }) => [
    ...text.matchAll(INLINE_IMPORT),
  ])) {
    const isGlobal =
      (await draft.checker.resolveName(name, SymbolFlags.Type | SymbolFlags.Namespace, unit.sourceFile)) !== undefined;
    if (isGlobal || used.has(name) || unit.text.includes(spelling)) continue;
    used.add(name);
    wanted.set(from, [...(wanted.get(from) ?? []), name].toSorted());
  }
  const added: TextEdit[] = [];
  const mixesTypes =
    !unit.component &&
    !imports.some((each) => /\btype\s/.test(each.getText())) &&
    (await unit.writtenOptions()).verbatimModuleSyntax !== true;
  for (const [from, names] of wanted) {
    const list = imports
      .filter((each) => specifierOf(each) === from && (mixesTypes || /^import\s+type\s*\{/.test(each.getText())))
      .flatMap(({ importClause }) => importClause?.namedBindings ?? [])
      .filter(isNamedImports)
      .find(({ elements }) => elements.length > 0);
    const line = statement(
      style,
      `import type ${braced(style, names.join(', '))} from ${style.quote}${from}${style.quote}`,
    );
    const placed = list
      ? names.map((name) => addSpecifier(draft, list.elements, name))
      : addImport(draft, imports, from, line);
    if (!placed) return edits;
    added.push(...placed);
  }
  const shortened = (spelling: string, from: string, name: string): string =>
    wanted.get(from)?.includes(name) ? name : spelling;
  return [...added, ...edits.map((edit) => ({ ...edit, text: edit.text.replaceAll(INLINE_IMPORT, shortened) }))];
}

/** How many of the names come before a new one: all of them, unless they are sorted, with or without regard to case. */
function placeAmong(names: readonly string[], name: string): number {
  const keyOf = [(text: string) => text.toLowerCase(), (text: string) => text].find((key) =>
    names.every((each, index) => key(names[index - 1] ?? '') <= key(each)),
  );
  return keyOf ? names.filter((each) => keyOf(each) <= keyOf(name)).length : names.length;
}

function addSpecifier(draft: Draft, elements: readonly Node[], name: string): TextEdit {
  const names = elements.filter(isImportSpecifier).map((each) => each.name.text);
  const next = elements[placeAmong(names, name)];
  const start = (next ?? elements.at(-1))?.getStart() ?? 0;
  const gap = startsLine(draft.text, start) ? `\n${indentAt(draft.text, start)}` : ' ';
  return next ? insert(start, `${name},${gap}`) : insert(elements.at(-1)?.end ?? 0, `,${gap}${name}`);
}

/** Among the imports of its sort, from a package or from a file, but never ahead of them: the first may set things up. */
function addImport(
  draft: Draft,
  imports: readonly ImportDeclaration[],
  from: string,
  line: string,
): TextEdit[] | undefined {
  const { sourceFile, component } = draft.unit;
  const own = imports.filter((each) => !component?.instance || each.end > component.instance.start);
  const alike = own.filter((each) => specifierOf(each).startsWith('.') === from.startsWith('.'));
  const previous =
    alike.at(placeAmong(alike.map(specifierOf), from) - 1) ?? (from.startsWith('.') ? own.at(-1) : undefined);
  if (previous) return insertBelow(draft, previous, [line]);
  if (own[0]) return insertAbove(draft, own[0], [line]);
  const first = sourceFile.statements.find(({ end }) => end > (component?.instance?.start ?? 0));
  const isModule = component !== undefined || sourceFile.statements.some((each) => /^export\s/.test(each.getText()));
  if (!first || !isModule || /^['"]/.test(first.getText())) return undefined;
  const start = withComments(draft, first);
  return [insert(start, indented(`${line}\n\n`, indentAt(draft.text, start)))];
}

/** How this file names the module that another file names by `specifier`. */
export function respecified(draft: Draft, specifier: string, importer: string): string {
  if (!specifier.startsWith('.')) return specifier;
  const path = posix.relative(
    posix.dirname(draft.unit.sourceFile.fileName),
    posix.join(posix.dirname(importer), specifier),
  );
  return path.startsWith('../') ? path : `./${path}`;
}
