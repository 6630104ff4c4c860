import {
  SyntaxKind,
  isAccessorDeclaration,
  isCallExpression,
  isClassLikeDeclaration,
  isConstructorDeclaration,
  isExpressionWithTypeArguments,
  isHeritageClause,
  isMethodDeclaration,
  isParameterPropertyDeclaration,
  isPropertyAccessExpression,
  isPropertyDeclaration,
  isTypeReferenceNode,
} from 'typescript/ast';
import type { ClassLikeDeclaration, Node } from 'typescript/ast';
import type { Type } from 'typescript/async';
import type { Draft } from '../writing/draft.ts';
import { descendantsOf, fieldNameOf, functionAround, hasModifier } from '../writing/syntax.ts';

export function extendsClauseOf(cls: ClassLikeDeclaration): Node | undefined {
  return cls.heritageClauses?.find((clause) => clause.token === SyntaxKind.ExtendsKeyword)?.types[0];
}

/** The type of `super` in an instance method. */
export async function baseTypeOf(draft: Draft, cls: ClassLikeDeclaration): Promise<Type | undefined> {
  const clause = extendsClauseOf(cls);
  return clause && draft.checker.getTypeAtLocation(clause);
}

export function memberNameOf(member: Node): string | undefined {
  return isMethodDeclaration(member) || isPropertyDeclaration(member) || isAccessorDeclaration(member)
    ? member.name.getText()
    : undefined;
}

export function isInstanceMember(member: Node): boolean {
  return member.kind !== SyntaxKind.ClassStaticBlockDeclaration && !hasModifier(member, SyntaxKind.StaticKeyword);
}

/** Every name that a class declares or uses on `this`, which in JavaScript is as good as declaring it. */
export function namesUsedBy(cls: ClassLikeDeclaration): string[] {
  const parameters = cls.members
    .filter(isConstructorDeclaration)
    .flatMap((constructor) =>
      constructor.parameters.filter((each) => isParameterPropertyDeclaration(each, constructor)),
    );
  return [
    ...cls.members.map(memberNameOf),
    ...parameters.map((parameter) => parameter.name.getText()),
    ...descendantsOf(cls).map(fieldNameOf),
  ].filter((name) => name !== undefined);
}

/** The classes of the project that extend this one, or that must have all its members because they implement it. */
export async function heirsOf(draft: Draft, cls: ClassLikeDeclaration): Promise<ClassLikeDeclaration[]> {
  const { project } = draft.unit;
  const family = new Set([cls]);
  for (const { name } of family) {
    if (!name) continue;
    const entries = await project.languageService.getReferencedSymbolsForNode(name, name.getStart());
    const uses = await Promise.all(entries.flatMap((entry) => entry.references).map((use) => use.resolve(project)));
    for (const use of uses.filter((each) => each !== undefined)) {
      const type = isPropertyAccessExpression(use.parent) ? use.parent.parent : use.parent;
      const isNamedBase = isExpressionWithTypeArguments(type) || isTypeReferenceNode(type);
      if (isNamedBase && isHeritageClause(type.parent) && isClassLikeDeclaration(type.parent.parent)) {
        family.add(type.parent.parent);
      }
    }
  }
  return [...family].slice(1);
}

/** A library's constructor cannot be read, but by convention it calls the hooks with these names. */
const CONSTRUCTION_HOOK = /^_?(?:pre)?init(?:ialize)?$/;

/** Whether a base constructor can reach a member, which then runs before the class's own fields exist. */
export async function runsDuringSuper(draft: Draft, cls: ClassLikeDeclaration, member: Node): Promise<boolean> {
  const name = memberNameOf(member);
  if (name === undefined || !extendsClauseOf(cls)) return false;
  const bases = await basesOf(draft, cls);
  const members = [cls, ...bases].flatMap((each) => [...each.members]);
  const hasUnreadBase = bases.length === 0 || bases.some((base) => base.getSourceFile().isDeclarationFile);
  const running = new Set<Node>([
    ...bases.flatMap((base) =>
      base.members.filter((each) => isConstructorDeclaration(each) || isPropertyDeclaration(each)),
    ),
    ...members.filter((each) => hasUnreadBase && CONSTRUCTION_HOOK.test(memberNameOf(each) ?? '')),
  ]);
  for (const caller of running) {
    const home = isPropertyDeclaration(caller) ? undefined : caller;
    const called = descendantsOf(caller)
      .filter(isCallExpression)
      .filter((call) => home !== undefined || functionAround(call) === functionAround(caller))
      .map((call) => fieldNameOf(call.expression));
    for (const each of members)
      if (isMethodDeclaration(each) && called.includes(each.name.getText())) running.add(each);
  }
  return running.has(member);
}

/** The classes that this one extends, nearest first. */
export async function basesOf(draft: Draft, cls: ClassLikeDeclaration): Promise<ClassLikeDeclaration[]> {
  const family = new Set([cls]);
  for (const each of family) {
    const type = await baseTypeOf(draft, each);
    const parts = type?.isIntersectionType() ? await type.getTypes() : [type];
    for (const part of parts) {
      const declaration = await (await part?.getSymbol())?.valueDeclaration?.resolve(draft.unit.project);
      if (declaration && isClassLikeDeclaration(declaration)) family.add(declaration);
    }
  }
  return [...family].slice(1);
}
