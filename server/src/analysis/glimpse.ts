// What can be said of an open file before the rest of the workspace has been read.
import { asLimitError } from '../facts/limits.ts';
import { WorkspaceGraph } from '../graph/workspace-graph.ts';
import type { Model } from '../models/model.ts';
import type { Finding } from '../rules/finding.ts';
import type { FactStore } from './fact-store.ts';
import type { Result } from './results.ts';
import { resultOf } from './results.ts';

/** Fewer are read in a moment, and the whole answer is worth that wait. */
export const MIN_FILES_UNREAD = 40;

/** How much of the code that the file uses is read with it. More would make its reader wait about as long as for all. */
const CHARACTERS_AROUND = 60_000;

/**
 * More code can bring a release, a caller whose argument ends with the owner, or proof that something runs only once.
 * None of that can touch a fault in a function's own variables, on the program's own sources, that is seen to repeat.
 */
function isBeyondDoubt({ severity, impact, resource }: Finding): boolean {
  if (severity !== 'warning' || !impact || !resource || resource.origin) return false;
  const { owner, source, holders } = resource;
  const isPrivate =
    (owner.kind === 'effect' || owner.kind === 'promise') && holders.every(({ text }) => !text.includes('.'));
  return isPrivate && impact.count.frequency === 'repeatedly' && (source === undefined || GLOBALS.test(source.name));
}

const GLOBALS = /^(?:window|document|globalThis|process)$/;

/** Its graph is provisional. Its findings are only those that the rest of the workspace cannot take back. */
export async function glimpseOf(
  file: string,
  store: FactStore,
  models: readonly Model[],
  logFault: (message: string) => void,
): Promise<Result | undefined> {
  const around = await store.readAround(file, CHARACTERS_AROUND);
  const own = around?.facts.find((it) => it.file === file);
  if (!around || !own) return undefined;
  const graph = new WorkspaceGraph(models, logFault);
  for (const facts of around.facts) graph.update(facts);
  try {
    const result = resultOf(own, graph.graphOf(file), logFault);
    return result.status === 'analysed'
      ? { ...result, findings: around.isWhole ? result.findings.filter(isBeyondDoubt) : [] }
      : result;
  } catch (error) {
    // The whole analysis will come to the same limit, and say so.
    if (asLimitError(error)) return undefined;
    throw error;
  }
}
