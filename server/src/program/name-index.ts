import type { FileFacts } from '../facts/facts.ts';
import type { CallExpr } from '../facts/syntax.ts';
import { append } from './lists.ts';

function nameCalled({ callee }: CallExpr): string | undefined {
  if (callee.kind !== 'name' && callee.kind !== 'member') return undefined;
  const declared = callee.kind === 'name' ? callee.variable?.declaration?.name : undefined;
  return declared === 'default' || declared === undefined ? callee.name : declared;
}

/** The whole workspace's calls and property reads, by name. */
export class NameIndex {
  private readonly calls = new Map<string, CallExpr[]>();
  private readonly unsorted = new Set<string>();
  /** How many files read each property from something other than `this`. */
  private readonly readers = new Map<string, number>();

  /** In path order, so that no answer depends on the order of edits. */
  callsNamed(name: string): readonly CallExpr[] {
    const calls = this.calls.get(name) ?? [];
    return this.unsorted.delete(name) ? calls.sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file)) : calls;
  }

  isRead(member: string): boolean {
    return this.readers.has(member);
  }

  /** Swaps one file's facts, and returns the names whose answers that changes. */
  replace(old: FileFacts | undefined, facts: FileFacts | undefined): { calls: Set<string>; members: Set<string> } {
    const calls = new Set(old?.calls.flatMap((call) => nameCalled(call) ?? []));
    for (const name of calls) {
      const others = this.calls.get(name)?.filter(({ file }) => file !== old?.file) ?? [];
      if (others.length > 0) this.calls.set(name, others);
      else if (this.calls.delete(name)) this.unsorted.delete(name);
    }
    for (const call of facts?.calls ?? []) {
      const name = nameCalled(call);
      if (name === undefined) continue;
      append(this.calls, name, call);
      this.unsorted.add(name);
      calls.add(name);
    }
    const members = new Set<string>();
    for (const name of facts?.foreignMembers ?? []) if (this.count(name, 1) === 1) members.add(name);
    for (const name of old?.foreignMembers ?? []) if (this.count(name, -1) === 0) members.add(name);
    return { calls, members };
  }

  private count(member: string, change: number): number {
    const count = (this.readers.get(member) ?? 0) + change;
    if (count > 0) this.readers.set(member, count);
    else this.readers.delete(member);
    return count;
  }
}
