import assert from 'node:assert/strict';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, TIDY_PANEL, writeFiles } from '../support/scratch-project.ts';

describe('protocol: lifecycle and capabilities', () => {
  afterEach(stopServers);

  it('exits with 0 after a shutdown', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL });
    assert.equal(client.initialized.serverInfo.name, 'tenure');
    await client.expectCodes('panel.ts', ['leaked-listener']);
    assert.equal(await client.stop(), 0);
  });

  it('refuses a request after a shutdown', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL });
    await client.connection.sendRequest('shutdown');
    await assert.rejects(client.connection.sendRequest('textDocument/hover', {}), { code: -32600 });
    await client.connection.sendNotification('exit');
    assert.deepEqual(await client.exited, [0, null]);
  });

  it('exits when the editor goes away', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL });
    await client.expectCodes('panel.ts', ['leaked-listener']);
    client.process.stdin.end();
    assert.deepEqual(await client.exited, [1, null]);
  });

  it('answers with nothing for a document that is not a file', async () => {
    const client = await startServer({});
    const textDocument = { uri: 'untitled:Untitled-1', languageId: 'typescript', version: 1, text: LEAKY_PANEL };
    await client.notify('textDocument/didOpen', { textDocument });
    const position = { line: 2, character: 12 };
    assert.equal(await client.request('textDocument/hover', { textDocument, position }), null);
  });

  it('sends a plain client only what it declared', async () => {
    const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
    const client = await startServer({ 'panel.ts': LEAKY_PANEL }, { textDocument: { codeAction } });
    await client.open('panel.ts');
    const [diagnostic] = await client.expectCodes('panel.ts', ['leaked-listener']);
    assert.deepEqual(Object.keys(diagnostic).sort(), ['code', 'message', 'range', 'severity', 'source']);

    const { contents } = await client.hover('panel.ts', 'addEventListener');
    assert.equal(contents.kind, 'plaintext');
    assert.match(contents.value, /^Listener resize on window · leaked\n/);

    const [fix] = await client.codeActions('panel.ts', 'addEventListener');
    assert.deepEqual(Object.keys(fix.edit.changes), [client.uri('panel.ts')]);
    assert.deepEqual(client.registrations, []);
  });

  it('learns of the disk from saves where the client cannot watch it', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL }, {});
    await client.expectCodes('panel.ts', ['leaked-listener']);
    await client.open('panel.ts', TIDY_PANEL);
    writeFiles(client.root, { 'panel.ts': TIDY_PANEL });
    await client.notify('textDocument/didSave', { textDocument: { uri: client.uri('panel.ts') } });
    await client.close('panel.ts');
    await client.expectCodes('panel.ts', []);
  });
});
