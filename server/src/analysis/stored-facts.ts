// The facts of an earlier run. A file that has changed since is then no more than an edit.
import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Entry } from '../store/entries.ts';
import { nextId, skipIdsTo } from '../facts/lowering.ts';
import { TemplateFiles } from '../workspace/template-files.ts';
import type { Extracted } from './fact-store.ts';

/** Facts are written and read in parts of about this much source, with other work in between. */
const CHARACTERS_A_PART = 200_000;

export interface FactsHead {
  /** What the compiler was given and had read. In any other setting, a name may lead elsewhere. */
  readonly setting: string;
  readonly lastId: number;
  /** Tells one writing of the entry from another. */
  readonly token: string;
  readonly templates: ReturnType<TemplateFiles['all']>;
}

export interface StoredFacts extends FactsHead {
  readonly extractions: readonly Extracted[];
}

/** This must come before any facts are made that are to stand beside the stored ones. */
export function reserveIds(entry: Entry): FactsHead {
  const [head] = entry.read() as Iterable<FactsHead>;
  if (!head) throw new Error('an entry is empty');
  skipIdsTo(head.lastId);
  return head;
}

export async function readFacts(entry: Entry, head: FactsHead): Promise<StoredFacts> {
  const extractions: Extracted[] = [];
  for (const part of entry.read() as Iterable<FactsHead | Extracted[]>) {
    if (Array.isArray(part)) extractions.push(...part);
    else if (part.token !== head.token) throw new Error('another run has replaced an entry');
    await setImmediate();
  }
  return { ...head, extractions };
}

export function writeFacts(
  entry: Entry,
  { setting, templates, extractions }: Omit<StoredFacts, 'lastId' | 'token'>,
): void {
  const parts: Extracted[][] = [];
  let size = Infinity;
  for (const extraction of extractions) {
    if (size >= CHARACTERS_A_PART) {
      parts.push([]);
      size = 0;
    }
    parts.at(-1)?.push(extraction);
    size += extraction.facts.text.length;
  }
  entry.write([{ setting, templates, lastId: nextId(), token: randomUUID() } satisfies FactsHead, ...parts]);
}
