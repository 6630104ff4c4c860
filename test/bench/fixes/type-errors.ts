// Asks a compiler of its own for the errors that fixes have added.
import type { FixedFile } from '../../../server/src/analysis/fix-files.ts';
import { Workspace } from '../../../server/src/workspace/workspace.ts';

/** The fixed files, and those that import one: a new member can clash with an heir's. */
async function affectedBy(workspace: Workspace, fixed: ReadonlySet<string>): Promise<string[]> {
  const ready = [...workspace.sources()].flatMap(([file, { status }]) => (status === 'ready' ? [file] : []));
  const imports = await Promise.all(ready.map((file) => workspace.importsOf(file)));
  return ready.filter((file, index) => fixed.has(file) || [...imports[index].files].some((it) => fixed.has(it)));
}

async function errorsIn(workspace: Workspace, files: readonly string[]): Promise<string[]> {
  const errors: string[] = [];
  for (const file of files) {
    const { project, sourceFile, path } = await workspace.unitOf(file);
    const found = [
      ...(await project.program.getSyntacticDiagnostics(sourceFile.fileName)),
      ...(await project.program.getSemanticDiagnostics(sourceFile.fileName)),
    ];
    errors.push(...found.map(({ text }) => `${path}: ${text}`));
  }
  return errors;
}

/** Projects lack some typings, so they have errors to begin with. A new one is one more of its words in its file. */
export async function newTypeErrors(root: string, fixed: readonly FixedFile[]): Promise<string[]> {
  if (fixed.length === 0) return [];
  const workspace = new Workspace(() => {});
  try {
    workspace.setRoots([{ folder: root }]);
    await workspace.sync();
    const files = await affectedBy(workspace, new Set(fixed.map(({ file }) => file)));
    const known = await errorsIn(workspace, files);
    for (const { file, after } of fixed) workspace.setText(file, after);
    await workspace.sync();
    const errors = await errorsIn(workspace, files);
    return errors.filter((error) => !known.includes(error) || !known.splice(known.indexOf(error), 1));
  } finally {
    await workspace.close();
  }
}
