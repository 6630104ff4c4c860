// Analyses each case as a workspace of its own. Making a program costs ten times what analysing a case does, so the
// cases of a batch are compiled together, and each analysis is handed that program when it asks for one.
import { isDeepStrictEqual } from 'node:util';
import type { API, CreateSnapshotParams, CreateSnapshotProgramParams, Snapshot } from 'typescript/async';
import { openAnalysis } from '../../server/src/analysis/analysis.ts';
import type { FileReport } from '../../server/src/analysis/api.ts';
import type { Compiler } from '../../server/src/workspace/compiler.ts';
import type { Case } from './fixture-suite.ts';
import { layOut } from './fixture-workspace.ts';
import { borrowCompiler } from './shared-compiler.ts';

export interface Batch {
  /** The report of each source file of a case, by the file's name. */
  reportsOf(fixture: Case): Promise<Map<string, FileReport>>;
  close(): Promise<void>;
}

const SOURCE_FILE = /(?<!\.d)\.([cm]?[jt]sx?|vue|svelte)$/;
const DECLARATION_FILE = /^(?!.*node_modules\/).*\.d\.[cm]?ts$/;

export async function openBatch(cases: readonly Case[]): Promise<Batch> {
  const together = layOut(cases.filter((fixture) => !declaresGlobals(fixture)));
  const compiler = await borrowCompiler();
  const compiled = await compileOnce(compiler, together.root);
  return {
    async reportsOf(fixture) {
      const folder = together.folders.get(fixture);
      if (folder) return reportsIn(folder, fixture, async () => compiled);
      const alone = layOut([fixture]);
      return reportsIn(alone.folders.get(fixture)!, fixture, borrowCompiler).finally(() => alone.remove());
    },
    async close() {
      await compiler.stop();
      together.remove();
    },
  };
}

/** The other cases are modules, which cannot see each other even in one program. */
function declaresGlobals({ files }: Case): boolean {
  return files.some(
    ({ name, text }) => DECLARATION_FILE.test(name) || /\bdeclare (?:global|module)\b|<reference /.test(text),
  );
}

async function reportsIn(folder: string, { files }: Case, startCompiler: () => Promise<Compiler>) {
  const analysis = openAnalysis({ roots: [folder], startCompiler });
  try {
    const reports = new Map<string, FileReport>();
    for (const { name, marks } of files) {
      if (marks.length > 0 || SOURCE_FILE.test(name)) reports.set(name, await analysis.report(`${folder}/${name}`));
    }
    return reports;
  } finally {
    await analysis.close();
  }
}

/** Loads all that is under `root`, which must not change. The compiler that it gives answers from that load. */
async function compileOnce(compiler: Compiler, root: string): Promise<Compiler> {
  const { api } = compiler;
  let whole: { readonly programs: readonly CreateSnapshotProgramParams[]; readonly snapshot: Snapshot } | undefined;

  async function createSnapshot(params: CreateSnapshotParams): Promise<Snapshot> {
    const wanted = params.createPrograms ?? [];
    const { programs, snapshot } = (whole ??= { programs: wanted, snapshot: await api.createSnapshot(params) });
    const indices = wanted.map((part) => programs.findIndex((program) => includes(program, part)));
    if (indices.includes(-1)) return api.createSnapshot(params);
    const createdPrograms = indices.map((index) => snapshot.operation.createdPrograms![index]);
    // What is known of declarations is kept by project, and says which of them are the workspace's own.
    const projects = createdPrograms.map(({ id }) => overriding(snapshot.getProject(id)!, {}));
    return overriding(snapshot, {
      operation: { ...snapshot.operation, createdPrograms },
      getProjects: () => projects,
      getProject: (id: unknown) => projects.find((project) => project.id === id),
      dispose: async () => {},
    });
  }

  const configs = new Map<unknown, ReturnType<API['parseConfigFile']>>();
  const parseConfigFile: API['parseConfigFile'] = (file) => {
    if (!configs.has(file)) configs.set(file, api.parseConfigFile(file));
    return configs.get(file)!;
  };

  const compiled = { ...compiler, api: overriding(api, { createSnapshot, parseConfigFile }), stop: async () => {} };
  const analysis = openAnalysis({ roots: [root], startCompiler: async () => compiled });
  await analysis.files().finally(() => analysis.close());
  return compiled;
}

function includes(whole: CreateSnapshotProgramParams, part: CreateSnapshotProgramParams): boolean {
  return (
    part.rootFiles.every((file) => whole.rootFiles.includes(file)) &&
    isDeepStrictEqual({ ...whole, rootFiles: [] }, { ...part, rootFiles: [] })
  );
}

function overriding<T extends object>(target: T, members: Partial<Record<keyof T, unknown>>): T {
  return new Proxy(target, {
    get(_, key) {
      if (Object.hasOwn(members, key)) return members[key as keyof T];
      const value = target[key as keyof T];
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}
