import type * as ts from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import { initialise, propertyName } from './bindings.ts';
import { declarationKey } from './declaration-key.ts';
import type { Lowering } from './lowering.ts';
import type { Expr } from './syntax.ts';

export function lowerImport(cx: Lowering, node: ts.ImportDeclaration | ts.ImportEqualsDeclaration): void {
  const declare = (local: ts.Node, module: ts.Node, name: string): void => {
    const variable = cx.declare(cx.textOf(local), cx.spanOf(local));
    variable.imported = { specifier: propertyName(cx, module), name };
    cx.importQuestions.push({ variable, node: local });
  };
  if (node.kind === SyntaxKind.ImportEqualsDeclaration) {
    const reference = node.moduleReference;
    if (reference.kind === SyntaxKind.ExternalModuleReference) declare(node.name, reference.expression, '*');
    return;
  }
  const { importClause: clause, moduleSpecifier: module } = node;
  if (clause?.name) declare(clause.name, module, 'default');
  const bindings = clause?.namedBindings;
  if (bindings?.kind === SyntaxKind.NamespaceImport) declare(bindings.name, module, '*');
  else
    for (const { name, propertyName: original } of bindings?.elements ?? []) {
      declare(name, module, propertyName(cx, original ?? name));
    }
}

export function lowerExportAssignment(cx: Lowering, node: ts.ExportAssignment): Expr {
  const value = cx.lowerExpr(node.expression);
  const literal = value.kind === 'call' ? value.args[0] : value;
  if (literal?.kind === 'object' && literal.class) {
    literal.class.isDefaultExport = true;
    literal.class.name ??= cx.file.slice(cx.file.lastIndexOf('/') + 1).split('.')[0];
  }
  const variable = cx.declare('default', { ...cx.spanOf(node), end: value.start });
  variable.exported = true;
  cx.declared.set(declarationKey(cx.file, node), variable);
  return initialise(variable, value);
}

export function lowerExportList(cx: Lowering, node: ts.ExportDeclaration): void {
  const clause = node.exportClause;
  if (node.moduleSpecifier || clause?.kind !== SyntaxKind.NamedExports) return;
  for (const { name, propertyName: local } of clause.elements) cx.exportedNames.add(cx.textOf(local ?? name));
}
