import assert from 'node:assert/strict';
import { LSPErrorCodes } from 'vscode-languageserver';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, STRICT, TIDY_PANEL } from '../support/scratch-project.ts';

const TYPED = {
  'panel.tsx': `import { on } from './on';
/** @owns feed */
export class Panel<T> extends Set<T> {
  #timer = setInterval(() => this.draw\`\${1}\`, 9);
  constructor(private feed?: EventSource) {
    super();
    // tenure-ignore lost-this: 🙂
    on(window, async ({ type }) => await this.draw(/a/));
  }
  draw = (_: unknown) => <b {...this}>x</b>;
  dispose() { try { this.feed?.close(); } finally {} }
}
`,
  'Card.vue': `<script setup lang="ts">
window.addEventListener('resize', () => {});
</script>
<template><b @click="go">{{ a }}</b></template>
`,
};
const ON = `export function on(target: EventTarget, run: (event: Event) => void) { target.addEventListener('resize', run); }`;
const CHANGED = { code: LSPErrorCodes.ContentModified };
const RESOLVING = {
  textDocument: {
    codeAction: { codeActionLiteralSupport: {}, dataSupport: true, resolveSupport: { properties: ['edit'] } },
  },
};

describe('faults: typing', () => {
  afterEach(stopServers);

  for (const [name, codes] of [
    ['panel.tsx', ['leaked-timer', 'unused-suppression', 'leaked-listener']],
    ['Card.vue', ['leaked-listener']],
  ] as const) {
    it(`answers at every keystroke of ${name}`, async () => {
      const client = await startServer({ 'on.ts': ON, [name]: '' });
      await client.open(name);
      const textDocument = { uri: client.uri(name) };
      for (let length = 1; length <= TYPED[name].length; length++) {
        const lines = TYPED[name].slice(0, length).split('\n');
        const position = { line: lines.length - 1, character: Math.max(lines.at(-1).length - 1, 0) };
        const range = { start: { line: position.line, character: 0 }, end: position };
        await client.edit(name, lines.join('\n'));
        await Promise.all([
          client.request('textDocument/hover', { textDocument, position }),
          client.request('textDocument/completion', { textDocument, position }),
          client.request('textDocument/codeAction', { textDocument, range, context: { diagnostics: [] } }),
        ]);
      }
      await client.expectCodes(name, [...codes]);
      assert.deepEqual(client.shown, []);
    }).timeout(300_000);
  }

  it('withholds Fix All for a text that changed while it was worked out', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL });
    await client.open('panel.ts');
    // The server has yet to start its compiler, so the edit arrives well before the answer is ready.
    const fixed = client.request('tenure/fixAll', { uri: client.uri('panel.ts'), unsafe: false });
    await client.edit('panel.ts', `\n${LEAKY_PANEL}`);
    await assert.rejects(fixed, CHANGED);
    const [{ range }] = await client.expectCodes('panel.ts', ['leaked-listener']);
    assert.equal(range.start.line, 3);
  });

  it('never shows the texts that Fix All tries', async () => {
    const client = await startServer({ ...STRICT, 'panel.ts': LEAKY_PANEL });
    await client.open('panel.ts');
    const { edits } = await client.request('tenure/fixAll', { uri: client.uri('panel.ts'), unsafe: false });
    assert.notDeepEqual(edits, []);
    const expected = await client.expectCodes('panel.ts', ['leaked-listener']);
    for (const { diagnostics } of client.published) assert.deepEqual(diagnostics, expected);
  });

  it('does not resolve an action for a reopened document that has the old version and another text', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL, ...STRICT }, RESOLVING);
    await client.open('panel.ts');
    const [action] = await client.codeActions('panel.ts', 'export', ['source.fixAll']);
    await client.close('panel.ts');
    await client.open('panel.ts', `\n${LEAKY_PANEL}`);
    await assert.rejects(client.request('codeAction/resolve', action), CHANGED);
  });

  it('does not run a fix command after an edit, or once the document is closed', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL }, { workspace: { applyEdit: true } });
    await client.open('panel.ts');
    const [command] = await client.codeActions('panel.ts', 'addEventListener');
    await client.edit('panel.ts', TIDY_PANEL);
    await assert.rejects(client.request('workspace/executeCommand', command), CHANGED);
    await client.close('panel.ts');
    await assert.rejects(client.request('workspace/executeCommand', command), CHANGED);
    await assert.rejects(
      client.request('workspace/executeCommand', { ...command, arguments: [] }),
      /takes the arguments/,
    );
    assert.deepEqual(client.asked, []);
  });
});
