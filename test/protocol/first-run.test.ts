import assert from 'node:assert/strict';
import manifest from '../../package.json' with { type: 'json' };
import { RULES } from '../../server/src/rules/catalog.ts';
import { eventually } from '../support/eventually.ts';
import { startServer, startServerIn, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, scratchProject, TIDY_PANEL } from '../support/scratch-project.ts';

const OUR_CLIENT = { initializationOptions: { views: true } };
const many = (amount) => Object.fromEntries(Array.from({ length: amount }, (_, n) => [`p${n}.ts`, TIDY_PANEL]));

async function followed(files) {
  const client = await startServerIn(scratchProject(files), { window: { workDoneProgress: true } }, {}, OUR_CLIENT);
  const [reports, states] = [[], []];
  client.onNotification('$/progress', ({ value }) => reports.push(value));
  client.onNotification('tenure/status', ({ state }) => states.push(state));
  return { client, reports, states };
}

describe('protocol: the first run', () => {
  afterEach(stopServers);

  it('shows its progress with counts of files', async () => {
    const { reports } = await followed(many(12));
    await eventually(() => assert.equal(reports.at(-1)?.kind, 'end'));
    assert.equal(reports[0].cancellable, true);
    const messages = reports.map(({ message }) => message);
    assert.ok(
      messages.includes('Reading 12 of 12 files') && messages.includes('Checking 12 of 12 files'),
      messages.join(),
    );
  });

  it('stays stopped once it is cancelled, until it is asked for', async () => {
    const { client, reports, states } = await followed({ ...many(300), 'panel.ts': LEAKY_PANEL });
    await eventually(() => assert.equal(reports[0]?.kind, 'begin'));
    await client.notify('window/workDoneProgress/cancel', { token: client.asked[0].params.token });
    await eventually(() => assert.equal(states.at(-1), 'cancelled'));
    await client.open('panel.ts');
    assert.equal(await client.hover('panel.ts', 'addEventListener'), null);
    assert.equal((await client.request('tenure/analyzeWorkspace')).findings, 1);
    assert.notEqual(await client.hover('panel.ts', 'addEventListener'), null);
  });

  it('logs its projects, its time and what it skipped', async () => {
    const client = await startServer({ 'panel.ts': LEAKY_PANEL, 'video.ts': '\0'.repeat(9) });
    await eventually(() =>
      assert.match(client.logged.at(-1) ?? '', /^Analyzed 1 file in [\d.]+ s: 1 finding, 1 file skipped$/),
    );
    assert.match(client.logged.join('\n'), /^Project .*tsconfig\.json: 1 file\nSkipped .*video\.ts: it is not text$/m);
  });

  it('says once that dependencies are not installed, and what that costs', async () => {
    const client = await startServer({
      'package.json': '{ "dependencies": { "left-out": "1" } }',
      'panel.ts': LEAKY_PANEL,
    });
    await client.open('panel.ts');
    await client.expectCodes('panel.ts', ['leaked-listener']);
    await client.request('tenure/analyzeWorkspace');
    assert.equal(client.shown.length, 1);
    assert.match(client.shown[0], /dependencies of .* are not installed\. Without their types, Tenure misses/);
  });

  it('says nothing of them where they are', async () => {
    const client = await startServer({
      'package.json': '{ "dependencies": { "there": "1", "optional": "1" } }',
      'node_modules/there/package.json': '{}',
      'panel.ts': LEAKY_PANEL,
    });
    await client.request('tenure/analyzeWorkspace');
    assert.deepEqual(client.shown, []);
  });

  it('counts the files while it works out the fixes of the workspace', async () => {
    const { client, reports } = await followed({ ...many(3), 'panel.ts': LEAKY_PANEL });
    await client.request('tenure/fixWorkspace', { unsafe: false, workDoneToken: 'fixing' });
    assert.ok(reports.some(({ message }) => message === 'Fixing 4 of 4 files'));
  });
});

describe('protocol: silencing a rule', () => {
  afterEach(stopServers);
  const configure = (client, tenure) => client.notify('workspace/didChangeConfiguration', { settings: { tenure } });

  it('writes a comment for the whole file', async () => {
    const client = await startServer({ 'panel.ts': `#!/usr/bin/env node\n/** A panel. */\n${LEAKY_PANEL}` });
    await client.open('panel.ts');
    const actions = await client.codeActions('panel.ts', 'addEventListener');
    const { edit } = actions.find(({ title }) => title === 'Suppress leaked-listener for this file');
    await client.applyEdits('panel.ts', edit.documentChanges[0].edits);
    assert.match(client.text('panel.ts'), /^#!.*\n\/\/ tenure-ignore-file leaked-listener: reason\n\/\*\* A panel/);
    await client.expectCodes('panel.ts', []);
  });

  it("offers our own client to turn it off in the file's configuration", async () => {
    const root = scratchProject({ 'app/tenure.config.json': '{}', 'app/panel.ts': LEAKY_PANEL });
    const client = await startServerIn(root, undefined, {}, OUR_CLIENT);
    await client.open('app/panel.ts');
    const { command } = (await client.codeActions('app/panel.ts', 'addEventListener')).at(-1);
    assert.deepEqual(command.arguments, [client.uri('app/tenure.config.json'), 'leaked-listener']);
  });

  it("takes the editor's severities where the configuration gives none", async () => {
    const client = await startServer({
      'panel.ts': LEAKY_PANEL,
      'set/tenure.config.json': '{ "rules": { "leaked-listener": "warning" } }',
      'set/panel.ts': LEAKY_PANEL,
    });
    await client.expectCodes('panel.ts', ['leaked-listener']);
    await configure(client, { rules: { 'leaked-listener': 'off', 'leaked-timr': 'off' } });
    await client.expectCodes('panel.ts', []);
    await client.expectCodes('set/panel.ts', ['leaked-listener']);
    assert.deepEqual(client.shown, ['Tenure: The setting tenure.rules names `leaked-timr`, which is no rule.']);
  });

  it("leaves out the editor's patterns as well as the configuration's", async () => {
    const files = { 'a.ts': LEAKY_PANEL, 'b.ts': LEAKY_PANEL, 'c.ts': LEAKY_PANEL };
    const client = await startServer({ ...files, 'tenure.config.json': '{ "ignore": ["a.ts"] }' });
    await client.expectCodes('b.ts', ['leaked-listener']);
    await configure(client, { ignore: ['b.ts'] });
    await client.expectCodes('b.ts', []);
    assert.equal((await client.request('tenure/analyzeWorkspace')).findings, 1);
  });

  it('has every rule in the Settings page', () => {
    const { properties } = manifest.contributes.configuration.properties['tenure.rules'];
    assert.deepEqual(Object.keys(properties), Object.keys(RULES).toSorted());
  });
});
