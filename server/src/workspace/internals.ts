// All that Tenure uses of the compiler's API without its being declared. test/workspace/internals.test.ts checks each.
import type { ChildProcess } from 'node:child_process';
import type { SourceFile } from 'typescript/ast';
import type { API, RawCompilerOptions } from 'typescript/async';

export interface Client {
  readonly process?: ChildProcess;
  readonly connection?: { sendRequest: (...request: unknown[]) => Promise<unknown> };
  connect(): Promise<void>;
  close(): Promise<void>;
}

/** The API neither shows its process nor notices when that dies or hangs, so we reach for the client that holds it. */
export function clientOf(api: API): Client {
  return (api as unknown as { readonly client: Client }).client;
}

/**
 * The API keeps every node that has been looked at, and makes again any that it finds missing. Dropped straight after a
 * walk they are cheap to collect, and they are a fifth of a run's memory.
 */
export function dropNodes(sourceFile: SourceFile): void {
  // The second is the file itself.
  (sourceFile as SourceFile & { readonly nodes?: unknown[] }).nodes?.fill(undefined, 2);
}

/** The folder of the tsconfig that has the `paths`, which may be a base. */
export function pathsBaseOf(options: RawCompilerOptions): string | undefined {
  return (options as { readonly pathsBasePath?: string }).pathsBasePath;
}
