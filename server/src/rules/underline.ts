import type { FileFacts } from '../facts/facts.ts';
import type { Span } from '../facts/span.ts';

/** The part of a finding that tells it from others at a glance: for a call, the method's name and the event. */
export function underlineOf({ text, calls }: Pick<FileFacts, 'text' | 'calls'>, at: Span): Span {
  const call = calls.find(({ start, end }) => start === at.start && end === at.end);
  if (!call) {
    const lineEnd = text.slice(at.start, at.end).search(/\s*[\r\n]/);
    return lineEnd > 0 ? { ...at, end: at.start + lineEnd } : at;
  }
  const {
    callee,
    args: [first],
    isNew,
  } = call;
  const name = callee.kind === 'member' && !callee.key && !isNew ? callee.name : undefined;
  const start = name === undefined ? at.start : callee.end - name.length;
  const isEvent = first !== undefined && call.args.length > 1 && (first.kind === 'constant' || first.kind === 'member');
  const end = isEvent && !/[\r\n]/.test(text.slice(start, first.end)) ? first.end : callee.end;
  return { file: at.file, start, end };
}
