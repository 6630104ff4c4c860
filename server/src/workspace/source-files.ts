import type { SourceFile } from 'typescript/ast';
import type { Project } from 'typescript/async';

const fetches = new WeakMap<Project, Map<string, Promise<SourceFile | undefined>>>();

/** The API caches a file only once it has arrived, and fetches it again for every request that is made until then. */
export function sourceFileOf(project: Project, path: string): Promise<SourceFile | undefined> {
  let known = fetches.get(project);
  if (!known) fetches.set(project, (known = new Map<string, Promise<SourceFile | undefined>>()));
  let file = known.get(path);
  if (!file) known.set(path, (file = project.program.getSourceFile(path)));
  return file;
}
