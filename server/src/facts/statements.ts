import type * as ts from 'typescript/ast';
import { ModifierFlags, NodeFlags, SyntaxKind } from 'typescript/ast';
import { assignTo, bind, initialise, type BindingOptions } from './bindings.ts';
import { lowerClass } from './classes.ts';
import { declarationKey, hasModifier } from './declaration-key.ts';
import { lowerFunction, noteSignatures } from './functions.ts';
import { lowerEnum } from './literals.ts';
import { nameOf, type Lowering } from './lowering.ts';
import { lowerExportAssignment, lowerExportList, lowerImport } from './modules.ts';
import { member, other, statementOf } from './nodes.ts';
import type { ExitStmt, Expr, Stmt } from './syntax.ts';

const EXITS: ReadonlyMap<SyntaxKind, ExitStmt['kind']> = new Map([
  [SyntaxKind.ReturnStatement, 'return'],
  [SyntaxKind.ThrowStatement, 'throw'],
  [SyntaxKind.BreakStatement, 'break'],
  [SyntaxKind.ContinueStatement, 'continue'],
]);

export function lowerStatements(cx: Lowering, nodes: Iterable<ts.Node>): Stmt[] {
  const body: Stmt[] = [];
  cx.descend();
  for (const node of nodes) body.push(...lowerStatement(cx, node));
  cx.ascend();
  return body;
}

function lowerBody(cx: Lowering, node: ts.Node | undefined): Stmt[] {
  if (!node) return [];
  return cx.inScope(() => lowerStatements(cx, node.kind === SyntaxKind.Block ? (node as ts.Block).statements : [node]));
}

function lowerStatement(cx: Lowering, node: ts.Node): Stmt[] {
  const kind = node.kind;
  switch (kind) {
    case SyntaxKind.ExpressionStatement:
      return [statementOf(cx.lowerExpr((node as ts.ExpressionStatement).expression))];
    case SyntaxKind.VariableStatement:
      // `declare const setTimeout` only describes a global.
      if (hasModifier(node, ModifierFlags.Ambient)) return [];
      return lowerVariables(
        cx,
        (node as ts.VariableStatement).declarationList,
        hasModifier(node, ModifierFlags.Export),
      );
    case SyntaxKind.IfStatement: {
      const { expression, thenStatement, elseStatement } = node as ts.IfStatement;
      const test = cx.lowerExpr(expression);
      return [{ kind: 'if', test, whenTrue: lowerBody(cx, thenStatement), whenFalse: lowerBody(cx, elseStatement) }];
    }
    case SyntaxKind.Block:
      return [{ kind: 'block', body: lowerBody(cx, node) }];
    case SyntaxKind.ForStatement:
    case SyntaxKind.WhileStatement:
    case SyntaxKind.DoStatement:
      return cx.inScope(() => lowerCountedLoop(cx, node));
    case SyntaxKind.ForOfStatement:
    case SyntaxKind.ForInStatement:
      return cx.inScope(() => [lowerForEach(cx, node as ts.ForOfStatement)]);
    case SyntaxKind.SwitchStatement:
      return [lowerSwitch(cx, node as ts.SwitchStatement)];
    case SyntaxKind.TryStatement:
      return [lowerTry(cx, node as ts.TryStatement)];
    case SyntaxKind.LabeledStatement:
      return lowerLabelled(cx, node as ts.LabeledStatement);
    case SyntaxKind.FunctionDeclaration:
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.EnumDeclaration:
      return lowerNamed(cx, node as ts.FunctionDeclaration | ts.ClassDeclaration | ts.EnumDeclaration);
    case SyntaxKind.ModuleDeclaration:
      return lowerNamespace(cx, node as ts.ModuleDeclaration);
    case SyntaxKind.InterfaceDeclaration:
      noteSignatures(cx, (node as ts.InterfaceDeclaration).members);
      return [];
    case SyntaxKind.ImportDeclaration:
    case SyntaxKind.ImportEqualsDeclaration:
      lowerImport(cx, node as ts.ImportDeclaration | ts.ImportEqualsDeclaration);
      return [];
    case SyntaxKind.ExportAssignment:
      return [statementOf(lowerExportAssignment(cx, node as ts.ExportAssignment))];
    case SyntaxKind.ExportDeclaration:
      lowerExportList(cx, node as ts.ExportDeclaration);
      return [];
    default: {
      const exit = EXITS.get(kind);
      return exit ? [lowerExit(cx, exit, node as ts.ReturnStatement)] : [];
    }
  }
}

function lowerExit(cx: Lowering, kind: ExitStmt['kind'], node: ts.ReturnStatement): Stmt {
  const value = node.expression && cx.lowerExpr(node.expression);
  if (kind === 'return' && value) cx.fn.returns.push(value);
  return { kind, ...cx.spanOf(node), value };
}

function bindingOptions(list: ts.Node, exported: boolean): BindingOptions {
  return { hoisted: (list.flags & NodeFlags.BlockScoped) === 0, exported };
}

function lowerVariables(cx: Lowering, list: ts.VariableDeclarationList, exported: boolean): Stmt[] {
  return Array.from(list.declarations).flatMap((declaration) => {
    const value = declaration.initializer && cx.lowerExpr(declaration.initializer);
    const steps = bind(cx, declaration.name, value, bindingOptions(list, exported)).map(statementOf);
    if (value && list.flags & NodeFlags.Using) steps.push({ kind: 'using', ...cx.spanOf(list), value });
    return steps;
  });
}

function lowerCountedLoop(cx: Lowering, node: ts.Node): Stmt[] {
  const { initializer, condition, incrementor, statement } = node as ts.ForStatement;
  const start =
    initializer?.kind === SyntaxKind.VariableDeclarationList
      ? lowerVariables(cx, initializer as ts.VariableDeclarationList, false)
      : initializer && [statementOf(cx.lowerExpr(initializer))];
  const written = node.kind === SyntaxKind.ForStatement ? condition : (node as ts.WhileStatement).expression;
  const test = written && cx.lowerExpr(written);
  const step = incrementor && cx.lowerExpr(incrementor);
  const body = [...lowerBody(cx, statement), ...(step ? [statementOf(step)] : [])];
  const backwards = step?.kind === 'decrement' || test?.kind === 'decrement';
  return [
    ...(start ?? []),
    { kind: 'loop', ...cx.spanOf(node), over: undefined, test, body, backwards, reactive: false },
  ];
}

function lowerForEach(cx: Lowering, node: ts.ForOfStatement): Stmt {
  const at = cx.spanOf(node);
  const collection = cx.declare('', cx.spanOf(node.expression));
  const over = cx.lowerExpr(node.expression);
  initialise(collection, over);
  const head = cx.spanOf(node.initializer);
  const isKeys = (node.kind as SyntaxKind) === SyntaxKind.ForInStatement;
  const next = isKeys ? other(head, []) : member(head, nameOf(collection), undefined);
  const awaits = node.awaitModifier !== undefined;
  const item: Expr = awaits ? { kind: 'await', ...head, operand: next } : next;
  const { initializer } = node;
  const steps =
    initializer.kind === SyntaxKind.VariableDeclarationList
      ? Array.from((initializer as ts.VariableDeclarationList).declarations).flatMap(({ name }) => bind(cx, name, item))
      : [assignTo(cx, initializer, item, head)];
  const body = [...steps.map(statementOf), ...lowerBody(cx, node.statement)];
  return { kind: 'loop', ...at, over, test: undefined, body, backwards: false, reactive: false, awaits };
}

function lowerSwitch(cx: Lowering, node: ts.SwitchStatement): Stmt {
  const subject = cx.lowerExpr(node.expression);
  const cases = cx.inScope(() =>
    Array.from(node.caseBlock.clauses, (clause) => ({
      test: clause.kind === SyntaxKind.CaseClause ? cx.lowerExpr(clause.expression) : undefined,
      body: lowerStatements(cx, clause.statements),
    })),
  );
  return { kind: 'switch', ...cx.spanOf(node), subject, cases };
}

function lowerTry(cx: Lowering, node: ts.TryStatement): Stmt {
  const body = lowerBody(cx, node.tryBlock);
  const clause = node.catchClause;
  const handler =
    clause &&
    cx.inScope(() => {
      const caught = clause.variableDeclaration;
      if (caught) bind(cx, caught.name, other(cx.spanOf(caught), []));
      return lowerBody(cx, clause.block);
    });
  return { kind: 'try', ...cx.spanOf(node), body, handler, finalizer: lowerBody(cx, node.finallyBlock) };
}

function lowerLabelled(cx: Lowering, node: ts.LabeledStatement): Stmt[] {
  const body = lowerStatements(cx, [node.statement]);
  if (cx.textOf(node.label) !== '$') return body;
  return [
    { kind: 'loop', ...cx.spanOf(node), over: undefined, test: undefined, body, backwards: false, reactive: true },
  ];
}

function lowerNamed(cx: Lowering, node: ts.FunctionDeclaration | ts.ClassDeclaration | ts.EnumDeclaration): Stmt[] {
  const at = cx.spanOf(node);
  const isFunction = node.kind === SyntaxKind.FunctionDeclaration;
  if (hasModifier(node, ModifierFlags.Ambient) || (isFunction && !node.body)) {
    noteSignatures(cx, node.kind === SyntaxKind.ClassDeclaration ? node.members : [node]);
    return [];
  }
  const variable = node.name ? cx.declare(cx.textOf(node.name), cx.spanOf(node.name)) : cx.declare('default', at);
  variable.exported = hasModifier(node, ModifierFlags.Export);
  cx.declared.set(declarationKey(cx.file, node), variable);
  if (isFunction) return [statementOf(initialise(variable, { kind: 'function', ...at, fn: lowerFunction(cx, node) }))];
  const value = node.kind === SyntaxKind.ClassDeclaration ? lowerClass(cx, node) : lowerEnum(cx, node);
  return [statementOf(initialise(variable, value))];
}

function lowerNamespace(cx: Lowering, node: ts.ModuleDeclaration): Stmt[] {
  const { body } = node;
  if (!body || hasModifier(node, ModifierFlags.Ambient)) return [];
  return cx.inScope(() => lowerStatements(cx, body.kind === SyntaxKind.ModuleBlock ? body.statements : [body]));
}
