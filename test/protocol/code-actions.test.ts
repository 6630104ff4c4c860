import assert from 'node:assert/strict';
import { LSPErrorCodes } from 'vscode-languageserver';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, STRICT } from '../support/scratch-project.ts';

const TWO_LEAKS = LEAKY_PANEL.replace('  }\n', '    setInterval(() => this.layout(), 100);\n  }\n');

async function openOn(text: string) {
  const client = await startServer({ ...STRICT, 'panel.ts': '' });
  await client.open('panel.ts', text);
  return client;
}

describe('protocol: code actions', () => {
  afterEach(stopServers);

  it('gives no two actions of a menu one title', async () => {
    const add = "window.addEventListener('resize', () => this.dispose());";
    const client = await startServer({
      'a.ts': `export class A {\n  constructor() {\n    ${add} ${add}\n  }\n  dispose() {}\n}\n`,
    });
    await client.open('a.ts');
    const range = { start: { line: 2, character: 0 }, end: { line: 3, character: 0 } };
    const params = { textDocument: { uri: client.uri('a.ts') }, range, context: { diagnostics: [] } };
    const titles = (await client.request('textDocument/codeAction', params)).map(({ title }) => title);
    assert.ok(titles.length > 4);
    assert.equal(new Set(titles).size, titles.length, titles.join('\n'));
  });

  it('offers one preferred fix and the disposable handle, for this version of the text', async () => {
    const client = await openOn(LEAKY_PANEL);
    await client.edit('panel.ts', `// 🙂\n${LEAKY_PANEL}`);
    const actions = await client.codeActions('panel.ts', 'addEventListener');
    const [fix, ...otherPreferred] = actions.filter((action) => action.isPreferred);
    assert.deepEqual(otherPreferred, []);
    assert.equal(fix.title, 'Keep the `resize` listener in a field, and remove it in `dispose()`');
    assert.equal(actions[1].title, 'Wrap the `resize` listener in a disposable handle, released in `dispose()`');
    assert.equal(fix.kind, 'quickfix');
    assert.deepEqual(fix.diagnostics, await client.expectCodes('panel.ts', ['leaked-listener']));
    const [{ textDocument, edits }] = fix.edit.documentChanges;
    assert.deepEqual(textDocument, { uri: client.uri('panel.ts'), version: 2 });

    await client.applyEdits('panel.ts', edits);
    await client.expectCodes('panel.ts', []);
    assert.match(client.text('panel.ts'), /removeEventListener\('resize'/);
  });

  it('offers a suppression for the line, which silences the finding', async () => {
    const client = await openOn(LEAKY_PANEL);
    const actions = await client.codeActions('panel.ts', 'addEventListener');
    await client.applyEdits('panel.ts', actions.at(-2).edit.documentChanges[0].edits);
    assert.match(client.text('panel.ts'), /\/\/ tenure-ignore leaked-listener/);
    await client.expectCodes('panel.ts', []);
  });

  it('offers nothing away from a finding, or for another kind of action', async () => {
    const client = await openOn(LEAKY_PANEL);
    assert.deepEqual(await client.codeActions('panel.ts', 'export'), []);
    assert.deepEqual(await client.codeActions('panel.ts', 'addEventListener', ['refactor']), []);
  });

  it('fixes a whole file as a source action', async () => {
    const client = await openOn(TWO_LEAKS);
    await client.expectCodes('panel.ts', ['leaked-listener', 'leaked-timer']);
    const [action] = await client.codeActions('panel.ts', 'export', ['source.fixAll']);
    assert.equal(action.kind, 'source.fixAll.tenure');
    await client.applyEdits('panel.ts', action.edit.documentChanges[0].edits);
    await client.expectCodes('panel.ts', []);
  });

  it('adds a teardown in bulk only when asked for unsafe fixes', async () => {
    const client = await openOn(LEAKY_PANEL.replace('  dispose(): void {}\n', ''));
    const fixAll = (unsafe: boolean) => client.request('tenure/fixAll', { uri: client.uri('panel.ts'), unsafe });
    assert.deepEqual(await fixAll(false), { version: 1, edits: [] });
    await client.applyEdits('panel.ts', (await fixAll(true)).edits);
    assert.match(client.text('panel.ts'), /dispose\(\)/);
    await client.expectCodes('panel.ts', []);
  });

  it('withholds edits for a text that changed while they were worked out', async () => {
    const client = await openOn(LEAKY_PANEL);
    // The server has yet to start its compiler, so the edit arrives well before the answer is ready.
    const actions = client.codeActions('panel.ts', 'addEventListener');
    await client.edit('panel.ts', `\n${LEAKY_PANEL}`);
    await assert.rejects(actions, { code: LSPErrorCodes.ContentModified });
  });
});
