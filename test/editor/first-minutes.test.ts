import assert from 'node:assert/strict';
import { patiently, START_TIMEOUT_MS, TEST_TIMEOUT_MS } from '../support/editor-waiting.ts';
import { LEAKY_PANEL, scratchFolder, TIDY_PANEL, writeFiles } from '../support/scratch-project.ts';
import { ViewsSession } from './views-session.ts';

const RULER = `<script setup>
import { onMounted } from 'vue';
onMounted(() => {
  window.addEventListener('resize', () => {
    document.title = String(window.innerWidth);
  });
});
</script>
`;
const HARMLESS = `export class Toolbar {
  isLit = false;
  flash(): void {
    setTimeout(() => (this.isLit = false), 100);
  }
  dispose(): void {}
}
`;

// A fresh clone of a Vue application: its tsconfig is in a subfolder, and neither its packages nor a Vue extension is there.
describe('the first minutes in VS Code', function () {
  this.bail(true).timeout(TEST_TIMEOUT_MS);
  const folder = scratchFolder({
    'package.json': '{ "private": true, "dependencies": { "vue": "3" } }',
    'web/tsconfig.json': '{}',
    'web/src/Ruler/index.vue': RULER,
    'web/src/bars/toolbar.ts': HARMLESS,
    'web/src/a-panels/tidy.ts': TIDY_PANEL,
  });
  const vscode = new ViewsSession(folder);
  const rows = () => vscode.tree().locator('.monaco-list-row .label-name').allInnerTexts();

  before(async function () {
    this.timeout(START_TIMEOUT_MS);
    await vscode.start(folder, 'web/src/Ruler/index.vue');
  });
  afterEach(async function () {
    if (this.currentTest.state === 'failed') await vscode.screenshot('failure');
  });
  after(() => vscode.stop());

  it('starts on a .vue file, and underlines one line of the call', async () => {
    await patiently(async () => assert.deepEqual(await vscode.squiggledLines(), [4]));
  });

  it('says that the dependencies are not installed', async () => {
    await vscode.page
      .locator('.notification-toast', { hasText: 'dependencies of package.json are not installed' })
      .waitFor();
    await vscode.screenshot('first-uninstalled');
    await vscode.command('Notifications: Clear All Notifications');
    assert.match(await vscode.status('Tenure: ready'), /Dependencies are not installed/);
  });

  it('groups the tree by folder, with the leaks first', async () => {
    await vscode.page.locator('.pane-header').first().click();
    await vscode.command('Focus on Ownership View');
    await patiently(async () => {
      const all = await rows();
      assert.deepEqual(all.slice(0, 5), ['web/src', 'Ruler', 'index.vue', 'Ruler', 'resize listener']);
      assert.deepEqual(
        all.filter((name) => /^(?:bars|a-panels)$/.test(name)),
        ['bars', 'a-panels'],
      );
    });
    await vscode.tree().getByText('1 leak · 1 harmless · 3 resources').waitFor();
    await vscode.screenshot('first-tree');
  });

  it('draws a harmless leak unlike a warning, and fits, zooms and pans the graph', async () => {
    await vscode.visit('web/src/bars/toolbar.ts', 2, 1);
    await vscode.command('Tenure: Show Ownership Graph');
    assert.equal(await vscode.graph().locator('.node.harmless .label').textContent(), 'ℹ timeout');
    assert.equal(await vscode.graph().locator('main .leaked').count(), 0);
    const main = vscode.graph().locator('main');
    const overflow = () => main.evaluate((area) => area.scrollWidth - area.clientWidth);
    assert.equal(await overflow(), 0);
    await vscode.screenshot('first-graph');
    for (let step = 0; step < 6; step++) await main.press('+');
    assert.ok((await overflow()) > 0);
    const left = () => main.evaluate((area) => area.scrollLeft);
    const [before, { x, y }] = [await left(), await main.boundingBox()];
    await vscode.page.mouse.move(x + 200, y + 300);
    await vscode.page.mouse.down();
    await vscode.page.mouse.move(x + 150, y + 300, { steps: 5 });
    await vscode.page.mouse.up();
    assert.ok((await left()) > before);
    await main.press('0');
    assert.equal(await overflow(), 0);
    await vscode.command('View: Close All Editors');
  });

  it('tells no leaks from not analyzed, and obeys the settings', async () => {
    writeFiles(folder, { 'web/src/old.ts': LEAKY_PANEL });
    vscode.configure({ 'tenure.rules': { 'leaked-listener': 'off' }, 'tenure.ignore': ['old.ts'] });
    await vscode.visit('web/src/a-panels/tidy.ts', 1, 1);
    await vscode.status('Tenure: no leaks found');
    await vscode.visit('web/src/old.ts', 1, 1);
    await vscode.status('Tenure: this file is not analyzed');
  });

  it('has severities and exclusions in the Settings page', async () => {
    await vscode.command('Preferences: Open Settings (UI)');
    await vscode.page.locator('.settings-editor .suggest-input-container').click();
    await vscode.page.keyboard.type('@ext:tenure.tenure');
    for (const key of ['strict', 'rules', 'ignore'])
      await vscode.page.locator(`[data-key="tenure.${key}"]`).first().waitFor();
    await vscode.screenshot('first-settings');
    await patiently(async () => {
      await vscode.page.keyboard.press('Escape');
      await vscode.page.locator('.settings-editor').waitFor({ state: 'hidden', timeout: 1000 });
    });
  });

  it('has a page with its publisher and nothing broken, and a manual with pictures and links', async () => {
    await vscode.command('Extensions: Show Installed Extensions');
    await vscode.page.locator('.extension-list-item', { hasText: 'Tenure' }).first().click();
    assert.doesNotMatch(await vscode.page.locator('.extension-editor .header').innerText(), /undefined_publisher/);
    await vscode.graph().getByText('Tenure: Open Documentation').waitFor();
    assert.equal(await vscode.graph().locator('img, a:not([href^="https:"], [href^="#"])').count(), 0);
    await vscode.screenshot('first-page');
    await vscode.page.locator('.extension-editor .header .name').click();
    await vscode.command('View: Close All Editors');
    await vscode.command('Tenure: Open Documentation');
    await patiently(async () => {
      const widths = await vscode
        .graph()
        .locator('img')
        .evaluateAll((all) => all.map((it) => it.naturalWidth));
      assert.deepEqual(widths.map(Boolean), [true, true, true]);
    });
    await vscode.graph().getByRole('link', { name: 'Editor', exact: true }).click();
    await vscode.graph().getByRole('heading', { name: 'In the editor' }).waitFor();
  });
});
