import {
  isArrowFunction,
  isCallExpression,
  isFunctionExpression,
  isParenthesizedExpression,
  isThisExpression,
} from 'typescript/ast';
import type { ArrowFunction, FunctionExpression, Node, ParameterDeclaration } from 'typescript/ast';
import type { TextEdit } from '../fix.ts';
import { codeOf, insert, replace } from '../writing/draft.ts';
import type { Draft } from '../writing/draft.ts';
import { INLINE_IMPORT } from '../writing/imports.ts';
import { indentAt, indented } from '../writing/lines.ts';
import { camelCase } from '../writing/names.ts';
import { statement } from '../writing/phrases.ts';
import { boundFunctionOf, descendantsOf, lastNameOf, thisScopeOf } from '../writing/syntax.ts';
import { isAny, typeText } from '../writing/types.ts';

/** A longer name hides the code around it. */
const MAX_NAME = 32;

/** What to call a callback once it has a name: after the method that it binds, or after its event. */
export function callbackName(callback: Node, event: string | undefined): string {
  if (isFunctionExpression(callback) && callback.name) return camelCase(callback.name.text, 'listener');
  const method = lastNameOf(boundFunctionOf(callback) ?? callback);
  if (method && method !== event) return camelCase(method);
  const name = event && camelCase('on', event.replace(/^on(?=[a-z]{4}|[A-Z])/, ''));
  return name && name.length <= MAX_NAME ? name : 'listener';
}

/** Replaces a callback with its name. A parenthesis that only the callback's length had put on its own line comes back. */
export function nameInPlaceOf({ text }: Draft, callback: Node, name: string): TextEdit {
  const { parent: call } = callback;
  const start = callback.getStart();
  if (!isCallExpression(call) || !/^\s*,?\s*$/.test(text.slice(callback.end, call.end - 1)))
    return replace(callback, name);
  const leading = text.slice(call.arguments.pos, start);
  // Other operands may be replaced too, and comments must stay, so only white space next to the callback is taken.
  if (!leading.includes('\n')) return { start, end: call.end - 1, text: name };
  return leading.trim() === '' ? { start: call.arguments.pos, end: call.end - 1, text: name } : replace(callback, name);
}

/**
 * Declares a callback as `head = callback`, which gives it one identity. Away from the call, its parameters and its
 * `this` no longer get their types from the call, so those are written out. Undefined where one cannot be written.
 */
export async function declareCallback(
  draft: Draft,
  head: string,
  callback: Node,
  inner: readonly TextEdit[] = [],
): Promise<string | undefined> {
  if (isParenthesizedExpression(callback)) return declareCallback(draft, head, callback.expression, inner);
  const declared = (edits: readonly TextEdit[]): string =>
    statement(draft.style, `${head} = ${codeOf(draft, callback, [...edits, ...inner])}`);
  // Where the call has no types, as when a package is not installed, its callback has none to lose.
  const call = callback.parent;
  const isUntyped = isCallExpression(call) && isAny(await draft.checker.getTypeAtLocation(call.expression));
  if (draft.style.types === 'none' || isUntyped || !(isArrowFunction(callback) || isFunctionExpression(callback)))
    return declared([]);

  const untyped = callback.parameters.filter((parameter) => !parameter.type);
  const self = implicitThisIn(callback);
  const types = await Promise.all(
    [...untyped, ...(self ? [self] : [])].map(async (node) =>
      typeText(draft, await draft.checker.getTypeAtLocation(node), callback),
    ),
  );
  if (!types.every((type) => type !== undefined)) return undefined;
  const thisType = self && types.at(-1);

  if (draft.style.types === 'jsdoc') {
    const tags = untyped.map((parameter, index) => parameterTag(parameter, types[index] ?? 'any', index));
    return jsDoc(thisType ? [`@this {${thisType}}`, ...tags] : tags) + declared([]);
  }
  const { noImplicitAny, strict } = await draft.unit.writtenOptions();
  const annotations = untyped.flatMap((parameter, index) =>
    types[index] === 'any' && (noImplicitAny ?? strict) === false
      ? []
      : insert((parameter.questionToken ?? parameter.name).end, `: ${types[index]}`),
  );
  const { parameters } = callback;
  if (thisType) annotations.unshift(insert(parameters.pos, `this: ${thisType}${parameters.length > 0 ? ', ' : ''}`));
  const [only] = untyped;
  const opening = `${head} = ${codeOf(draft, callback, annotations).split('\n')[0]}`;
  const indent = indentAt(draft.text, callback.getStart());
  const list = draft.text.slice(parameters.pos, parameters.end);
  if (
    !thisType &&
    parameters.length > 1 &&
    !/\n|\/[/*]/.test(list) &&
    lengthAsShown(indent + opening) > draft.style.width
  ) {
    const lines = parameters.map((each) =>
      codeOf(
        draft,
        each,
        annotations.filter(({ start }) => start > each.pos && start <= each.end),
      ),
    );
    const comma = draft.style.trailingComma && !parameters.at(-1)?.dotDotDotToken ? ',' : '';
    const text = indented(`${indented(`\n${lines.join(',\n')}${comma}`, draft.style.indent)}\n`, indent);
    return declared([{ start: parameters.pos, end: parameters.end, text }]);
  }
  if (only && isArrowFunction(callback) && only.end === callback.equalsGreaterThanToken.pos) {
    annotations.push(insert(only.getStart(), '('), insert(only.end, ')'));
  }
  return declared(annotations);
}

/** A type's `import(...)` will move to the top of the file. */
function lengthAsShown(line: string): number {
  return line.replaceAll(INLINE_IMPORT, '$<name>').length;
}

function implicitThisIn(fn: ArrowFunction | FunctionExpression): Node | undefined {
  if (fn.parameters[0]?.name.getText() === 'this') return undefined;
  return descendantsOf(fn.body).find((node) => isThisExpression(node) && thisScopeOf(node) === fn);
}

function parameterTag(parameter: ParameterDeclaration, type: string, index: number): string {
  const name = lastNameOf(parameter.name) ?? `param${index}`;
  return parameter.dotDotDotToken ? `@param {...(${type})[number]} ${name}` : `@param {${type}} ${name}`;
}

function jsDoc(tags: readonly string[]): string {
  if (tags.length === 0) return '';
  return tags.length === 1 ? `/** ${tags.join('')} */\n` : `/**\n${tags.map((tag) => ` * ${tag}\n`).join('')} */\n`;
}
