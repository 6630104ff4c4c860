import type * as ts from 'typescript/ast';
import { ModifierFlags, SyntaxKind } from 'typescript/ast';
import { bind, propertyName, typeImportOf, typeNameOf } from './bindings.ts';
import { declarationKey, hasModifier } from './declaration-key.ts';
import type { FunctionFacts, Tag } from './facts.ts';
import { makeFunction, nameOf, type Lowering } from './lowering.ts';
import { statementOf } from './nodes.ts';
import type { Stmt } from './syntax.ts';
import { readTags } from './tags.ts';

export type FunctionNode =
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.ArrowFunction
  | ts.MethodDeclaration
  | ts.GetAccessorDeclaration
  | ts.SetAccessorDeclaration
  | ts.ConstructorDeclaration;

const FORMS: ReadonlyMap<SyntaxKind, FunctionFacts['form']> = new Map([
  [SyntaxKind.ArrowFunction, 'arrow'],
  [SyntaxKind.MethodDeclaration, 'method'],
  [SyntaxKind.GetAccessor, 'getter'],
  [SyntaxKind.SetAccessor, 'setter'],
  [SyntaxKind.Constructor, 'constructor'],
]);

const NAMING_PARENTS: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.VariableDeclaration,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.BinaryExpression,
  SyntaxKind.ExportAssignment,
]);

function parametersOf(node: ts.Node): ts.ParameterDeclaration[] {
  const all = Array.from((node as Partial<ts.FunctionDeclaration>).parameters ?? []);
  return all.filter((parameter, position) => position > 0 || parameter.name.getText() !== 'this');
}

export function parameterNames(node: ts.Node): string[] {
  return parametersOf(node).map((parameter) => parameter.name.getText());
}

/** The tags of a declaration. A function expression has those of the variable or property that it is the value of. */
export function tagsOf(file: string, text: string, node: ts.Node, start: (node: ts.Node) => number): readonly Tag[] {
  const isValue = node.kind === SyntaxKind.ArrowFunction || node.kind === SyntaxKind.FunctionExpression;
  let documented = isValue && NAMING_PARENTS.has(node.parent.kind) ? node.parent : node;
  if (documented.kind === SyntaxKind.VariableDeclaration) documented = documented.parent.parent;
  return readTags(text, { file, start: documented.pos, end: start(documented) }, () => parameterNames(node));
}

export function tagsAt(cx: Lowering, node: ts.Node): readonly Tag[] {
  return cx.hasTags ? tagsOf(cx.file, cx.text, node, (documented) => cx.startOf(documented)) : [];
}

export function noteSignatures(cx: Lowering, nodes: Iterable<ts.Node>): void {
  if (!cx.hasTags) return;
  for (const node of nodes) {
    const tags = tagsAt(cx, node);
    if (tags.length > 0) cx.signatures.push({ tags });
  }
}

export function openFunction(cx: Lowering, node: FunctionNode): FunctionFacts {
  const extent = cx.spanOf(node);
  const named = (node as ts.FunctionDeclaration).name;
  const fn = makeFunction({
    form: FORMS.get(node.kind) ?? 'function',
    name: named && propertyName(cx, named),
    at: named ? cx.spanOf(named) : { ...extent, end: extent.start + 1 },
    extent,
    parent: cx.fn,
    isAsync: hasModifier(node, ModifierFlags.Async),
  });
  fn.tags = tagsAt(cx, node);
  cx.functions.push(fn);
  return fn;
}

/** Declares the current function's parameters, and returns the code that takes patterns apart. */
export function lowerParameters(cx: Lowering, node: FunctionNode): Stmt[] {
  const { fn } = cx;
  return parametersOf(node).flatMap((parameter, position) => {
    const isPlain = parameter.name.kind === SyntaxKind.Identifier;
    const name = isPlain ? cx.textOf(parameter.name) : '';
    const variable = cx.declare(name, cx.spanOf(parameter.name), { parameter: position });
    variable.rest = parameter.dotDotDotToken !== undefined;
    variable.typeName = typeNameOf(cx, parameter.type);
    variable.typeImport = typeImportOf(cx, parameter.type);
    variable.initial = parameter.initializer && cx.lowerExpr(parameter.initializer);
    fn.parameters.push(variable);
    if (!variable.initial && !variable.rest && !parameter.questionToken) fn.requiredParameters = position + 1;
    return isPlain ? [] : bind(cx, parameter.name, nameOf(variable)).map(statementOf);
  });
}

/** Whether a type is inferred from the body: what it returns or yields, or a field that only the constructor types. */
function givesType(fn: FunctionFacts, node: FunctionNode): boolean {
  if (node.kind !== SyntaxKind.Constructor) {
    return !node.type && (fn.returns.length > 0 || (node as ts.FunctionDeclaration).asteriskToken !== undefined);
  }
  return (node.parent as ts.ClassDeclaration).members.some((member) => {
    const { kind, type, initializer } = member as ts.PropertyDeclaration;
    return kind === SyntaxKind.PropertyDeclaration && !type && !initializer;
  });
}

export function lowerFunctionBody(cx: Lowering, node: FunctionNode): Stmt[] {
  const { body } = node;
  if (!body) return [];
  if (body.kind !== SyntaxKind.Block) {
    const value = cx.lowerExpr(body);
    cx.fn.returns.push(value);
    return [{ kind: 'return', file: value.file, start: value.start, end: value.end, value }];
  }
  const statements = cx.lowerStatements((body as ts.Block).statements);
  if (!givesType(cx.fn, node)) cx.hiddenBodies.push({ file: cx.file, start: body.pos, end: body.end });
  return statements;
}

/** `function () {}.bind(this)` has the `this` around it, like an arrow. */
function isBoundInPlace(cx: Lowering, node: ts.Node): boolean {
  return /^\)?\s*\.bind\(\s*this\b/.test(cx.text.slice(node.end, node.end + 24));
}

export function lowerFunction(cx: Lowering, node: FunctionNode): FunctionFacts {
  const fn = openFunction(cx, node);
  const isValue = node.kind === SyntaxKind.ArrowFunction || node.kind === SyntaxKind.FunctionExpression;
  if (!isValue || NAMING_PARENTS.has(node.parent.kind)) {
    const key = declarationKey(cx.file, node);
    if (!cx.declared.has(key)) cx.declared.set(key, fn);
  }
  cx.inFunction(fn, fn.form !== 'arrow' && !isBoundInPlace(cx, node), () => {
    if (node.kind === SyntaxKind.FunctionExpression && fn.name !== undefined) {
      cx.declare(fn.name, fn.at).initial = { kind: 'function', ...fn.extent, fn };
    }
    fn.body = [...lowerParameters(cx, node), ...lowerFunctionBody(cx, node)];
  });
  return fn;
}
