// Edits and hovers in a copy of a project, over the protocol, against the built server. Linux only: it reads /proc.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DiagnosticSeverity, FileChangeType } from 'vscode-languageserver';
import { DEBOUNCE_MS } from '../../server/src/lsp/publisher.ts';
import { tenure } from '../support/built-cli.ts';
import { startServerIn } from '../support/protocol-client.ts';
import { scratchFolder } from '../support/scratch-project.ts';
import { listSources } from './corpus.ts';
import { editOf, isEditable, pick, randomFrom } from './edits.ts';
import { residentMegabytes } from './measure.ts';
import { emptyStore } from './store.ts';

const SEED = 20_240_229;
/** The user makes this many edits in a file, saves it, and goes on to another. */
const EDITS_A_VISIT = 10;
const OPEN_FILES = 5;
/** How many times the user pauses until the workspace is analysed, and memory is read. */
const PAUSES = 20;
/** Hovers are sent at this rate whether or not the last was answered, so that a stall counts for its whole length. */
const HOVER_EVERY_MS = 50;
const RUNS_HOVERED = 3;

/** Milliseconds, by what was measured. */
export type Latencies = Record<string, number[]>;

export function copyOf(project: string): string {
  const copy = scratchFolder();
  cpSync(project, copy, { recursive: true });
  symlinkSync(`${project}/../../node_modules`, `${copy}/node_modules`);
  return copy;
}

async function startEditor(root: string) {
  const client = await startServerIn(root, undefined, {}, { initializationOptions: { views: true } });
  const events = new EventEmitter();
  const shown = new Map<string, unknown[]>();
  let isReady = false;
  client.onNotification('textDocument/publishDiagnostics', ({ uri, version, diagnostics }) => {
    shown.set(uri, diagnostics);
    events.emit(`${uri} ${version}`);
  });
  client.onNotification('tenure/status', ({ state, cause }) => {
    if (state === 'failed') throw new Error(cause);
    isReady = state === 'ready';
    events.emit(state);
  });
  return {
    client,
    shown,
    published: (name: string, version: number) => once(events, `${client.uri(name)} ${version}`),
    /** The end of the next workspace run. */
    ready: () => once(events, 'ready'),
    isReady: () => isReady,
  };
}

const byName = (a: string, b: string) => (a < b ? -1 : 1);
const namesIn = (root: string) =>
  listSources(root)
    .map((file) => relative(root, file))
    .toSorted(byName);
const textOf = (root: string, name: string) => readFileSync(`${root}/${name}`, 'utf8');

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Each edit is made as soon as the last one's diagnostics are in, while the server is still at work on other files. */
export async function measureEdits(root: string, edits: number) {
  const random = randomFrom(SEED);
  const names = namesIn(root).filter((name) => isEditable(textOf(root, name)));
  const { client, shown, published, ready } = await startEditor(root);
  const latencies = { body: [], member: [] };
  const memory: { edits: number; server: number; compiler: number }[] = [];
  const versions = new Map<string, number>();
  const visited = new Set<string>();
  try {
    await ready();
    for (let done = 0; done < edits;) {
      const name: string = pick(names, random);
      visited.add(name);
      if (!versions.has(name)) {
        const [oldest] = versions.keys();
        if (versions.size === OPEN_FILES && versions.delete(oldest)) await client.close(oldest);
        versions.set(name, 1);
        await Promise.all([published(name, 1), client.open(name)]);
      }
      for (let count = 0; count < EDITS_A_VISIT; count++) {
        const { kind, text } = editOf(client.text(name), ++done, random);
        const version = versions.get(name) + 1;
        versions.set(name, version);
        const total = await timed(() => Promise.all([published(name, version), client.edit(name, text)]));
        latencies[kind].push(total - DEBOUNCE_MS);
      }
      writeFileSync(`${root}/${name}`, client.text(name));
      await client.changedOnDisk(name, FileChangeType.Changed);
      if (done >= ((memory.length + 1) * edits) / PAUSES) {
        await ready();
        const [server, ...others] = residentMegabytes(client.process.pid);
        memory.push({ edits: done, server, compiler: others.reduce((a, b) => a + b, 0) });
      }
    }
    await Promise.all([ready(), client.changedOnDisk(names[0], FileChangeType.Changed)]);
  } finally {
    await client.stop();
  }
  const { findings } = JSON.parse(tenure(root, ['check', '--no-cache', '--format', 'json']).stdout);
  const cold = findings
    .filter(({ severity }) => severity === 'warning')
    .map(({ file, rule, message }) => `${client.uri(file)} ${rule} ${message}`);
  const warm = [...shown].flatMap(([uri, all]) =>
    all
      .filter(({ severity }) => severity === DiagnosticSeverity.Warning)
      .map(({ code, message }) => `${uri} ${code} ${message}`),
  );
  assert.deepEqual(
    warm.toSorted(byName),
    cold.toSorted(byName),
    'The findings after the edits differ from a cold run.',
  );
  return { latencies, memory, files: visited.size };
}

/** From the start of the server's process to a hover on a resource, in the largest file that has one. */
export async function measureStarts(root: string): Promise<Latencies> {
  const { resources } = JSON.parse(tenure(root, ['lifetimes', '--no-cache', '--format', 'json']).stdout);
  const { file, line } = resources.reduce((a, b) =>
    textOf(root, b.file).length > textOf(root, a.file).length ? b : a,
  );
  const code = textOf(root, file).split('\n')[line - 1];
  const position = { line: line - 1, character: code.search(/\w+\(/) };
  const start = async (waitsForFindings: boolean) => {
    let editor;
    const ms = await timed(async () => {
      editor = await startEditor(root);
      const findings = editor.published(file, 1);
      await editor.client.open(file);
      const hover = editor.client.request('textDocument/hover', {
        textDocument: { uri: editor.client.uri(file) },
        position,
      });
      assert.ok(await hover, `There is no hover at ${file}:${line}.`);
      if (waitsForFindings) await findings;
    });
    if (!editor.isReady()) await editor.ready();
    await editor.client.stop();
    return ms;
  };
  const [first, again] = [[], []];
  for (let run = 0; run < RUNS_HOVERED; run++) {
    emptyStore();
    first.push(await start(false));
    again.push(await start(true));
  }
  return { 'first hover with nothing stored': first, 'opening again, to the findings and a hover': again };
}

/** Hovers over the calls of the largest file, from each start of a workspace run to its end. */
export async function measureHovers(root: string): Promise<Latencies> {
  const random = randomFrom(SEED);
  const texts = new Map(namesIn(root).map((name) => [name, textOf(root, name)]));
  const most = (count: (name: string) => number) => [...texts.keys()].reduce((a, b) => (count(b) > count(a) ? b : a));
  const largest = most((name) => texts.get(name).length);
  const imports = [...texts.values()].flatMap((text) => text.match(/(?<=from '.*\/)[\w-]+(?=(?:\.[jt]s)?')/g) ?? []);
  const mostImported = most((name) => imports.filter((it) => name.endsWith(`/${it}.ts`)).length);
  const calls = texts.get(largest).match(/(?<=^ +[\w.]+\.)\w+\(.*/gm);
  const latencies: Latencies = {};

  for (let run = 0; run < RUNS_HOVERED; run++) {
    emptyStore();
    const { client, ready, isReady } = await startEditor(root);
    const hover = (what: string) =>
      timed(() => client.hover(largest, pick(calls, random))).then((ms) => (latencies[what] ??= []).push(ms));
    const hoverUntil = async (end: Promise<unknown>, what: string) => {
      const hovers = [];
      do hovers.push(hover(what));
      while (await Promise.race([end.then(() => false), sleep(HOVER_EVERY_MS, true)]));
      await Promise.all(hovers);
    };
    try {
      await client.open(largest);
      await hover('first hover on any call, which may wait for every file');
      if (!isReady()) await hoverUntil(ready(), 'hover in the rest of the first run');
      await Promise.all([ready(), client.open(mostImported)]);
      await client.edit(mostImported, `${client.text(mostImported)}\nexport const added = 1;\n`);
      await hoverUntil(ready(), 'hover in the run after a new export in the most imported file');
      writeFileSync(`${root}/src/added${run}.ts`, 'export {};\n');
      await client.changedOnDisk(`src/added${run}.ts`, FileChangeType.Created);
      await hoverUntil(ready(), 'hover in the run after a new file');
    } finally {
      await client.stop();
    }
  }
  return latencies;
}
