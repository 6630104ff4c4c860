import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crowd, LOST_SOCKET, MARKUP, PROJECT } from '../protocol/views-project.ts';
import { patiently, START_TIMEOUT_MS, TEST_TIMEOUT_MS, TRY } from '../support/editor-waiting.ts';
import { LEAKY_PANEL, scratchProject, writeFiles } from '../support/scratch-project.ts';
import { ViewsSession } from './views-session.ts';

/** The leak is on line 9, below a template with characters of more than one byte. */
const LEAKY_COMPONENT = `<template>
  <p>Größe 📏 {{ width }}</p>
</template>

<script setup lang="ts">
import { onMounted, ref } from 'vue';
const width = ref(0);
onMounted(() => {
  window.addEventListener('resize', () => (width.value = window.innerWidth));
});
</script>
`;

// One sitting: each test goes on from where the one before it stopped.
describe('lifetime views in VS Code', function () {
  this.bail(true).timeout(TEST_TIMEOUT_MS);
  const folder = scratchProject({ ...PROJECT, 'crowd.ts': crowd(120), 'hundred.ts': crowd(97) });
  const vscode = new ViewsSession(folder);

  before(async function () {
    this.timeout(START_TIMEOUT_MS);
    await vscode.start(folder, 'panel.ts');
    await vscode.squiggles().first().waitFor();
  });
  afterEach(async function () {
    if (this.currentTest.state === 'failed') await vscode.screenshot('failure');
  });
  after(() => vscode.stop());

  const expectAll = (read: () => Promise<unknown>, expected: unknown) =>
    patiently(async () => assert.deepEqual(await read(), expected));
  const notification = (text: string) => vscode.page.locator('.notification-toast', { hasText: text });
  const problems = () => vscode.problems();
  const node = (text: string) => vscode.graph().locator('.node', { hasText: text });
  const rows = () => vscode.tree().locator('.monaco-list-row .label-name').allInnerTexts();

  it('says in the language status that it is ready', async () => {
    assert.match(await vscode.status('Tenure: ready'), /4 findings in 7 files/);
  });

  it('shows the chain in a hover, with a link for each step', async () => {
    const hover = await vscode.hover('addEventListener', 'resize listener');
    assert.match(hover, /window → resize listener → Panel → 4 resources/);
    await vscode.followLink('addEventListener', 'Panel');
    await vscode.cursorAt('panel.ts', 2);
  });

  it('explains a class, a field, a function and a parameter', async () => {
    assert.match(await vscode.hover('Panel', 'Forgets'), /owns 5 · 1 leaked/);
    await vscode.hover('store', 'holds 4 resources');
    await vscode.hover('add', 'Takes over');
    await vscode.visit('poll.ts', 1, 1);
    await vscode.hover('work', 'it stays alive after the call');
  });

  it('keeps an event name full of markup as text in a hover', async () => {
    await vscode.visit('markup.ts', 1, 1);
    const text = await vscode.hover('addEventListener', 'Owned by', async (hover) => {
      const markup = (element) => element.querySelectorAll('img, [data-href^="command:quit"], .codicon-bug').length;
      assert.equal(await hover.evaluate(markup, undefined, TRY), 0);
    });
    assert.ok(text.includes(`window → '${MARKUP.slice(0, 45)}`));
  });

  it('marks a lifetime in words and line styles, until Escape', async () => {
    await vscode.visit('poll.ts', 3, 10);
    await vscode.command('Tenure: Show Lifetime');
    await expectAll(() => vscode.notes(), ['● acquired', '■ released', 'maybe live', '■ released']);
    const styles = await vscode
      .editor()
      .locator('.view-overlays [class*="TextEditorDecorationType"]')
      .evaluateAll((bars) => bars.map((bar) => getComputedStyle(bar).borderLeftStyle));
    assert.deepEqual(new Set(styles), new Set(['solid', 'double', 'dotted']));
    await vscode.screenshot('views-lifetime');
    await vscode.page.keyboard.press('Escape');
    await expectAll(() => vscode.notes(), []);
  });

  it('goes to a release and to an owner in other files', async () => {
    await vscode.visit('panel.ts', 7, 22);
    await vscode.command('Tenure: Go to Release');
    await vscode.cursorAt('store.ts', 17);
    await vscode.visit('panel.ts', 2, 16);
    await vscode.command('Tenure: Go to Owner');
    await vscode.cursorAt('app.ts', 2);
  });

  it('answers Who Holds This? from the context menu', async () => {
    await vscode.visit('panel.ts', 2, 16);
    await patiently(async () => {
      const menu = vscode.page.getByRole('menuitem', { name: 'Ownership' });
      const answer = vscode.page.getByText('window → resize listener · leaked');
      if (await answer.isVisible()) return;
      if (!(await menu.isVisible())) await vscode.page.keyboard.press('Shift+F10');
      await menu.hover(TRY);
      // A menu ignores a button that comes up just after it has opened.
      await vscode.page.getByRole('menuitem', { name: 'Who Holds This?' }).click({ delay: 200, ...TRY });
      await answer.waitFor(TRY);
    });
    await vscode.page.getByText('App holds it in this.panel').click();
    await vscode.cursorAt('app.ts', 3);
  });

  it('shows hints and lenses only when the settings ask', async () => {
    await vscode.visit('panel.ts', 1, 1);
    const lenses = vscode.editor().locator('.codelens-decoration a');
    assert.doesNotMatch(await vscode.text(), /→|owner:/);
    assert.equal(await lenses.count(), 0);
    vscode.configure({
      'tenure.inlayHints.handOvers': true,
      'tenure.inlayHints.owners': true,
      'tenure.codeLens': true,
    });
    await patiently(async () => assert.match(await vscode.text(), /→ Panel;\n.*owner: Panel;/));
    await lenses.getByText('owns 5 · 1 leaked').waitFor();
    await vscode.screenshot('views-hints');
  });

  it('lists owners in the Ownership view, filters them to leaks, and goes to the code', async () => {
    await vscode.page.locator('.pane-header').first().click();
    await vscode.command('Focus on Ownership View');
    await expectAll(rows, ['crowd.ts', 'hundred.ts', 'markup.ts', 'panel.ts', 'app.ts', 'poll.ts', 'store.ts']);
    await vscode.tree().getByRole('button', { name: 'Show Leaks Only' }).click();
    await patiently(async () => assert.deepEqual((await rows()).slice(-3), ['panel.ts', 'Panel', 'resize listener']));
    await vscode.screenshot('views-tree');
    await vscode.tree().getByText('resize listener').click();
    await vscode.cursorAt('panel.ts', 8);
  });

  it('opens the graph from the lens, and goes to the code from a node', async () => {
    await vscode.editor().locator('.codelens-decoration a').click();
    await vscode.graph().getByRole('heading', { name: 'Panel' }).waitFor();
    const dashes = await Promise.all(
      ['owns', 'borrows', 'retains'].map((kind) =>
        vscode
          .graph()
          .locator(`main .edge.${kind}`)
          .first()
          .evaluate((edge) => getComputedStyle(edge).strokeDasharray),
      ),
    );
    assert.equal(new Set(dashes).size, 3);
    assert.equal(await vscode.graph().locator('.node.leaked .label').textContent(), '⚠ resize listener');
    await node('scroll listener').click();
    await vscode.cursorAt('panel.ts', 7);
  });

  it('zooms the graph, and widens it to the whole file', async () => {
    const width = async () => Number(await vscode.graph().locator('main svg').getAttribute('width'));
    const before = await width();
    await vscode.graph().getByRole('button', { name: 'Zoom in' }).click();
    await patiently(async () => assert.ok((await width()) > before));
    await vscode.graph().getByRole('button', { name: 'Whole File' }).click();
    await vscode.graph().getByRole('heading', { name: 'panel.ts' }).waitFor();
    await node('resize listener').press('Enter');
    await vscode.cursorAt('panel.ts', 8);
  });

  it('keeps the view and the graph in step with unsaved edits', async () => {
    await vscode.goTo(8, 30);
    await vscode.page.keyboard.type('x');
    await vscode.tree().getByText('xresize listener').waitFor();
    await node('xresize listener').waitFor();
    await vscode.page.keyboard.press('Control+z');
    await node('xresize listener').waitFor({ state: 'detached' });
  });

  it('draws the graph in the colours of each theme', async () => {
    const colours = new Set();
    for (const theme of ['dark', 'contrast', 'light'] as const) {
      await vscode.setTheme(theme);
      await patiently(async () => {
        const fill = await node('window')
          .locator('.label')
          .evaluate((label) => getComputedStyle(label).fill);
        assert.ok(!colours.has(fill));
        colours.add(fill);
      });
      await vscode.screenshot(`views-graph-${theme}`);
    }
  });

  it('copies the graph as Mermaid', async () => {
    await vscode.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await vscode.graph().getByRole('button', { name: 'Copy as Mermaid' }).click();
    await notification('copied the graph').waitFor();
    assert.match(await vscode.page.evaluate(() => navigator.clipboard.readText()), /^flowchart LR\n.*"Panel · ends/);
    await vscode.command('Notifications: Clear All Notifications');
  });

  async function draw(name: string, title: string) {
    await vscode.editor().click({ position: { x: 200, y: 400 } });
    await vscode.visit(name, 2, 1);
    await vscode.command('Tenure: Show Ownership Graph');
    await vscode.graph().getByRole('heading', { name: title }).waitFor();
  }

  it('keeps markup as text in the graph, under a strict policy', async () => {
    await draw('markup.ts', 'Odd');
    assert.ok((await vscode.graph().locator('.node.leaked title').textContent()).includes(MARKUP.slice(0, 40)));
    assert.equal(await vscode.graph().locator('main img, main a').count(), 0);
    const policy = await vscode.graph().locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
    assert.match(policy, /^default-src 'none'; script-src 'nonce-[^' ]+';/);
    assert.doesNotMatch(policy, /unsafe-/);
  });

  it('lays out 100 nodes with none on top of another', async () => {
    await draw('hundred.ts', 'Crowd');
    const boxes = await vscode
      .graph()
      .locator('.node rect')
      .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
    assert.equal(boxes.length, 100);
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    assert.ok(!boxes.some((a) => boxes.some((b) => overlap(a, b))));
    // The source of 97 listeners is beside the first of them, and so in sight.
    const rowOf = async (text: string) => (await node(text).getAttribute('transform')).split(',')[1];
    assert.equal(await rowOf('document'), await rowOf('e0 listener'));
    await vscode.screenshot('views-graph-100');
  });

  it('folds more than that, and opens a fold on a click', async () => {
    await draw('crowd.ts', 'Crowd');
    await node('120 resources').click();
    await expectAll(() => vscode.graph().locator('.node').count(), 123);
    await vscode.command('View: Close All Editors');
  });

  it('previews Fix All in Workspace, and changes nothing until Apply', async () => {
    await vscode.command('Tenure: Fix All in Workspace');
    const preview = vscode.page.locator('.bulk-edit-panel');
    await preview.getByText('crowd.ts').first().waitFor();
    await vscode.screenshot('views-fix-preview');
    const [, before] = await problems();
    assert.equal(before, 4);
    await preview.getByRole('button', { name: 'Apply' }).click();
    await expectAll(problems, [0, 0]);
  });

  it('applies the safe fixes on save, once the setting asks', async () => {
    vscode.configure({ 'editor.codeActionsOnSave': { 'source.fixAll.tenure': 'explicit' } });
    writeFiles(folder, { 'saved.ts': LEAKY_PANEL });
    await expectAll(problems, [0, 1]);
    await vscode.visit('saved.ts', 1, 1);
    await vscode.squiggles().first().waitFor();
    // The setting comes through a file watcher, which may be slower than the first save.
    await patiently(async () => {
      await vscode.page.keyboard.press('Control+s');
      await vscode
        .squiggles()
        .first()
        .waitFor({ state: 'detached', ...TRY });
    });
    await patiently(() =>
      assert.match(readFileSync(join(folder, 'saved.ts'), 'utf8'), /removeEventListener\('resize'/),
    );
    await expectAll(problems, [0, 0]);
  });

  it('puts the squiggle of a .vue file on the line of its leak', async () => {
    writeFiles(folder, { 'Ruler.vue': LEAKY_COMPONENT });
    await expectAll(problems, [0, 1]);
    await vscode.visit('Ruler.vue', 1, 1);
    await vscode.editor().locator('.codelens-decoration').getByText('owns 1 · 1 leaked').waitFor();
    await expectAll(() => vscode.squiggledLines(), [9]);
    await vscode.page.keyboard.press('F8');
    await vscode.page.getByText('Ln 9, Col 10').waitFor();
    await vscode.editor().locator('.marker-widget', { hasText: 'leaked-listener' }).waitFor();
    await vscode.screenshot('views-vue');
    await vscode.page.keyboard.press('Escape');
  });

  it('says where the trail of an unknown ends, and which tag would settle it', async () => {
    writeFiles(folder, { 'lost.ts': LOST_SOCKET });
    await vscode.visit('lost.ts', 1, 1);
    const hover = await vscode.hover('WebSocket', 'The trail ends');
    assert.match(hover, /· unknown.*The trail ends at lost\.ts:4 · @owns or @borrows/s);
    await vscode.followLink('WebSocket', 'lost.ts:4');
    await vscode.cursorAt('lost.ts', 4);
  });

  it('points to a mistake in the configuration from the language status', async () => {
    writeFiles(folder, { 'tenure.config.json': '{\n  "rulez": {}\n}\n' });
    await vscode.visit('app.ts', 1, 1);
    await vscode.status('check the configuration', 'Open Configuration');
    await vscode.cursorAt('tenure.config.json', 2);
    writeFiles(folder, { 'tenure.config.json': '{}\n' });
  });

  it('cancels Analyze Workspace', async () => {
    await vscode.visit('app.ts', 1, 1);
    await vscode.status('Tenure: ready');
    await vscode.withServerPaused(async () => {
      await vscode.command('Tenure: Analyze Workspace');
      await notification('Tenure: analyzing').getByRole('button', { name: 'Cancel' }).click();
      // Once the extension has run a later command, it has passed the cancellation on.
      await vscode.command('Tenure: Show Output');
      await vscode.page.locator('.output-view').waitFor();
    });
    await vscode.status('Tenure: cancelled', 'Analyze Workspace');
    await notification(' files.').waitFor();
    await vscode.command('Notifications: Clear All Notifications');
    await vscode.status('Tenure: ready');
  });

  it('has a walkthrough', async () => {
    // VS Code hides a step's page where the editor is narrow or low.
    await vscode.page.setViewportSize({ width: 1800, height: 1200 });
    await (await vscode.offered('>Welcome: Open Walkthrough', 'Welcome: Open Walkthrough')).click();
    await vscode.page.locator('.quick-input-widget').getByText('Get Started with Tenure').click();
    await vscode.page.getByText('Keep owners in sight').waitFor();
    await vscode.graph().getByText('A warning needs evidence').waitFor();
    await vscode.screenshot('views-walkthrough');
  });
});
