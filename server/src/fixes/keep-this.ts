import {
  isBindingElement,
  isObjectBindingPattern,
  isVariableStatement,
  isCallExpression,
  isConstructorDeclaration,
  isIdentifier,
  isJsxExpression,
  isMethodDeclaration,
  isOptionalChain,
  isPrivateIdentifier,
  isPropertyAccessExpression,
  isThisExpression,
  isVariableDeclaration,
} from 'typescript/ast';
import type { Node, PropertyAccessExpression } from 'typescript/ast';
import type { HazardContext, Proposal } from './fix-context.ts';
import { isSuperCall } from './teardowns/class-members.ts';
import { extendsClauseOf } from './reading/class-family.ts';
import { instanceMemberAround } from './teardowns/class-teardown.ts';
import { isConstant, isInert } from './reading/constancy.ts';
import { prepend, surround } from './writing/blocks.ts';
import { insert, replace } from './writing/draft.ts';
import type { Draft } from './writing/draft.ts';
import { arrow, braced, statement } from './writing/phrases.ts';
import { ancestorsOf, boundFunctionOf, classAround, isAssignment, variablesIn, wrapped } from './writing/syntax.ts';

/** Binds the method once for the instance, which keeps one identity for a registration and its removal. */
export async function bindInConstructor({ draft, at }: HazardContext): Promise<Proposal | undefined> {
  const cls = classAround(at);
  if (!isPropertyAccessExpression(at) || !isThisExpression(at.expression) || isPrivateIdentifier(at.name))
    return undefined;
  const member = cls && instanceMemberAround(at, cls);
  const body = cls?.members.filter(isConstructorDeclaration).find((each) => each.body)?.body;
  // A field's initialiser runs before the constructor's body.
  if (!cls || !body || !member || !(isMethodDeclaration(member) || isConstructorDeclaration(member))) return undefined;
  const superCall = body.statements.find(isSuperCall);
  if (extendsClauseOf(cls) && !superCall) return undefined;
  const isHabit = draft.nodes.some(
    (node) => isAssignment(node) && boundFunctionOf(node.right)?.getText() === node.left.getText(),
  );
  if (!isHabit && !isPassedElsewhere(draft, at)) return undefined;
  const binding = statement(draft.style, `${at.getText()} = ${at.getText()}.bind(this)`);
  return {
    title: `Bind \`${at.name.text}\` in the constructor`,
    grade: 'safe',
    edits: await prepend(draft, body, [binding], superCall),
  };
}

export async function wrapMethod({ draft, at }: HazardContext): Promise<Proposal | undefined> {
  if (!isLoneReference(draft, at) || isVariableDeclaration(at.parent)) return undefined;
  if (!(await isConstant(draft, at.expression))) return undefined;
  const method = await (await draft.checker.getSymbolAtLocation(at))?.valueDeclaration?.resolve(draft.unit.project);
  if (!method || !isMethodDeclaration(method)) return undefined;
  const used = variablesIn(at).map((node) => node.getText());
  const names = method.parameters.map(({ name }) => name.getText());
  const isPlain = method.parameters.every(
    ({ name, dotDotDotToken }) => isIdentifier(name) && !dotDotDotToken && ![...used, 'this'].includes(name.text),
  );
  if (!isPlain) return undefined;
  const call = `${at.getText()}(${names.join(', ')})`;
  const code = names.length === 1 ? arrow(draft.style, names.join(''), call) : `(${names.join(', ')}) => ${call}`;
  return {
    title: 'Wrap the method in an arrow function',
    grade: 'safe',
    edits: [replace(at, code)],
    needsTypeCheck: true,
  };
}

export function bindMethod({ draft, at }: HazardContext): Proposal | undefined {
  if (!isLoneReference(draft, at)) return undefined;
  const object = at.expression.getText();
  return { title: `Bind the method to \`${object}\``, grade: 'safe', edits: [insert(at.end, `.bind(${object})`)] };
}

/** `const { draw } = chart` becomes `const draw = chart.draw.bind(chart)`. */
export async function bindDestructured({ draft, at }: HazardContext): Promise<Proposal | undefined> {
  const element = [at, ...ancestorsOf(at)].find(isBindingElement);
  const pattern = element?.parent;
  const declared = pattern?.parent;
  if (!element?.name || !pattern || !isObjectBindingPattern(pattern) || !declared || !isVariableDeclaration(declared))
    return undefined;
  const { initializer, parent: list } = declared;
  const isPlain =
    !declared.type &&
    pattern.elements.every((it) => !it.dotDotDotToken) &&
    !element.initializer &&
    isIdentifier(element.name);
  if (!initializer || !isPlain || !isInert(initializer) || !isVariableStatement(list.parent)) return undefined;
  const [object, name] = [initializer.getText(), element.name.getText()];
  const bound = `${name} = ${object}.${element.propertyName?.getText() ?? name}.bind(${object})`;
  const others = pattern.elements.filter((it) => it !== element).map((it) => it.getText());
  const keyword = list.getText().split(/\s/)[0];
  const edits =
    others.length === 0
      ? [replace(declared, bound)]
      : await surround(draft, list.parent, {
          before: [],
          within: [replace(pattern, braced(draft.style, others.join(', ')))],
          after: [statement(draft.style, `${keyword} ${bound}`)],
        });
  return { title: `Bind \`${name}\` to \`${object}\``, grade: 'safe', edits, needsTypeCheck: true };
}

/** Whether a new function may stand in for the reference: nothing else counts on its identity. */
function isLoneReference(draft: Draft, node: Node): node is PropertyAccessExpression {
  return isPropertyAccessExpression(node) && isInert(node) && !isOptionalChain(node) && !isPassedElsewhere(draft, node);
}

function isPassedElsewhere(draft: Draft, reference: PropertyAccessExpression): boolean {
  if (isJsxExpression(reference.parent)) return false;
  return draft.nodes.some((node) => {
    if (node === reference || !isPropertyAccessExpression(node) || node.name.text !== reference.name.text) return false;
    const { parent } = wrapped(node);
    return (
      isCallExpression(parent) &&
      parent.arguments.some((argument) => argument === wrapped(node)) &&
      /(?:off|remove|un[a-z]|disconnect|delete|indexOf)\w*$/i.test(parent.expression.getText())
    );
  });
}
