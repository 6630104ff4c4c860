// Finds the files that keep the compiler from ever loading a project.
import { startCompiler, type Compiler } from './compiler.ts';
import { sendable } from './programs.ts';
import type { ReadySource, Source } from './source.ts';

/** A file of the largest size is parsed in under a second. Most whole projects load in less than this too. */
const PATIENCE_SECONDS = 5;
/** Even work that grows with the square of a file's size is soon over for a shorter one. */
const MIN_CHARACTERS = 2000;

export const STALLING: Source = {
  status: 'skipped',
  reason: `the compiler takes more than ${PATIENCE_SECONDS} seconds to read it`,
  isWithheld: true,
};

/** It counts ticks, so that time in which the machine sleeps or we are busy ourselves is not held against the work. */
function endsInTime(work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    let seconds = 0;
    const end = (isInTime: boolean): void => {
      clearInterval(ticks);
      resolve(isInTime);
    };
    const ticks = setInterval(() => ++seconds >= PATIENCE_SECONDS && end(false), 1000);
    work.then(
      () => end(true),
      () => end(true),
    );
  });
}

async function parseAlone({ api }: Compiler, { compilerPath, layer }: ReadySource): Promise<void> {
  const snapshot = await api.createSnapshot({
    createPrograms: [
      { rootFiles: [compilerPath], compilerOptions: { noLib: true, noResolve: true, allowJs: true, types: [] } },
    ],
    fileSystem: { kind: 'layer', files: layer === undefined ? {} : { [compilerPath]: sendable(layer) } },
  });
  await snapshot.dispose();
}

/** Once a load is overdue, a second compiler reads the files one by one, until that load ends. Gives their texts. */
export async function stallingFilesDuring(
  loading: Promise<unknown>,
  sources: ReadonlyMap<string, Source>,
): Promise<Map<string, string>> {
  const stalling = new Map<string, string>();
  let isOver = false;
  const over = loading.then(
    () => (isOver = true),
    () => (isOver = true),
  );
  if (await endsInTime(over)) return stalling;
  let compiler: Compiler | undefined;
  try {
    for (const [file, source] of sources) {
      if (isOver) return new Map();
      if (source.status !== 'ready' || source.text.length < MIN_CHARACTERS) continue;
      compiler ??= await startCompiler();
      if (await endsInTime(Promise.race([parseAlone(compiler, source), over]))) continue;
      stalling.set(file, source.text);
      await compiler.stop();
      compiler = undefined;
    }
    return isOver ? new Map() : stalling;
  } finally {
    await compiler?.stop();
  }
}
