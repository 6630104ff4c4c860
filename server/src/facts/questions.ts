import type { Node } from 'typescript/ast';
import { SymbolFlags } from 'typescript/async';
import type { SourceUnit } from '../workspace/source-unit.ts';
import { Declarations } from './declarations.ts';
import type { Declaration, FileFacts } from './facts.ts';
import { fileOfKey } from './key.ts';
import type { Lowering, MemberQuestion, Reference } from './lowering.ts';
import type { Expr } from './syntax.ts';

/** One node that the compiler is asked about, and everything that shares the answer. */
interface Question {
  readonly node: Node;
  readonly askers: { declaration?: Declaration | undefined }[];
  /** Of the members that are only passed on or assigned, just methods, accessors and slots need describing. */
  isCalled: boolean;
  /** Of a component that is only a tag in markup, it is enough to know which one it is. */
  readonly isTag: boolean;
}

/** Names a path from `this`, an import or a global, which has one type wherever it is written. */
function pathOf(expr: Expr): string | undefined {
  if (expr.kind === 'this')
    return expr.binder.class && `${expr.binder.class.id} ${expr.binder.isStatic} ${expr.isSuper}`;
  if (expr.kind === 'name') return !expr.variable || expr.variable.imported ? expr.name : undefined;
  const object = expr.kind === 'member' && expr.name !== undefined ? pathOf(expr.object) : undefined;
  return object !== undefined && expr.kind === 'member' ? `${object}.${expr.name}` : undefined;
}

/** A class's own method is found without the compiler, and its own field matters only where it is called. */
function isKnown({ expr: { object, name }, isCalled }: MemberQuestion): boolean {
  const own = object.kind === 'this' && !object.isSuper ? object.binder.class?.members.get(name ?? '') : undefined;
  return own !== undefined && (own.fn !== undefined || !isCalled);
}

function questionsOf(cx: Lowering, globals: readonly Reference[]): Question[] {
  const questions = new Map<unknown, Question>();
  const ask = (key: unknown, node: Node, asker: Question['askers'][number], isCalled: boolean, isTag = false): void => {
    let question = questions.get(key);
    if (!question) questions.set(key, (question = { node, askers: [], isCalled, isTag }));
    question.askers.push(asker);
    question.isCalled ||= isCalled;
  };
  for (const it of cx.memberQuestions) if (!isKnown(it)) ask(pathOf(it.expr) ?? it, it.node, it.expr, it.isCalled);
  for (const { variable, node } of cx.importQuestions)
    if (variable.references.length > 0)
      ask(
        variable,
        node,
        variable,
        true,
        variable.references.every((it) => cx.tags.has(it)),
      );
  for (const { expr, node } of cx.constructorCalls)
    if (expr.variable?.parameter !== undefined) ask(expr.variable, node, expr, true);
  for (const { expr, node } of globals) ask(expr.name, node, expr, true);
  return [...questions.values()];
}

/** Fills in the declarations that the walk asked for, and returns them with the workspace files that they are in. */
export async function answerQuestions(
  cx: Lowering,
  unit: SourceUnit,
  globals: readonly Reference[],
): Promise<Pick<FileFacts, 'answers' | 'dependsOn'>> {
  const { checker } = unit.project;
  const declarations = Declarations.of(unit);
  const questions = questionsOf(cx, globals);
  const symbols = questions.length > 0 ? await checker.getSymbolAtLocation(questions.map(({ node }) => node)) : [];
  const [answers] = await Promise.all([
    Promise.all(
      symbols.map(async (symbol, position) => {
        if (symbol && questions[position]?.isTag) return declarations.describePlace(symbol);
        const isPlainData =
          symbol &&
          !questions[position]?.isCalled &&
          symbol.flags & (SymbolFlags.Property | SymbolFlags.EnumMember) &&
          !symbol.name.startsWith('on');
        return isPlainData ? declarations.describeData(symbol) : symbol && declarations.describe(symbol);
      }),
    ),
    ...cx.interfaceQuestions.map(async (question) => {
      question.class.implements.push(
        ...(await declarations.lineageKeys(await checker.getTypeAtLocation(question.node))),
      );
    }),
  ]);
  for (const [position, { askers }] of questions.entries())
    for (const asker of askers) asker.declaration = answers[position];
  const keys = [...answers.flatMap((it) => [it?.key, it?.returns?.key]), ...cx.classes.flatMap((it) => it.implements)];
  const files = keys.flatMap((key) => (key === undefined ? [] : [fileOfKey(key)]));
  return { answers, dependsOn: new Set(files.filter((file) => file !== cx.file)) };
}
