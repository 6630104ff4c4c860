import assert from 'node:assert/strict';
import { DiagnosticSeverity, FileChangeType } from 'vscode-languageserver';
import { eventually } from '../support/eventually.ts';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { HARMLESS_TOAST, LEAKY_PANEL, STRICT, writeFiles } from '../support/scratch-project.ts';

const { Hint, Information, Warning } = DiagnosticSeverity;
const TOAST = { 'toast.ts': HARMLESS_TOAST };

const severitiesOf = (diagnostics) => diagnostics.map(({ severity }) => severity);
const expectSeverities = (client, expected: number[]) =>
  eventually(() => {
    const last = client.published.findLast(({ uri }) => uri === client.uri('toast.ts'));
    assert.deepEqual(last && severitiesOf(last.diagnostics), expected);
  });
const setStrict = (client, strict: boolean) =>
  client.notify('workspace/didChangeConfiguration', { settings: { tenure: { strict } } });

/** How many files or edits each way of fixing in bulk gives. */
async function bulkFixes(client) {
  const onSave = await client.codeActions('toast.ts', 'export', ['source.fixAll']);
  const { edits } = await client.request('tenure/fixAll', { uri: client.uri('toast.ts'), unsafe: true });
  const files = await client.request('tenure/fixWorkspace', { unsafe: true });
  return [onSave.length, edits.length, files.length];
}

describe('protocol: info findings and strict', () => {
  afterEach(stopServers);

  it('shows an info finding as a hint, and only while its file is open', async () => {
    const client = await startServer({ ...TOAST, 'panel.ts': LEAKY_PANEL });
    const { findings, faint } = await client.request('tenure/analyzeWorkspace');
    assert.deepEqual({ findings, faint }, { findings: 2, faint: 1 });
    assert.deepEqual(
      client.published.map(({ uri }) => uri),
      [client.uri('panel.ts')],
    );
    await client.open('toast.ts');
    await expectSeverities(client, [Hint]);
    assert.match((await client.hover('toast.ts', 'setTimeout')).contents.value, /leaked/);
    await client.close('toast.ts');
    await expectSeverities(client, []);
  });

  it('does the same for a client that pulls', async () => {
    const client = await startServer(TOAST, { textDocument: { diagnostic: {} } });
    const pull = async () => {
      const { items } = await client.request('workspace/diagnostic', { previousResultIds: [] });
      return items.flatMap((file) => severitiesOf(file.items));
    };
    assert.deepEqual(await pull(), []);
    await client.open('toast.ts');
    assert.deepEqual(await pull(), [Hint]);
    await setStrict(client, true);
    await eventually(async () => assert.deepEqual(await pull(), [Warning]));
  });

  it('shows a severity that the user set as it is, in a closed file and under strict', async () => {
    const config = '{ "strict": true, "rules": { "leaked-timer": "info" } }';
    await expectSeverities(await startServer({ ...TOAST, 'tenure.config.json': config }), [Information]);
  });

  it('is strict while the setting or the configuration says so', async () => {
    const client = await startServer(TOAST);
    await setStrict(client, true);
    await expectSeverities(client, [Warning]);
    assert.equal((await client.request('tenure/analyzeWorkspace')).faint, undefined);
    await setStrict(client, false);
    await expectSeverities(client, []);
    writeFiles(client.root, STRICT);
    await client.changedOnDisk('tenure.config.json', FileChangeType.Created);
    await expectSeverities(client, [Warning]);
  });

  it('asks a client that can be asked for the setting, at the start and after a change', async () => {
    const client = await startServer(TOAST, { workspace: { configuration: true } });
    client.settings = { strict: true };
    await expectSeverities(client, [Warning]);
    client.settings = {};
    await client.notify('workspace/didChangeConfiguration', { settings: null });
    await expectSeverities(client, []);
  });

  it('offers its quick fix, but fixes it in bulk only under strict', async () => {
    const client = await startServer(TOAST);
    await client.open('toast.ts');
    const [fix] = await client.codeActions('toast.ts', 'setTimeout');
    assert.match(JSON.stringify(fix.edit), /clearTimeout/);
    assert.deepEqual(fix.diagnostics, await client.expectCodes('toast.ts', ['leaked-timer']));
    assert.deepEqual(await bulkFixes(client), [0, 0, 0]);
    await setStrict(client, true);
    await expectSeverities(client, [Warning]);
    assert.deepEqual(await bulkFixes(client), [1, 1, 1]);
  });
});
