import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { FileChangeType, LSPErrorCodes } from 'vscode-languageserver';
import { tenure } from '../support/built-cli.ts';
import { eventually } from '../support/eventually.ts';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, STRICT, TIDY_PANEL, writeFiles } from '../support/scratch-project.ts';

const PANEL = { 'panel.ts': LEAKY_PANEL };
const codesOf = ({ items }) => items.map(({ code }) => code);

describe('protocol: what the client declares', () => {
  afterEach(stopServers);
  const pulling = {
    textDocument: { publishDiagnostics: {}, diagnostic: { relatedInformation: true } },
    workspace: { diagnostics: { refreshSupport: true } },
  };

  it('answers a client that pulls, tells it when to ask again, and pushes nothing', async () => {
    const client = await startServer(PANEL, pulling);
    assert.equal(client.initialized.capabilities.diagnosticProvider.interFileDependencies, true);
    await client.open('panel.ts');
    const pull = (previousResultId?: string) =>
      client.request('textDocument/diagnostic', { textDocument: { uri: client.uri('panel.ts') }, previousResultId });
    const first = await pull();
    assert.deepEqual(codesOf(first), ['leaked-listener']);
    assert.ok(first.items[0].relatedInformation.length > 0);
    assert.deepEqual(await pull(first.resultId), { kind: 'unchanged', resultId: first.resultId });
    await client.edit('panel.ts', TIDY_PANEL);
    assert.deepEqual(codesOf(await pull(first.resultId)), []);
    await eventually(() => assert.ok(client.asked.some(({ method }) => method === 'workspace/diagnostic/refresh')));
    assert.deepEqual(client.published, []);
  });

  it('answers for the whole workspace, and clears a file that has gone', async () => {
    const files = { ...PANEL, 'tidy.ts': TIDY_PANEL, 'tenure.config.json': '{ "rule": {} }' };
    const client = await startServer(files, pulling);
    const pull = async (previousResultIds) =>
      (await client.request('workspace/diagnostic', { previousResultIds })).items;
    const first = await pull([]);
    assert.deepEqual(
      first.map((it) => [it.uri, codesOf(it)]),
      [
        [client.uri('tenure.config.json'), [undefined]],
        [client.uri('panel.ts'), ['leaked-listener']],
      ],
    );
    rmSync(join(client.root, 'panel.ts'));
    await client.changedOnDisk('panel.ts', FileChangeType.Deleted);
    const second = await pull(first.map(({ uri, resultId }) => ({ uri, value: resultId })));
    assert.deepEqual(
      second.map(({ kind, items }) => [kind, items]),
      [
        ['unchanged', undefined],
        ['full', []],
      ],
    );
  });

  it('pushes to a client that could pull, but cannot be told to', async () => {
    const client = await startServer(PANEL, { textDocument: pulling.textDocument });
    assert.equal(client.initialized.capabilities.diagnosticProvider, undefined);
    await client.expectCodes('panel.ts', ['leaked-listener']);
  });

  it('takes the hover format that the client prefers', async () => {
    const client = await startServer(PANEL, { textDocument: { hover: { contentFormat: ['plaintext', 'markdown'] } } });
    await client.open('panel.ts');
    assert.equal((await client.hover('panel.ts', 'addEventListener')).contents.kind, 'plaintext');
  });

  it('works out Fix All when it is resolved, unless the text has changed', async () => {
    const codeAction = { codeActionLiteralSupport: {}, dataSupport: true, resolveSupport: { properties: ['edit'] } };
    const client = await startServer({ ...PANEL, ...STRICT }, { textDocument: { codeAction } });
    assert.equal(client.initialized.capabilities.codeActionProvider.resolveProvider, true);
    await client.open('panel.ts');
    const [quickFix] = await client.codeActions('panel.ts', 'addEventListener');
    assert.deepEqual(await client.request('codeAction/resolve', quickFix), quickFix);
    const [action] = await client.codeActions('panel.ts', 'export', ['source.fixAll']);
    assert.equal(action.edit, undefined);
    const { edit } = await client.request('codeAction/resolve', action);
    await client.applyEdits('panel.ts', edit.changes[client.uri('panel.ts')]);
    await client.expectCodes('panel.ts', []);
    await assert.rejects(client.request('codeAction/resolve', action), { code: LSPErrorCodes.ContentModified });
  });

  it('gives fixes as commands to a client that knows nothing else', async () => {
    const client = await startServer(PANEL, { workspace: { applyEdit: true } });
    await client.open('panel.ts');
    const [command] = await client.codeActions('panel.ts', 'addEventListener');
    assert.deepEqual(client.initialized.capabilities.executeCommandProvider.commands, [command.command]);
    await client.request('workspace/executeCommand', command);
    const { params } = client.asked.find(({ method }) => method === 'workspace/applyEdit');
    await client.applyEdits('panel.ts', params.edit.changes[client.uri('panel.ts')]);
    await client.expectCodes('panel.ts', []);
  });
});

describe('protocol: baselines', () => {
  afterEach(stopServers);
  const name = 'tenure-baseline.jsonl';

  it('hides accepted findings, follows the file, and marks a damaged line', async () => {
    const client = await startServer(PANEL);
    await client.open('panel.ts');
    await client.expectCodes('panel.ts', ['leaked-listener']);
    tenure(client.root, ['check', '--write-baseline']);
    await client.changedOnDisk(name, FileChangeType.Created);
    await client.expectCodes('panel.ts', []);
    await client.edit(
      'panel.ts',
      `\n${LEAKY_PANEL.replace('  }\n', '    setInterval(() => this.layout(), 9);\n  }\n')}`,
    );
    await client.expectCodes('panel.ts', ['leaked-timer']);

    writeFiles(client.root, { [name]: '{"tenureBaseline":1}\n{' });
    await client.changedOnDisk(name, FileChangeType.Changed);
    const [problem] = await client.expectCodes(name, [undefined]);
    assert.equal(problem.range.start.line, 1);
    await client.expectCodes('panel.ts', ['leaked-listener', 'leaked-timer']);
  });

  it('sees the baseline come and go where the client watches no files', async () => {
    const client = await startServer(PANEL, {});
    await client.request('tenure/analyzeWorkspace');
    await client.expectCodes('panel.ts', ['leaked-listener']);
    tenure(client.root, ['check', '--write-baseline']);
    await client.expectCodes('panel.ts', []);
    rmSync(join(client.root, name));
    await client.expectCodes('panel.ts', ['leaked-listener']);
  });
});
