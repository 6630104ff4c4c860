import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import picomatch from 'picomatch';
import { FileChangeType, WatchKind } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { eventually } from '../support/eventually.ts';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, scratchProject, TIDY_PANEL, writeFiles } from '../support/scratch-project.ts';

describe('protocol: diagnostics', () => {
  afterEach(stopServers);

  it('reports a file that is not open, with its story and a link to the rule', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL });
    const [diagnostic] = await client.expectCodes('panel.ts', ['leaked-listener']);
    assert.equal(diagnostic.source, 'tenure');
    assert.equal(diagnostic.severity, 2);
    assert.deepEqual(diagnostic.range, { start: { line: 2, character: 11 }, end: { line: 2, character: 36 } });
    assert.match(diagnostic.message, /`resize`/);
    const teardown = diagnostic.relatedInformation.find(({ location }) => location.range.start.line === 5);
    assert.equal(teardown?.location.uri, client.uri('panel.ts'));
    assert.match(diagnostic.codeDescription.href, /\/docs\/rules\/leaked-listener\.md$/);
    assert.ok(existsSync(URI.parse(diagnostic.codeDescription.href).fsPath));
  });

  it('follows unsaved text, and goes back to the disk on close', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL });
    await client.open('panel.ts');
    await client.expectCodes('panel.ts', ['leaked-listener']);
    await client.edit('panel.ts', TIDY_PANEL);
    await client.expectCodes('panel.ts', []);
    await client.close('panel.ts');
    await client.expectCodes('panel.ts', ['leaked-listener']);
  });

  it('reports in one file when a helper in another stops releasing, without a save', async () => {
    const helper = (body: string) => `export function unlisten(listener: () => void): void {\n${body}\n}\n`;
    const releasing = helper("window.removeEventListener('resize', listener);");
    const panel = TIDY_PANEL.replace("window.removeEventListener('resize', ", 'unlisten(');
    const client = await startServer({
      'unlisten.ts': releasing,
      'panel.ts': `import { unlisten } from './unlisten';\n${panel}`,
    });
    await client.open('panel.ts');
    await client.open('unlisten.ts');
    await client.expectCodes('panel.ts', []);
    await client.edit('unlisten.ts', helper(''));
    await client.expectCodes('panel.ts', ['leaked-listener']);
    await client.edit('unlisten.ts', releasing);
    await client.expectCodes('panel.ts', []);
  });

  it('serves open files before the rest', async () => {
    const client = await startServer({ 'a.ts': LEAKY_PANEL, 'b.ts': LEAKY_PANEL, 'z.ts': LEAKY_PANEL });
    await client.open('z.ts');
    await client.expectCodes('b.ts', ['leaked-listener']);
    assert.deepEqual(
      client.published.map(({ uri }) => uri),
      ['z.ts', 'a.ts', 'b.ts'].map((name) => client.uri(name)),
    );
  });

  it('does not publish a file again when nothing in it changed', async () => {
    const client = await startServer({ 'a.ts': LEAKY_PANEL, 'b.ts': LEAKY_PANEL, 'clean.ts': TIDY_PANEL });
    await client.open('a.ts');
    await client.expectCodes('b.ts', ['leaked-listener']);
    client.published.length = 0;
    await client.edit('a.ts', TIDY_PANEL);
    await client.request('tenure/analyzeWorkspace');
    assert.deepEqual(client.published, [{ uri: client.uri('a.ts'), version: 2, diagnostics: [] }]);
  });

  it('never pairs a version with the findings of another text', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL });
    await client.open('panel.ts');
    await client.expectCodes('panel.ts', ['leaked-listener']);
    // Each version has its leak one line lower. The pauses fall on both sides of the debounce.
    for (let version = 2; version <= 20; version++) {
      await client.edit('panel.ts', '\n'.repeat(version - 1) + LEAKY_PANEL);
      await sleep(90 + version * 4);
    }
    await client.expectCodes('panel.ts', ['leaked-listener']);
    for (const { version, diagnostics } of client.published) {
      assert.equal(diagnostics[0].range.start.line, version + 1);
    }
  });

  it('survives half-typed code', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL });
    await client.open('panel.ts');
    for (let length = 14; length < LEAKY_PANEL.length; length += 9) {
      await client.edit('panel.ts', LEAKY_PANEL.slice(0, length));
      assert.equal(await client.hover('panel.ts', 'export'), null);
    }
    await client.edit('panel.ts', LEAKY_PANEL);
    await client.expectCodes('panel.ts', ['leaked-listener']);
  });

  it('follows files and folders that come and go on disk', async () => {
    const name = 'my parts #1/panel.ts';
    const client = await startServer({ 'first.ts': LEAKY_PANEL });
    await client.expectCodes('first.ts', ['leaked-listener']);
    writeFiles(client.root, { [name]: LEAKY_PANEL });
    await client.changedOnDisk(name, FileChangeType.Created);
    await client.expectCodes(name, ['leaked-listener']);
    rmSync(join(client.root, 'my parts #1'), { recursive: true });
    await client.changedOnDisk('my parts #1', FileChangeType.Deleted);
    await client.expectCodes(name, []);
  });

  it('follows workspace folders that are added and removed', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL });
    await client.expectCodes('panel.ts', ['leaked-listener']);
    const other = scratchProject({ 'other.ts': LEAKY_PANEL });
    const folder = (path: string) => ({ uri: URI.file(path).toString(), name: path });
    await client.notify('workspace/didChangeWorkspaceFolders', {
      event: { added: [folder(other)], removed: [folder(client.root)] },
    });
    await client.expectCodes('panel.ts', []);
    await eventually(() => assert.equal(client.published.at(-1).uri, folder(join(other, 'other.ts')).uri));
  });

  it('shows a mistake in the configuration on that file, and reloads it when it is saved', async () => {
    const config = 'tenure.config.json';
    const client = await startServer({ 'panel.ts': LEAKY_PANEL, [config]: '{\n  "rules": { "leaky": "off" }\n}' });
    const [problem] = await client.expectCodes(config, [undefined]);
    assert.equal(problem.severity, 1);
    assert.equal(problem.range.start.line, 1);
    assert.match(problem.message, /leaky/);
    await client.expectCodes('panel.ts', ['leaked-listener']);

    const { watchers } = client.registrations.find(({ method }) => /WatchedFiles/.test(method)).registerOptions;
    assert.ok(watchers.some((it) => it.kind & WatchKind.Change && picomatch.isMatch(config, it.globPattern)));
    writeFiles(client.root, { [config]: '{ "rules": { "leaked-listener": "off" } }' });
    await client.changedOnDisk(config, FileChangeType.Changed);
    await client.expectCodes(config, []);
    await client.expectCodes('panel.ts', []);
  });

  it('reads the disk afresh for Analyze Workspace, and keeps unsaved text', async () => {
    const client = await startServer({ 'a.ts': TIDY_PANEL });
    await client.open('a.ts', LEAKY_PANEL);
    await client.expectCodes('a.ts', ['leaked-listener']);
    writeFiles(client.root, { 'unannounced.ts': LEAKY_PANEL });
    const summary = await client.request('tenure/analyzeWorkspace');
    assert.deepEqual(summary, { analysedFiles: 2, skippedFiles: 0, findings: 2, problems: 0 });
    await client.expectCodes('unannounced.ts', ['leaked-listener']);
  });
});
