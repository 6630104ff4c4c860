// One compiler's process for many tests. Starting one and parsing its libraries costs far more than a small case does.
import type { API, Snapshot } from 'typescript/async';
import { type Compiler, startCompiler } from '../../server/src/workspace/compiler.ts';

/** The compiler keeps a parsed library only while a snapshot has it, so the latest few outlive their tests. */
const SNAPSHOTS_KEPT = 4;

let shared: Promise<Compiler> | undefined;
let borrowers = 0;

/** For `startCompiler`. Each borrower has programs of its own, and `stop` gives the process back. */
export async function borrowCompiler(): Promise<Compiler> {
  if (shared && !(await shared).isRunning()) shared = undefined;
  const compiler = await (shared ??= startCompiler());
  let isBorrowed = true;
  borrowers++;
  return {
    ...compiler,
    isRunning: () => isBorrowed && compiler.isRunning(),
    async stop() {
      if (!isBorrowed) return;
      isBorrowed = false;
      if (--borrowers === 0 && compiler.isRunning()) await dropOldSnapshots(compiler.api);
    },
  };
}

async function dropOldSnapshots(api: API): Promise<void> {
  // An analysis leaves its snapshots to end with the process, and only the API knows them all.
  const { activeSnapshots } = api as unknown as { readonly activeSnapshots: ReadonlyMap<unknown, Snapshot> };
  await Promise.all([...activeSnapshots.values()].slice(0, -SNAPSHOTS_KEPT).map((snapshot) => snapshot.dispose()));
}

/** .mocharc.json names this file, so that the process ends with the tests. */
export const mochaHooks = {
  async afterAll(): Promise<void> {
    const compiler = shared;
    shared = undefined;
    await (await compiler)?.stop();
  },
};
