import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { API } from 'typescript/async';
import { clientOf } from './internals.ts';
import { tether } from './tether.ts';
import { timeoutSeconds, Watchdog } from './watchdog.ts';

/** One compiler process. Once it has ended, every request fails instead of waiting for ever. */
export interface Compiler {
  readonly api: API;
  isRunning(): boolean;
  /** Why it is not running, in words that follow "it". */
  causeOfEnd(): string;
  /** How long it has had nothing to do, in all. */
  idleSeconds(): number;
  /** Resolves when the process is gone. */
  stop(): Promise<void>;
}

function findBinary(): string {
  const name = process.platform === 'win32' ? 'tsc.exe' : 'tsc';
  const bundled = fileURLToPath(new URL(`./compiler/${name}`, import.meta.url));
  if (existsSync(bundled)) return bundled;
  const platformPackage = `@typescript/typescript-${process.platform}-${process.arch}`;
  try {
    const typescript = createRequire(import.meta.url).resolve('typescript/package.json');
    return join(dirname(createRequire(typescript).resolve(`${platformPackage}/package.json`)), 'lib', name);
  } catch (cause) {
    throw new Error(`The compiler is missing: ${platformPackage} is not installed. Install Tenure again.`, { cause });
  }
}

export async function startCompiler(): Promise<Compiler> {
  const timeout = timeoutSeconds();
  const tsserverPath = findBinary();
  // Every path that it is given is absolute, and the current folder may have been deleted.
  const api = new API({ tsserverPath, cwd: parse(tsserverPath).root });
  const client = clientOf(api);
  // Its garbage may grow to this percentage of what it uses. Go's 100 costs a large workspace 200 MB more.
  process.env.GOGC ??= '75';
  await client.connect();
  const { process: child, connection } = client;
  if (!child || !connection) throw new Error('The compiler did not start.');
  let isRunning = true;
  let cause = 'ended unexpectedly';
  const gone = tether(child);
  const stop = async (): Promise<void> => {
    isRunning = false;
    clearInterval(ticks);
    // It holds nothing to save, and would finish a long request before it saw its input close.
    child.kill('SIGKILL');
    await client.close();
    await gone;
  };

  const send = connection.sendRequest.bind(connection);
  const ping = async (): Promise<unknown> => send('ping');
  const watchdog = new Watchdog(
    timeout,
    () => void ping().catch(() => {}),
    (hang) => {
      cause = hang;
      void stop();
    },
  );
  const ticks = setInterval(() => watchdog.tick(), 1000).unref();
  connection.sendRequest = (...request) => watchdog.watch(send(...request));
  child.stdout?.on('data', () => watchdog.heard());

  child.once('exit', (code, signal) => {
    if (isRunning) cause = `ended unexpectedly (${signal ?? `exit status ${code}`})`;
    void stop();
  });
  // A write to a dead process fails before its exit is announced.
  child.stdin?.on('error', () => void stop());
  return {
    api,
    isRunning: () => isRunning && child.stdin?.writable === true,
    causeOfEnd: () => cause,
    idleSeconds: () => watchdog.idleSeconds,
    stop,
  };
}
