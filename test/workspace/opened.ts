import assert from 'node:assert/strict';
import { openAnalysis } from '../../server/src/analysis/analysis.ts';
import type { Analysis } from '../../server/src/analysis/api.ts';
import { Workspace } from '../../server/src/workspace/workspace.ts';
import { borrowCompiler } from '../support/shared-compiler.ts';

/** Returns `dispose`, which a caller has to call. */
export const LISTEN = `export function listen(listener: () => void): () => void {
  window.addEventListener('resize', listener);
  return () => window.removeEventListener('resize', listener);
}
`;

/** Leaks on line 4 if, and only if, the import leads to the source of `LISTEN`. */
export function userOf(specifier: string) {
  return `import { listen as run } from '${specifier}';
export class Panel {
  constructor() {
    run(() => this.layout());
  }
  layout() {}
  dispose() {}
}
`;
}

/** Call in a `describe`. What the returned functions open is closed after each test. */
export function openers(startCompiler = borrowCompiler) {
  const opened: { close(): Promise<void> }[] = [];
  afterEach(() => Promise.all(opened.splice(0).map((it) => it.close())));
  return {
    open: (root: string, roots = [root], options = {}) => {
      const logged: string[] = [];
      const analysis = openAnalysis({ ...options, startCompiler, roots, log: (message) => logged.push(message) });
      opened.push(analysis);
      return { analysis, logged, ...viewOf(analysis, root) };
    },
    openWorkspace: async (root: string) => {
      const workspace = new Workspace(() => {});
      opened.push(workspace);
      workspace.setRoots([{ folder: root }]);
      await workspace.sync();
      return workspace;
    },
  };
}

function viewOf(analysis: Analysis, root: string) {
  const report = async (name: string) => {
    const result = await analysis.report(`${root}/${name}`);
    if (result.status === 'skipped') assert.fail(`${name} was skipped: ${result.reason}`);
    return result;
  };
  return {
    report,
    names: async () => (await analysis.files()).map((file) => file.slice(root.length + 1)),
    /** Each finding as `LINE RULE`. */
    found: async (name: string) =>
      (await report(name)).findings.map(({ at, rule }) => `${analysis.rangeOf(at).start.line + 1} ${rule}`),
    reason: async (name: string) => {
      const result = await analysis.report(`${root}/${name}`);
      return result.status === 'skipped' ? result.reason : 'analysed';
    },
  };
}
