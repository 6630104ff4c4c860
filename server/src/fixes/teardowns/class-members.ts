import {
  SyntaxKind,
  isCallExpression,
  isConstructorDeclaration,
  isExpressionStatement,
  isFunctionLikeDeclaration,
  isNewExpression,
  isParameterDeclaration,
  isPrivateIdentifier,
  isPropertyDeclaration,
  isSuperExpression,
  isThisExpression,
} from 'typescript/ast';
import type { ClassLikeDeclaration, Node, PropertyDeclaration } from 'typescript/ast';
import type { TextEdit } from '../fix.ts';
import { insertBelow, pastComments, prepend, standsApart } from '../writing/blocks.ts';
import { insert } from '../writing/draft.ts';
import type { Draft } from '../writing/draft.ts';
import { indentAt, indented, startsLine } from '../writing/lines.ts';
import { camelCase, namer } from '../writing/names.ts';
import { declaration } from '../writing/phrases.ts';
import { descendantsOf, functionAround, hasModifier } from '../writing/syntax.ts';
import {
  baseTypeOf,
  extendsClauseOf,
  heirsOf,
  isInstanceMember,
  memberNameOf,
  namesUsedBy,
} from '../reading/class-family.ts';
import type { Slot } from './teardown-plan.ts';

/**
 * A name for a private member, marked as the class marks its own, that no base class or heir has. Where the wanted one
 * is taken, `qualifier` says what sets the new member apart.
 */
export async function freshMemberName(
  draft: Draft,
  cls: ClassLikeDeclaration,
  wanted: string,
  qualifier = cls.name?.text ?? 'own',
): Promise<string> {
  const used = new Set([cls, ...(await heirsOf(draft, cls))].flatMap(namesUsedBy));
  const base = await baseTypeOf(draft, cls);
  const isTaken = async (name: string): Promise<boolean> =>
    used.has(name) || (await base?.getProperty(name)) !== undefined;
  const mark = privateMarkOf(draft, cls);
  return namer(isTaken)(mark + ((await isTaken(mark + wanted)) ? camelCase(qualifier, wanted) : wanted));
}

function privateMarkOf(draft: Draft, cls: ClassLikeDeclaration): string {
  if (cls.members.some((member) => isPropertyDeclaration(member) && isPrivateIdentifier(member.name))) return '#';
  const hidden = [
    ...cls.members,
    ...cls.members.filter(isConstructorDeclaration).flatMap(({ parameters }) => [...parameters]),
  ].filter((member) => hasModifier(member, SyntaxKind.PrivateKeyword));
  // A class without `private` shows its habit in its fields.
  const telling = hidden.length > 0 ? hidden : cls.members.filter(isPropertyDeclaration);
  const names =
    draft.style.types === 'annotations'
      ? telling.map((member) => (isParameterDeclaration(member) ? member.name.getText() : memberNameOf(member)))
      : namesUsedBy(cls);
  return names.filter((name) => name?.startsWith('_')).length * 2 > names.length ? '_' : '';
}

/** How the declaration of a new constant field starts. */
export function fieldHead(draft: Draft, cls: ClassLikeDeclaration, name: string): string {
  if (draft.style.types !== 'annotations') return name;
  // A declaration file cannot describe a private member of a class that a function or expression makes.
  const { declaration: emitsDeclarations, composite } = draft.unit.project.program.getCompilerOptions();
  const isAnonymous = cls.kind === SyntaxKind.ClassExpression || functionAround(cls) !== undefined;
  const isPublic = name.startsWith('#') || (isAnonymous && (emitsDeclarations === true || composite === true));
  return `${isPublic ? '' : 'private '}readonly ${name}`;
}

/** Adds a field that is set before any code of the class can use it. */
export async function addField(draft: Draft, cls: ClassLikeDeclaration, slot: Slot): Promise<TextEdit[] | undefined> {
  const { style } = draft;
  const value = slot.value ?? (style.types === 'annotations' ? undefined : 'undefined');
  const constructor = cls.members.filter(isConstructorDeclaration).find(({ body }) => body);
  const superCall = constructor?.body?.statements.find(isSuperCall);
  if (constructor && extendsClauseOf(cls) && !superCall) return undefined;
  const hasFields = cls.members.some((member) => isPropertyDeclaration(member) && isInstanceMember(member));
  if (style.types !== 'annotations' && !hasFields && constructor?.body) {
    return prepend(draft, constructor.body, [declaration(style, `this.${slot.name}`, slot.type, value)], superCall);
  }
  const head = fieldHead(draft, cls, slot.name);
  return insertField(
    draft,
    cls,
    declaration(
      style,
      slot.isMutable || slot.value === undefined ? head.replace('readonly ', '') : head,
      slot.type,
      value,
    ),
  );
}

/** Puts a field's declaration after the class's other plain fields, but in front of the first that could use it. */
export function insertField(draft: Draft, cls: ClassLikeDeclaration, code: string): TextEdit[] {
  const { text } = draft;
  const fields = cls.members.filter(isPropertyDeclaration);
  const user = fields.find((each) => isInstanceMember(each) && !holdsFunction(each) && usesThis(each));
  const plain = fields.filter((each) => each.end <= (user?.pos ?? cls.end) && !holdsFunction(each));
  const opening = plain.filter((each, index) => cls.members[index] === each);
  const previous = opening.findLast(isInstanceMember) ?? plain.findLast(isInstanceMember) ?? opening.at(-1);
  const next = cls.members.find(({ pos }) => pos >= (previous?.end ?? 0));
  // Without a semicolon, a member that starts with `[` or `*` would continue the field's value.
  const isAmbiguous = next !== undefined && (/^[[*]/.test(next.getText()) || !startsLine(text, next.getStart()));
  const field = isAmbiguous && !code.endsWith(';') ? `${code};` : code;
  if (previous) {
    const needsGap = standsApart(draft, previous) || !isInstanceMember(previous) || previous.getText().includes('\n');
    return insertBelow(draft, previous, needsGap ? ['', field] : [field]);
  }
  const gap = next && isPropertyDeclaration(next) ? '' : '\n';
  return [insert(pastComments(draft, cls.members.pos), indented(`\n${field}`, memberIndent(draft, cls)) + gap)];
}

function holdsFunction({ initializer }: PropertyDeclaration): boolean {
  return initializer !== undefined && isFunctionLikeDeclaration(initializer);
}

/** A field that only reads another cannot reach a new one. */
function usesThis(node: Node): boolean {
  const nodes = descendantsOf(node);
  return nodes.some(isThisExpression) && nodes.some((each) => isCallExpression(each) || isNewExpression(each));
}

/** Adds a method at the end of a class. */
export function addMethod(draft: Draft, cls: ClassLikeDeclaration, code: string): TextEdit {
  const end = draft.text.slice(0, cls.end - 1).trimEnd().length;
  const close = startsLine(draft.text, cls.end - 1) ? '' : `\n${indentAt(draft.text, cls.getStart())}`;
  const text = indented(`\n\n${code}`, memberIndent(draft, cls)) + close;
  return { start: end, end: close ? cls.end - 1 : end, text };
}

function memberIndent(draft: Draft, cls: ClassLikeDeclaration): string {
  const first = cls.members[0]?.getStart();
  if (first !== undefined && startsLine(draft.text, first)) return indentAt(draft.text, first);
  return indentAt(draft.text, cls.getStart()) + draft.style.indent;
}

export function isSuperCall(node: Node): boolean {
  return (
    isExpressionStatement(node) && isCallExpression(node.expression) && isSuperExpression(node.expression.expression)
  );
}
