import {
  SyntaxKind,
  isArrayLiteralExpression,
  isArrowFunction,
  isBooleanLiteral,
  isCallExpression,
  isConstructorDeclaration,
  isDeleteExpression,
  isForInStatement,
  isForOfStatement,
  isFunctionExpression,
  isIdentifier,
  isIterationStatement,
  isLiteralExpression,
  isMethodDeclaration,
  isNullLiteral,
  isObjectLiteralExpression,
  isParameterDeclaration,
  isPostfixUnaryExpression,
  isPrefixUnaryExpression,
  isPrivateIdentifier,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isPropertyDeclaration,
  isShorthandPropertyAssignment,
  isSpreadAssignment,
  isSpreadElement,
  isTemplateExpression,
  isThisExpression,
} from 'typescript/ast';
import type { Identifier, Node, PropertyAccessExpression } from 'typescript/ast';
import { SymbolFlags, TypeFlags } from 'typescript/async';
import type { Symbol as CompilerSymbol } from 'typescript/async';
import type { Draft } from '../writing/draft.ts';
import {
  ancestorsOf,
  boundFunctionOf,
  classAround,
  fieldNameOf,
  functionAround,
  hasModifier,
  isAssignment,
  unwrapped,
  wrapped,
} from '../writing/syntax.ts';

/**
 * Whether writing an expression again in a closure beside it gives the same value, with the same type and no effect,
 * however much later the closure runs. Where this is in doubt the answer is no, which costs only a variable.
 */
export async function isConstant(draft: Draft, expression: Node): Promise<boolean> {
  const node = unwrapped(expression);
  if (isLiteralExpression(node) || isBooleanLiteral(node) || isNullLiteral(node) || isThisExpression(node)) return true;
  if (isTemplateExpression(node)) {
    return (await Promise.all(node.templateSpans.map((span) => isConstant(draft, span.expression)))).every(Boolean);
  }
  if (isIdentifier(node)) return isConstantVariable(draft, node);
  if (!isPropertyAccessExpression(node) || !(await isConstant(draft, node.expression))) return false;
  if (/^[A-Z][A-Z\d_]+$/.test(node.name.text)) return true;
  if (isOptionsMethod(node) || /^navigator\.\w+$/.test(node.getText())) return true;
  const symbol = await draft.checker.getSymbolAtLocation(node);
  if (!symbol || (await isNarrowed(draft, node, symbol))) return false;
  if (symbol.flags & SymbolFlags.EnumMember) return true;
  const isMethod = symbol.declarations.some(({ kind }) => kind === SyntaxKind.MethodDeclaration);
  if (isThisExpression(node.expression) && isMethod && !classAround(node)) return true;
  if (isThisExpression(node.expression)) return isConstantField(draft, node, symbol);
  return ((await draft.checker.getTypeAtLocation(node)).flags & TypeFlags.StringLiteral) !== 0;
}

/** One of the `methods` of an object of options, which its framework binds once. */
function isOptionsMethod(node: Node): boolean {
  const name = classAround(node) ? undefined : fieldNameOf(node);
  return ancestorsOf(node)
    .filter(isObjectLiteralExpression)
    .flatMap(({ properties }) => properties.filter(isPropertyAssignment))
    .flatMap((it) =>
      it.name.getText() === 'methods' && isObjectLiteralExpression(it.initializer)
        ? [...it.initializer.properties]
        : [],
    )
    .some((method) => isMethodDeclaration(method) && method.name.getText() === name);
}

/** Whether evaluating an expression runs none of the user's code, so that it may be moved past others. */
export function isInert(expression: Node): boolean {
  const node = unwrapped(expression);
  if (isPropertyAccessExpression(node)) return isInert(node.expression);
  if (isTemplateExpression(node)) return node.templateSpans.every((span) => isInert(span.expression));
  const bound = boundFunctionOf(node);
  if (bound && isCallExpression(node)) return isInert(bound) && node.arguments.every(isInert);
  return (
    isIdentifier(node) ||
    isThisExpression(node) ||
    isLiteralExpression(node) ||
    isBooleanLiteral(node) ||
    isNullLiteral(node) ||
    isArrowFunction(node) ||
    isFunctionExpression(node)
  );
}

export function isWritten(expression: Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (isForOfStatement(parent) || isForInStatement(parent)) return parent.initializer === node;
  if (isPrefixUnaryExpression(parent) || isPostfixUnaryExpression(parent)) {
    return parent.operator === SyntaxKind.PlusPlusToken || parent.operator === SyntaxKind.MinusMinusToken;
  }
  const mayBePattern =
    isArrayLiteralExpression(parent) ||
    isObjectLiteralExpression(parent) ||
    isShorthandPropertyAssignment(parent) ||
    isSpreadElement(parent) ||
    isSpreadAssignment(parent) ||
    (isPropertyAssignment(parent) && parent.initializer === node);
  return mayBePattern ? isWritten(parent) : isDeleteExpression(parent);
}

async function isConstantVariable(draft: Draft, node: Identifier): Promise<boolean> {
  const symbol = await draft.checker.getResolvedSymbol(node);
  const writes = draft.nodes.filter((each) => isIdentifier(each) && each.text === node.text && isWritten(each));
  const written = await Promise.all(writes.filter(isIdentifier).map((each) => draft.checker.getResolvedSymbol(each)));
  if (written.some((each) => each?.id === symbol?.id)) return false;
  if (!symbol) return true;
  const isShared = (symbol.flags & SymbolFlags.FunctionScopedVariable) !== 0;
  // The local symbol of an exported variable has no `valueDeclaration`.
  const declaration = symbol.flags & SymbolFlags.ExportValue ? symbol.declarations[0] : symbol.valueDeclaration;
  if (declaration?.path !== draft.unit.sourceFile.path) return !(await isNarrowed(draft, node, symbol));
  const declared = await declaration.resolve(draft.unit.project);
  if (!isShared || !declared || [declared, ...ancestorsOf(declared)].some(isParameterDeclaration)) return true;
  // Every turn of a loop, and every further declaration, assigns the same `var`.
  const isInLoop = ancestorsOf(declared).some((at) => isIterationStatement(at, false));
  return !isInLoop && symbol.declarations.length === 1 && !(await isNarrowed(draft, node, symbol));
}

/** A narrowed property or global has its declared type again inside a closure. */
async function isNarrowed(draft: Draft, node: Node, symbol: CompilerSymbol): Promise<boolean> {
  const [here, declared] = await Promise.all([
    draft.checker.getTypeAtLocation(node),
    draft.checker.getTypeOfSymbol(symbol),
  ]);
  return here.id !== declared.id && !here.isLiteralType();
}

async function isConstantField(draft: Draft, node: PropertyAccessExpression, symbol: CompilerSymbol): Promise<boolean> {
  if (symbol.flags & SymbolFlags.Accessor) return false;
  const here = functionAround(node);
  const changesLater = draft.nodes.some((each) => {
    if (!isPropertyAccessExpression(each) || each.name.text !== node.name.text || !isWritten(each)) return false;
    const writer = functionAround(each);
    const isSetUp = fieldNameOf(each) !== undefined && writer !== undefined && isConstructorDeclaration(writer);
    return !isSetUp || (writer === here && each.pos > node.pos);
  });
  if (changesLater) return false;
  const declaration = await symbol.valueDeclaration?.resolve(draft.unit.project);
  if (!declaration) return false;
  if (isMethodDeclaration(declaration) || isPrivateIdentifier(node.name)) return true;
  const isClosed =
    hasModifier(declaration, SyntaxKind.ReadonlyKeyword) || hasModifier(declaration, SyntaxKind.PrivateKeyword);
  if (isClosed && (isPropertyDeclaration(declaration) || isParameterDeclaration(declaration))) return true;
  // Other files could assign a public field, but one that is set up with a function stands for a method.
  const value = isPropertyDeclaration(declaration)
    ? declaration.initializer
    : isAssignment(declaration)
      ? declaration.right
      : undefined;
  return value !== undefined && (isArrowFunction(value) || boundFunctionOf(value) !== undefined);
}
