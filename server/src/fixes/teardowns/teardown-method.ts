import { SyntaxKind, isMethodDeclaration, isMethodSignatureDeclaration } from 'typescript/ast';
import type { ClassLikeDeclaration, Node } from 'typescript/ast';
import { SymbolFlags, TypeFlags } from 'typescript/async';
import type { Symbol as CompilerSymbol, Type } from 'typescript/async';
import type { TextEdit } from '../fix.ts';
import type { Draft } from '../writing/draft.ts';
import { insert } from '../writing/draft.ts';
import { imported } from '../writing/imports.ts';
import { block, statement } from '../writing/phrases.ts';
import { hasModifier, lastNameOf } from '../writing/syntax.ts';
import { isAny, typeText } from '../writing/types.ts';
import { baseTypeOf, heirsOf, memberNameOf, namesUsedBy } from '../reading/class-family.ts';

/** Writes a teardown method around some statements. */
export type MethodWriter = (statements: readonly string[]) => string;

/** Plans a teardown method that a class does not declare yet. Undefined where adding it would break something. */
export async function planTeardownMethod(
  draft: Draft,
  cls: ClassLikeDeclaration,
  name: string,
): Promise<MethodWriter | undefined> {
  if (cls.members.some((member) => memberNameOf(member) === name)) return undefined;
  const base = await baseTypeOf(draft, cls);
  const inherited = base && (await inheritedMember(base, name));
  if (inherited) return planOverride(draft, cls, name, inherited);

  // An heir's method of that name would hide the new one without calling it.
  const heirs = await heirsOf(draft, cls);
  if (heirs.some((heir) => namesUsedBy(heir).includes(name))) return undefined;
  const isBaseUnknown = base !== undefined && isAny(base);
  if (!isBaseUnknown && namesUsedBy(cls).includes(name)) return undefined;
  const head = `${accessOf(cls)}${name}()${returnAnnotation(draft, 'void')}`;
  const last = isBaseUnknown ? [statement(draft.style, `${superMember(name)}?.()`)] : [];
  return (statements) => `${head} ${block(draft.style, [...statements, ...last])}`;
}

async function inheritedMember(base: Type, name: string): Promise<CompilerSymbol | undefined> {
  const wellKnown = /^\[Symbol\.(\w+)\]$/.exec(name)?.[1];
  if (!wellKnown) return base.getProperty(name);
  return (await base.getProperties()).find((member) => member.name.startsWith(`__@${wellKnown}@`));
}

async function planOverride(
  draft: Draft,
  cls: ClassLikeDeclaration,
  name: string,
  inherited: CompilerSymbol,
): Promise<MethodWriter | undefined> {
  const { style, checker } = draft;
  const declared = await inherited.valueDeclaration?.resolve(draft.unit.project);
  // `super` does not reach a field, and a field hides a method of the same name.
  if (!declared || !(isMethodDeclaration(declared) || isMethodSignatureDeclaration(declared))) return undefined;
  if (hasModifier(declared, SyntaxKind.PrivateKeyword)) return undefined;
  const type = await (await checker.getTypeOfSymbol(inherited)).getNonNullableType();
  const [signature, ...overloads] = await type.getCallSignatures();
  if (!signature || overloads.length > 0 || declared.typeParameters) return undefined;

  const symbols = await signature.getParameters();
  const parameters = await Promise.all(
    declared.parameters.map(async (parameter, index) => {
      const use = `${parameter.dotDotDotToken ? '...' : ''}${lastNameOf(parameter.name) ?? `options${index || ''}`}`;
      const symbol = symbols[index];
      if (style.types !== 'annotations' || !symbol) return { use, text: use };
      const isOptional = parameter.questionToken !== undefined || parameter.initializer !== undefined;
      const written = await typeText(draft, await checker.getTypeOfSymbol(symbol), cls);
      const annotation = isOptional ? `?: ${written?.replace(/ \| undefined$/, '')}` : `: ${written}`;
      return written === undefined ? undefined : { use, text: use + annotation };
    }),
  );
  const result = await signature.getReturnType();
  const resultText = await typeText(draft, result, cls);
  if (!parameters.every((parameter) => parameter !== undefined)) return undefined;

  const isVoid = (result.flags & TypeFlags.Void) !== 0;
  const isHook = (inherited.flags & SymbolFlags.Optional) !== 0 || hasModifier(declared, SyntaxKind.AbstractKeyword);
  if (isHook && !isVoid) return undefined;
  const call = `${superMember(name)}(${parameters.map(({ use }) => use).join(', ')})`;
  const last = isHook ? [] : [statement(style, isVoid ? call : `return ${call}`)];
  const list = isHook ? '' : parameters.map(({ text }) => text).join(', ');
  const head = `${overrideModifiers(draft, cls, declared)}${name}(${list})${returnAnnotation(draft, resultText)}`;
  return (statements) => `${head} ${block(style, [...statements, ...last])}`;
}

function overrideModifiers(draft: Draft, cls: ClassLikeDeclaration, inherited: Node): string {
  const isRequired = draft.unit.project.program.getCompilerOptions().noImplicitOverride === true;
  if (draft.style.types !== 'annotations')
    return isRequired && draft.style.types === 'jsdoc' ? '/** @override */\n' : '';
  const access = hasModifier(inherited, SyntaxKind.ProtectedKeyword) ? 'protected ' : accessOf(cls);
  const isHabit = draft.nodes.some((node) => node.kind === SyntaxKind.OverrideKeyword);
  return access + (isRequired || isHabit ? 'override ' : '');
}

function accessOf(cls: ClassLikeDeclaration): string {
  return cls.members.some((member) => hasModifier(member, SyntaxKind.PublicKeyword)) ? 'public ' : '';
}

function returnAnnotation(draft: Draft, type: string | undefined): string {
  return draft.style.types === 'annotations' && type !== undefined ? `: ${type}` : '';
}

function superMember(name: string): string {
  return name.startsWith('[') ? `super${name}` : `super.${name}`;
}

/** An Angular class that lists its hooks, as in `implements OnInit`, lists the new one too. */
export async function declareHook(draft: Draft, cls: ClassLikeDeclaration, method: string): Promise<TextEdit[]> {
  const listed = cls.heritageClauses?.find(({ token }) => token === SyntaxKind.ImplementsKeyword)?.types ?? [];
  const names = listed.map((type) => type.getText());
  if (method !== 'ngOnDestroy' || names.includes('OnDestroy') || !names.some((name) => /^(?:On|After)[A-Z]/.test(name)))
    return [];
  const [hook] = (await imported(draft, ['OnDestroy'], '@angular/core', cls)) ?? [];
  return hook ? [...hook.edits, insert(listed.at(-1)?.end ?? 0, `, ${hook.code}`)] : [];
}
