import { isCallExpression, isIdentifier, isPropertyAccessExpression, isThisExpression } from 'typescript/ast';
import type { CallExpression, Node } from 'typescript/ast';
import { contains, type Span } from '../../facts/span.ts';
import type { Resource } from '../../graph/resource.ts';
import type { Draft } from '../writing/draft.ts';
import { functionAround, lastNameOf, nodeAt, nodeCovering } from '../writing/syntax.ts';

const REMOVERS: Readonly<Record<string, string>> = { on: 'off', addListener: 'removeListener' };

/** A resource that a helper acquires, seen from the call at which a fix can reach its operands, if there is one. */
export async function asWritten(draft: Draft, resource: Resource): Promise<Resource> {
  const { origin, owner, callback, remedy, at } = resource;
  if (!origin) return resource;
  // A listener that one of the owner's own helpers adds is fixed in that helper.
  const isOwn = callback && contains(owner.extent, origin) && contains(origin, callback.at);
  if (isOwn && remedy?.by === 'removal') return { ...resource, at: origin, origin: undefined };

  const call = nodeAt(draft.unit, at);
  if (!call || !isCallExpression(call) || !isPropertyAccessExpression(call.expression)) return resource;
  const { expression: receiver, name } = call.expression;
  // `Timers.setTimeout(...)` stands in for the global, and is cancelled by its twin on that object.
  if (remedy?.by === 'function' && isIdentifier(receiver) && /^set(?:Timeout|Interval)$/.test(name.text))
    return { ...resource, origin: undefined };
  const remover = resource.family === 'listener' && !remedy && !isThisExpression(receiver) && REMOVERS[name.text];
  if (!remover || call.arguments.length !== 2 || !forwards(await callAt(draft, origin), name.text)) return resource;
  return { ...resource, origin: undefined, remedy: { by: 'removal', name: remover, args: [0, 1] } };
}

/** The call at a place in any file of the project. */
export async function callAt({ unit }: Draft, span: Span): Promise<CallExpression | undefined> {
  const file = span.file === unit.file ? unit.sourceFile : await unit.project.program.getSourceFile(span.file);
  const call: Node | undefined = file && nodeCovering(file, span);
  return call && isCallExpression(call) ? call : undefined;
}

/** `on(event, listener) { return super.on(event, listener); }`, as emitters with typed events have it. */
function forwards(inner: CallExpression | undefined, name: string): boolean {
  const parameters = inner && functionAround(inner)?.parameters;
  if (!parameters || lastNameOf(inner.expression) !== name) return false;
  return (
    inner.arguments.length === 2 &&
    inner.arguments.every((each, index) => each.getText() === parameters[index]?.name.getText())
  );
}
