import { createHash } from 'node:crypto';
import type { Node } from 'typescript/ast';
import { dropNodes } from '../workspace/internals.ts';
import type { SourceUnit } from '../workspace/source-unit.ts';
import { suppressionComments } from './comments.ts';
import { lowerExpr } from './expressions.ts';
import type { ComponentFacts, FileFacts } from './facts.ts';
import { Lowering, makeFunction } from './lowering.ts';
import { gatherPrototypes } from './prototypes.ts';
import { answerQuestions } from './questions.ts';
import { lowerStatements } from './statements.ts';
import { templatesOf } from './templates.ts';

import { setImmediate } from 'node:timers/promises';

let lastTurn: Promise<void> = Promise.resolve();

/** One walk for each turn of the event loop, so that the compiler has one file's questions while we walk the next. */
function turnToWalk(): Promise<void> {
  return (lastTurn = lastTurn.then(() => setImmediate()));
}

/** Walks the file once, then asks the compiler everything in a few batches. */
export async function extractFacts(unit: SourceUnit, onWalked: () => void): Promise<FileFacts> {
  await turnToWalk();
  const cx = new Lowering(unit.file, unit.component ? unit.sourceFile.text : unit.text, { lowerExpr, lowerStatements });
  const component = lowerFile(cx, unit);
  const globals = cx.resolveNames();
  for (const declared of cx.declared.values()) {
    if (declared.entity === 'variable' && cx.exportedNames.has(declared.name)) declared.exported = true;
  }
  // A component's props and template assign to its variables too.
  for (const {
    expr: { variable },
  } of component?.instance ? cx.references : []) {
    if (
      variable?.scope === component?.instance &&
      variable?.initial?.kind === 'constant' &&
      (variable.exported || component?.template.has(variable.name) || cx.exportedNames.has(variable.name))
    )
      variable.reassigned = true;
  }
  gatherPrototypes(cx);
  const comments = suppressionComments(unit);
  const imports = cx.importQuestions.map(({ variable }) => variable);
  const answered = answerQuestions(cx, unit, globals);
  cx.forgetNodes();
  dropNodes(unit.sourceFile);
  onWalked();
  const { answers, dependsOn } = await answered;
  const { file, path, text } = unit;
  const { module, functions, classes, declared, calls, foreignMembers, signatures } = cx;
  const shape = shapeOf(cx);
  return {
    file,
    path,
    text,
    majors: unit.majors,
    isApplication: unit.isApplication,
    module,
    functions,
    classes,
    declared,
    imports,
    calls,
    foreignMembers,
    uncalledMembers: uncalledMembersOf(cx),
    signatures,
    component,
    templates: await templatesOf(unit, classes),
    comments,
    answers,
    dependsOn,
    shape,
  };
}

function lowerFile(cx: Lowering, unit: SourceUnit): ComponentFacts | undefined {
  const statements = Array.from(unit.sourceFile.statements);
  const range = unit.component?.instance;
  const isPerInstance = (node: Node): boolean =>
    range !== undefined && node.end > range.start && node.end <= range.end && !/^import\s/.test(cx.textOf(node));
  cx.module.body = lowerStatements(
    cx,
    statements.filter((node) => !isPerInstance(node)),
  );
  let instance;
  if (range) {
    const name = cx.file.slice(cx.file.lastIndexOf('/') + 1).split('.')[0];
    const extent = { file: cx.file, start: range.start, end: range.end };
    const at = { ...extent, end: extent.start };
    instance = makeFunction({ form: 'function', name, at, extent, parent: cx.module, isAsync: false });
    instance.body = cx.inFunction(instance, true, () => lowerStatements(cx, statements.filter(isPerInstance)));
    cx.functions.push(instance);
  }
  cx.module.body = [...cx.module.body, ...cx.staticCode];
  return unit.component && { format: unit.component.format, instance, template: new Set(unit.component.template) };
}

function uncalledMembersOf({ memberUses, calls }: Lowering): Set<string> {
  for (const { callee } of calls) {
    if (callee.kind === 'member' && callee.name !== undefined && !callee.key)
      memberUses.set(callee.name, (memberUses.get(callee.name) ?? 0) - 1);
  }
  return new Set([...memberUses.keys()].filter((name) => memberUses.get(name) !== 0));
}

function shapeOf(cx: Lowering): string {
  const hash = createHash('sha1');
  let shown = 0;
  // In JavaScript an assignment in any body can declare a property.
  const hidden = /\.[cm]?tsx?$/.test(cx.file) ? cx.hiddenBodies.toSorted((a, b) => a.start - b.start) : [];
  for (const body of hidden) {
    if (body.start < shown) continue;
    hash.update(cx.text.slice(shown, body.start));
    shown = body.end;
  }
  return hash.update(cx.text.slice(shown)).digest('base64');
}
