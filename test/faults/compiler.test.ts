import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { startCompiler } from '../../server/src/workspace/compiler.ts';
import { CLI } from '../support/built-cli.ts';
import { eventually } from '../support/eventually.ts';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, scratchProject, TIDY_PANEL } from '../support/scratch-project.ts';
import { openers } from '../workspace/opened.ts';
import { childrenOf, compilerOf, describeOnPosix, expectGone } from './processes.ts';

/** Eight seconds of silence are then a hang. */
const IMPATIENT = { TENURE_COMPILER_TIMEOUT: '80' };
/** The compiler works on this for minutes, and answers pings meanwhile. */
const ENDLESS = `namespace A${'.A'.repeat(200_000)} { setInterval(() => {}); }`;
const LEAK = ['leaked-listener'];

async function serverWithUnsavedLeak(env = {}) {
  const client = await startServer({ 'panel.ts': TIDY_PANEL, 'other.ts': '' }, undefined, env);
  await client.open('panel.ts', LEAKY_PANEL);
  await client.expectCodes('panel.ts', LEAK);
  return client;
}

function startCheck(text: string, env = {}) {
  const cwd = scratchProject({ 'panel.ts': text });
  const child = spawn(process.execPath, [CLI, 'check'], { cwd, detached: true, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (output[name] += data));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

describeOnPosix('faults: the compiler under the server', () => {
  afterEach(stopServers);

  for (const [fault, signal, cause] of [
    ['dies', 'SIGKILL', /^Tenure: The compiler ended unexpectedly.*, so it was started again\.$/],
    ['hangs', 'SIGSTOP', /^Tenure: The compiler stopped responding, so it was started again\.$/],
  ] as const) {
    it(`restarts one that ${fault}, keeps unsaved text and says so once`, async () => {
      const client = await serverWithUnsavedLeak(IMPATIENT);
      const first = await compilerOf(client.process.pid);
      process.kill(first, signal);
      await client.open('other.ts', LEAKY_PANEL.replace('Panel', 'Other'));
      await client.expectCodes('other.ts', LEAK);
      assert.match((await client.hover('panel.ts', 'addEventListener')).contents.value, /leaked/);
      assert.equal(client.shown.length, 1);
      assert.match(client.shown[0], cause);
      await expectGone([first]);
    });
  }

  it('stops after three failures with one more message, and starts again for Analyze Workspace', async () => {
    const client = await serverWithUnsavedLeak();
    for (const failure of [1, 2, 3]) {
      process.kill(await compilerOf(client.process.pid), 'SIGKILL');
      await client.edit('panel.ts', '\n'.repeat(failure) + LEAKY_PANEL);
      await client.expectCodes('panel.ts', failure < 3 ? LEAK : []);
    }
    await client.edit('panel.ts', LEAKY_PANEL);
    await client.expectCodes('panel.ts', []);
    assert.equal(await client.hover('panel.ts', 'addEventListener'), null);
    assert.equal(client.shown.length, 2);
    assert.match(client.shown[1], /stopped 3 times in a row.*Analyze Workspace/);
    await eventually(() => assert.deepEqual(childrenOf(client.process.pid), []));

    await client.request('tenure/analyzeWorkspace');
    await client.expectCodes('panel.ts', LEAK);
  });

  it('does not take a sleep of the whole machine for a hang', async () => {
    const client = await serverWithUnsavedLeak(IMPATIENT);
    const compiler = await compilerOf(client.process.pid);
    process.kill(compiler, 'SIGSTOP');
    await client.edit('panel.ts', TIDY_PANEL);
    // Long enough for a question to be waiting when the server stops too.
    await sleep(500);
    client.process.kill('SIGSTOP');
    await sleep(10_000);
    client.process.kill('SIGCONT');
    process.kill(compiler, 'SIGCONT');
    await client.expectCodes('panel.ts', []);
    assert.deepEqual(client.shown, []);
    assert.equal(await compilerOf(client.process.pid), compiler);
  });

  const ENDS = {
    'a shutdown': (client) => client.stop(),
    SIGTERM: (client) => client.process.kill('SIGTERM'),
    SIGINT: (client) => client.process.kill('SIGINT'),
    SIGKILL: (client) => client.process.kill('SIGKILL'),
    'the end of its input': (client) => client.process.stdin.end(),
    'the end of its output': (client) => {
      client.process.stdout.destroy();
      const request = JSON.stringify({ jsonrpc: '2.0', id: 'last', method: 'unknown' });
      client.process.stdin.write(`Content-Length: ${request.length}\r\n\r\n${request}`);
    },
  };
  for (const [name, end] of Object.entries(ENDS)) {
    it(`leaves no process after ${name}, though the compiler is stuck`, async () => {
      const client = await serverWithUnsavedLeak();
      process.kill(await compilerOf(client.process.pid), 'SIGSTOP');
      const family = [client.process.pid, ...childrenOf(client.process.pid).map(({ pid }) => pid)];
      await client.edit('panel.ts', TIDY_PANEL);
      await end(client);
      await expectGone(family);
      await client.exited;
    });
  }
});

describeOnPosix('faults: the compiler under the analysis', () => {
  const { open } = openers(startCompiler);

  it('skips the file that kills it until that file changes, and analyses the rest', async () => {
    const others = childrenOf(process.pid).map(({ pid }) => pid);
    const names = Array.from({ length: 50 }, (_, index) => `panel${index}.ts`);
    const root = scratchProject(Object.fromEntries(names.map((name) => [name, LEAKY_PANEL])));
    const { analysis, found, reason } = open(root);
    const unitOf = analysis.workspace.unitOf.bind(analysis.workspace);
    analysis.workspace.unitOf = async (file) => {
      const unit = await unitOf(file);
      if (file.endsWith('/panel2.ts') && unit.text === LEAKY_PANEL) {
        process.kill(await compilerOf(process.pid, others), 'SIGKILL');
      }
      return unit;
    };
    assert.equal(await reason('panel2.ts'), 'the compiler fails on it');
    for (const name of names.toSpliced(2, 1)) assert.deepEqual(await found(name), ['3 leaked-listener']);
    analysis.setText(`${root}/panel2.ts`, `\n${LEAKY_PANEL}`);
    assert.deepEqual(await found('panel2.ts'), ['4 leaked-listener']);
  });

  it('finishes a Fix All whose compiler dies in the middle of it', async () => {
    const others = childrenOf(process.pid).map(({ pid }) => pid);
    const root = scratchProject({ 'panel.ts': LEAKY_PANEL });
    const { analysis, logged } = open(root);
    const fixAll = () => analysis.fixAll(`${root}/panel.ts`, { unsafe: false, info: true });
    const expected = await fixAll();
    assert.notDeepEqual(expected, []);

    const compiler = await compilerOf(process.pid, others);
    analysis.fixesFor = (finding) => {
      delete analysis.fixesFor;
      process.kill(compiler, 'SIGKILL');
      return analysis.fixesFor(finding);
    };
    assert.deepEqual(await fixAll(), expected);
    assert.match(logged.join('\n'), /^The compiler ended unexpectedly.*again\.$/);
  });
});

describeOnPosix('faults: the compiler under the command line', () => {
  it('says once that it restarts one that dies, and exits with 2 after three', async () => {
    const { child, ended } = startCheck(ENDLESS);
    const killed: number[] = [];
    while (killed.length < 3) {
      killed.push(await compilerOf(child.pid, killed));
      process.kill(killed.at(-1), 'SIGKILL');
    }
    const { status, stdout, stderr } = await ended;
    assert.deepEqual({ status, stdout }, { status: 2, stdout: '' });
    assert.match(stderr, /^tenure: The compiler ended .* started again\.\ntenure: The compiler stopped 3 times .*\n$/);
  });

  it('gives up on one that works for ever, and names the setting', async () => {
    const { status, stderr } = await startCheck(ENDLESS, { TENURE_COMPILER_TIMEOUT: '1' }).ended;
    assert.equal(status, 2);
    assert.match(stderr, /stopped 3 times in a row.*gave no answer in 1 s \(TENURE_COMPILER_TIMEOUT/);
  });

  const ENDS = {
    SIGTERM: (pid) => process.kill(pid, 'SIGTERM'),
    SIGKILL: (pid) => process.kill(pid, 'SIGKILL'),
    'Ctrl+C, which signals its whole group': (pid) => process.kill(-pid, 'SIGINT'),
  };
  for (const [name, end] of Object.entries(ENDS)) {
    it(`leaves no process after ${name}`, async () => {
      const { child, ended } = startCheck(ENDLESS);
      process.kill(await compilerOf(child.pid), 'SIGSTOP');
      const family = [child.pid, ...childrenOf(child.pid).map(({ pid }) => pid)];
      end(child.pid);
      await expectGone(family);
      await ended;
    });
  }

  it('leaves no process when its reader has gone', async () => {
    const { child, ended } = startCheck(LEAKY_PANEL);
    child.stdout.destroy();
    // The compiler shares standard error, so this waits for its end too.
    assert.deepEqual(await ended, { status: 1, stdout: '', stderr: '' });
    assert.throws(() => process.kill(-Number(child.pid), 0), { code: 'ESRCH' });
  });
});
