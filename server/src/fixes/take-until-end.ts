import {
  isBlock,
  isCallExpression,
  isConstructorDeclaration,
  isPropertyAccessExpression,
  isPropertyDeclaration,
} from 'typescript/ast';
import type { CallExpression, ClassLikeDeclaration, Node } from 'typescript/ast';
import type { FixContext, Proposal } from './fix-context.ts';
import type { TextEdit } from './fix.ts';
import { fieldHead, freshMemberName, insertField } from './teardowns/class-members.ts';
import { instanceMemberAround } from './teardowns/class-teardown.ts';
import { meansTheSameIn } from './reading/scope.ts';
import { teardownOf } from './teardowns/teardown.ts';
import { insert } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { imported } from './writing/imports.ts';
import type { Imported } from './writing/imports.ts';
import { indentAt, startsLine } from './writing/lines.ts';
import { statement } from './writing/phrases.ts';
import { classAround, descendantsOf, fieldNameOf, functionAround, lastNameOf, nodeAt } from './writing/syntax.ts';
import { whereOf } from './writing/titles.ts';

const UNTIL = /^(?:takeUntil|takeUntilDestroyed|untilDestroyed)$/;

/** Ends a stream with the operator that the owner's other streams end with, or with Angular's own. */
export async function takeUntilEnd(context: FixContext): Promise<Proposal | undefined> {
  const { draft, resource, acquisition } = context;
  const stream = resource.origin ? undefined : streamOf(acquisition);
  if (!stream || !(await (await draft.checker.getTypeAtLocation(stream)).getProperty('pipe'))) return undefined;
  const operators = operatorsOf(stream);
  const own = operators.find(isUntil);
  if (own) return own === operators.at(-1) ? fireNotifier(context, own) : moveLast(draft, own, operators);
  const operator = habitOf(context) ?? (await angularOperator(context));
  return (
    operator && {
      title: `End the subscription with \`${operator.code.split('(')[0]}\``,
      // The stream now completes at the end, which runs a `complete` handler.
      grade: /\bcomplete\b/.test(acquisition.getText().slice(stream.getText().length)) ? 'unsafe' : 'safe',
      edits: [...operator.edits, pipeThrough(draft, stream, operator.code)],
      needsTypeCheck: true,
    }
  );
}

function streamOf(node: Node | undefined): Node | undefined {
  if (!node || !isCallExpression(node) || !isPropertyAccessExpression(node.expression)) return undefined;
  return node.expression.name.text === 'subscribe' ? node.expression.expression : undefined;
}

function operatorsOf(stream: Node): readonly Node[] {
  return isCallExpression(stream) && lastNameOf(stream.expression) === 'pipe' ? stream.arguments : [];
}

function isUntil(node: Node): node is CallExpression {
  return isCallExpression(node) && UNTIL.test(lastNameOf(node.expression) ?? '');
}

function pipeThrough(draft: Draft, stream: Node, operator: string): TextEdit {
  const last = operatorsOf(stream).at(-1);
  const { text } = draft;
  if (last)
    return insert(
      last.end,
      `,${startsLine(text, last.getStart()) ? `\n${indentAt(text, last.getStart())}` : ' '}${operator}`,
    );
  const link = /^\s*\??\./.exec(text.slice(stream.end, stream.parent.end))?.[0] ?? '.';
  return insert(stream.end, `${link}pipe(${operator})`);
}

function moveLast(draft: Draft, own: Node, operators: readonly Node[]): Proposal | undefined {
  const next = operators[operators.indexOf(own) + 1];
  if (!next || !/^,\s*$/.test(draft.text.slice(own.end, next.getStart()))) return undefined;
  return {
    title: `Move \`${own.getText().split('(')[0]}\` to the end of the pipe`,
    grade: 'safe',
    edits: [{ start: own.getStart(), end: next.getStart(), text: '' }, pipeThrough(draft, own.parent, own.getText())],
  };
}

/** `takeUntil(this.destroyed)`, where nothing ever emits on it. */
async function fireNotifier(
  context: FixContext,
  { arguments: [notifier] }: CallExpression,
): Promise<Proposal | undefined> {
  if (!notifier || fieldNameOf(notifier) === undefined) return undefined;
  const teardown = await teardownOf(context);
  return (
    teardown && {
      title: `Emit on \`${notifier.getText()}\` ${whereOf(teardown)}`,
      grade: teardown.grade,
      edits: await teardown.run([statement(context.draft.style, `${notifier.getText()}.next()`)]),
      needsTypeCheck: true,
    }
  );
}

function habitOf({ draft, graph, resource, acquisition }: FixContext): Imported | undefined {
  const operator = graph.resources
    .filter(({ owner, verdict }) => owner.id === resource.owner.id && verdict !== 'leaked')
    .flatMap(({ at }) => streamOf(nodeAt(draft.unit, at)) ?? [])
    .flatMap((stream) => operatorsOf(stream).slice(-1))
    .filter(isUntil)
    .find((each) => each.arguments.length > 0 && meansTheSameIn(acquisition, each, draft.unit.sourceFile));
  return operator && { code: operator.getText(), edits: [] };
}

async function angularOperator({ draft, resource, acquisition }: FixContext): Promise<Imported | undefined> {
  const cls = classAround(acquisition);
  const member = cls && instanceMemberAround(acquisition, cls);
  if (resource.owner.lifecycle !== 'angular' || !cls || !member) return undefined;
  const [operator] = (await imported(draft, ['takeUntilDestroyed'], '@angular/core/rxjs-interop', acquisition)) ?? [];
  const fn = functionAround(acquisition);
  // Only while Angular constructs the instance can the operator find its `DestroyRef` by itself.
  const isInjecting = isPropertyDeclaration(member)
    ? fn === functionAround(member)
    : isConstructorDeclaration(member) && fn === member && isBlock(member.body ?? member);
  const reference = isInjecting ? { code: '', edits: [] } : await destroyRefOf(draft, cls);
  return (
    operator &&
    reference && { code: `${operator.code}(${reference.code})`, edits: [...reference.edits, ...operator.edits] }
  );
}

async function destroyRefOf(draft: Draft, cls: ClassLikeDeclaration): Promise<Imported | undefined> {
  const members = cls.members.flatMap((each): Node[] =>
    isConstructorDeclaration(each) ? [...each.parameters] : isPropertyDeclaration(each) ? [each] : [],
  );
  const known = members.find((each) =>
    /\binject\(DestroyRef\)|^(?:private|protected|public|readonly)\b.*:\s*DestroyRef$/.test(each.getText()),
  );
  const name =
    known && descendantsOf(known).find((node) => lastNameOf(node) !== undefined || node.getText().startsWith('#'));
  if (name) return { code: `this.${name.getText()}`, edits: [] };
  const [type, inject] = (await imported(draft, ['DestroyRef', 'inject'], '@angular/core', cls)) ?? [];
  if (!type || !inject) return undefined;
  const field = await freshMemberName(draft, cls, 'destroyRef');
  const declared = statement(draft.style, `${fieldHead(draft, cls, field)} = ${inject.code}(${type.code})`);
  return { code: `this.${field}`, edits: [...type.edits, ...insertField(draft, cls, declared)] };
}
