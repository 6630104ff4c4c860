import type * as ts from 'typescript/ast';
import { ModifierFlags, SyntaxKind } from 'typescript/ast';
import { propertyName, typeImportOf } from './bindings.ts';
import { declarationKey, hasModifier } from './declaration-key.ts';
import type { ClassFacts, FunctionFacts, Member } from './facts.ts';
import {
  lowerFunction,
  lowerFunctionBody,
  lowerParameters,
  noteSignatures,
  openFunction,
  tagsAt,
} from './functions.ts';
import { makeFunction, nameOf, nextId, type Lowering } from './lowering.ts';
import { member, other, statementOf } from './nodes.ts';
import { lowerResolved, lowerThis } from './references.ts';
import type { Span } from './span.ts';
import type { Expr, Stmt } from './syntax.ts';
import { NO_TAGS } from './tags.ts';

type ClassNode = ts.ClassDeclaration | ts.ClassExpression;
type MethodNode = ts.MethodDeclaration | ts.GetAccessorDeclaration | ts.SetAccessorDeclaration;

export function makeClass(
  cx: Lowering,
  fields: Pick<ClassFacts, 'form' | 'key' | 'name' | 'at' | 'extent'>,
): ClassFacts {
  const made: ClassFacts = {
    entity: 'class',
    id: nextId(),
    ...fields,
    scope: cx.fn,
    base: undefined,
    implements: [],
    decorators: [],
    members: new Map(),
    initialiser: undefined,
    passedTo: undefined,
    within: undefined,
    isDefaultExport: false,
    tags: NO_TAGS,
  };
  cx.classes.push(made);
  return made;
}

export function addMethod(owner: ClassFacts, fn: FunctionFacts, traits: Omit<Member, 'fn' | 'setter'>): void {
  fn.class = owner;
  fn.name ??= traits.name;
  const entry = owner.members.get(traits.name) ?? { ...traits, fn: undefined, setter: undefined };
  if (fn.form === 'setter') entry.setter = fn;
  else entry.fn = fn;
  owner.members.set(traits.name, entry);
}

function decoratorsOf(cx: Lowering, node: ts.Node): Expr[] {
  return Array.from((node as ClassNode).modifiers ?? []).flatMap((modifier) =>
    modifier.kind === SyntaxKind.Decorator ? [lowerResolved(cx, modifier.expression)] : [],
  );
}

function traitsOf(cx: Lowering, node: ts.Node & { name: ts.Node }, isField: boolean): Omit<Member, 'fn' | 'setter'> {
  const name = propertyName(cx, node.name);
  const isPublic = !name.startsWith('#') && !hasModifier(node, ModifierFlags.Private);
  const typeImport = isField ? typeImportOf(cx, (node as ts.PropertyDeclaration).type) : undefined;
  return { name, at: cx.spanOf(node.name), isField, isPublic, decorators: decoratorsOf(cx, node), typeImport };
}

export function lowerClass(cx: Lowering, node: ClassNode): Expr {
  const extent = cx.spanOf(node);
  const made = makeClass(cx, {
    form: 'class',
    key: declarationKey(cx.file, node),
    name: node.name && cx.textOf(node.name),
    at: node.name ? cx.spanOf(node.name) : { ...extent, end: extent.start + 'class'.length },
    extent,
  });
  made.tags = tagsAt(cx, node);
  made.decorators = decoratorsOf(cx, node);
  for (const clause of node.heritageClauses ?? []) {
    for (const type of clause.types) {
      if (clause.token === SyntaxKind.ExtendsKeyword) made.base = lowerResolved(cx, type);
      else cx.interfaceQuestions.push({ class: made, node: type });
    }
  }
  const value: Expr = { kind: 'class', ...extent, class: made };
  const members = Array.from(node.members);
  lowerInitialiser(cx, made, members);
  const statics = members.flatMap((element) => lowerMember(cx, made, element, value));
  if (statics.length > 0) cx.staticCode.push(...statics);
  return value;
}

/** Returns the code that runs when the class is defined. */
function lowerMember(cx: Lowering, owner: ClassFacts, node: ts.Node, classValue: Expr): Stmt[] {
  const isStatic = hasModifier(node, ModifierFlags.Static);
  if (node.kind === SyntaxKind.ClassStaticBlockDeclaration) {
    return cx.inScope(() => cx.lowerStatements((node as ts.ClassStaticBlockDeclaration).body.statements));
  }
  if (node.kind === SyntaxKind.PropertyDeclaration) {
    const { name, initializer } = node as ts.PropertyDeclaration;
    if (!isStatic || !initializer) return [];
    const target = member(cx.spanOf(name), classValue, propertyName(cx, name));
    return [
      statementOf({ kind: 'assign', ...cx.spanOf(node), target, value: cx.lowerExpr(initializer), declares: true }),
    ];
  }
  const method = node as MethodNode;
  if (!method.body) noteSignatures(cx, [node]);
  if (!method.body || node.kind === SyntaxKind.Constructor) return [];
  const traits = traitsOf(cx, method, false);
  const fn = lowerFunction(cx, method);
  fn.isStatic = isStatic;
  addMethod(owner, fn, isStatic ? { ...traits, name: `static ${traits.name}` } : traits);
  return [];
}

/** Joins parameter properties, field initialisers and the constructor into one function, in the order they run. */
function lowerInitialiser(cx: Lowering, owner: ClassFacts, members: readonly ts.Node[]): void {
  const node = members.find(
    (element): element is ts.ConstructorDeclaration =>
      element.kind === SyntaxKind.Constructor && (element as ts.ConstructorDeclaration).body !== undefined,
  );
  const { at, extent } = owner;
  const fn = node
    ? openFunction(cx, node)
    : makeFunction({ form: 'constructor', name: undefined, at, extent, parent: cx.fn, isAsync: false });
  if (!node) cx.functions.push(fn);
  fn.class = owner;
  fn.name = 'constructor';
  owner.initialiser = fn;
  const fields = cx.inFunction(fn, true, () => members.flatMap((element) => lowerField(cx, owner, element)));
  cx.inFunction(fn, true, () => {
    const patterns = node ? lowerParameters(cx, node) : [];
    const properties = node ? lowerParameterProperties(cx, owner, node) : [];
    const body = node ? lowerFunctionBody(cx, node) : owner.base ? [implicitSuperCall(cx, at)] : [];
    const afterSuper = body.findIndex(isSuperCall) + 1;
    fn.body = [...patterns, ...body.slice(0, afterSuper), ...properties, ...fields, ...body.slice(afterSuper)];
  });
}

function isSuperCall(step: Stmt): boolean {
  return step.kind === 'expr' && step.expr.kind === 'call' && step.expr.callee.kind === 'this';
}

function implicitSuperCall(cx: Lowering, at: Span): Stmt {
  const args: Expr[] = [{ kind: 'spread', ...at, operand: other(at, []) }];
  return statementOf({
    kind: 'call',
    ...at,
    id: nextId(),
    scope: cx.fn,
    callee: lowerThis(cx, at, true),
    args,
    isNew: false,
  });
}

function setField(cx: Lowering, field: Omit<Member, 'fn' | 'setter'>, value: Expr): Stmt {
  const target = member(field.at, lowerThis(cx, field.at, false), field.name);
  return statementOf({ kind: 'assign', ...field.at, end: value.end, target, value, declares: true });
}

function lowerField(cx: Lowering, owner: ClassFacts, node: ts.Node): Stmt[] {
  if (node.kind !== SyntaxKind.PropertyDeclaration || hasModifier(node, ModifierFlags.Static)) return [];
  const field = node as ts.PropertyDeclaration;
  const traits = traitsOf(cx, field, true);
  const value = field.initializer && cx.lowerExpr(field.initializer);
  if (value?.kind === 'function') addMethod(owner, value.fn, traits);
  else owner.members.set(traits.name, { ...traits, fn: undefined, setter: undefined });
  return value ? [setField(cx, traits, value)] : [];
}

function lowerParameterProperties(cx: Lowering, owner: ClassFacts, node: ts.ConstructorDeclaration): Stmt[] {
  return Array.from(node.parameters).flatMap((parameter, position) => {
    const variable = cx.fn.parameters[position];
    if (!variable || !hasModifier(parameter, ModifierFlags.ParameterPropertyModifier)) return [];
    const traits = traitsOf(cx, parameter, true);
    owner.members.set(traits.name, { ...traits, fn: undefined, setter: undefined });
    return [setField(cx, traits, nameOf(variable))];
  });
}
