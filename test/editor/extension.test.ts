import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../support/built-cli.ts';
import { EditorSession } from '../support/editor-session.ts';
import { patiently, START_TIMEOUT_MS, TEST_TIMEOUT_MS, TRY } from '../support/editor-waiting.ts';
import { LEAKY_PANEL, scratchFolder, writeFiles } from '../support/scratch-project.ts';

// One sitting at the example project: each test goes on from where the one before it stopped.
describe('the packaged extension in VS Code', function () {
  this.bail(true).timeout(TEST_TIMEOUT_MS);
  const folder = join(scratchFolder(), 'dashboard');
  const vscode = new EditorSession();

  before(async function () {
    this.timeout(START_TIMEOUT_MS);
    cpSync(join(PACKAGE_FOLDER, 'examples/dashboard'), folder, { recursive: true });
    await vscode.start(folder, 'src/panel.ts');
  });
  afterEach(async function () {
    if (this.currentTest.state === 'failed') await vscode.screenshot('failure');
  });
  after(() => vscode.stop());

  const expectSquiggles = (count: number) =>
    patiently(async () => assert.equal(await vscode.squiggles().count(), count));
  const notification = (text: string) => vscode.page.locator('.notification-toast', { hasText: text });
  const expectProblems = (errors: number, warnings: number) =>
    patiently(async () => assert.deepEqual(await vscode.problems(), [errors, warnings]));

  it('squiggles the leak, and counts those in files that are not open', async () => {
    await expectSquiggles(1);
    await expectProblems(0, 3);
    await vscode.screenshot('1-squiggle');
  });

  it('explains it in a hover, whose link goes to the teardown', async () => {
    const text = await vscode.hover('addEventListener', 'Owned by');
    assert.match(text, /Listener resize on window · leaked/);
    assert.match(text, /Owned by Panel · captures this/);
    await vscode.screenshot('2-hover');
    await vscode.followLink('addEventListener', 'panel.ts:14');
    await vscode.page.getByText('Ln 14, Col 3').waitFor();
  });

  it("opens the rule's page, rendered, from the diagnostic", async () => {
    await vscode.followLink('addEventListener', 'leaked-listener');
    await vscode.page.locator('.tab.active', { hasText: 'leaked-listener.md' }).waitFor();
    const rendered = vscode.page.frameLocator('iframe.webview').frameLocator('#active-frame');
    await rendered.locator('h1', { hasText: 'leaked-listener' }).waitFor();
    await vscode.open('panel.ts');
  });

  it('applies the quick-fix, and the squiggle goes', async () => {
    await vscode.goTo(7, 15);
    await vscode.page.locator('.lightBulbWidget.codicon-lightbulb-autofix').waitFor();
    const focused = vscode.page.locator('.action-widget .monaco-list-row.focused');
    await patiently(async () => {
      await vscode.page.keyboard.press('Control+.');
      await focused.waitFor(TRY);
    });
    assert.match(await focused.innerText(), /Keep the .* listener in a field/);
    await vscode.page.locator('.action-widget').getByText('in a disposable handle').waitFor();
    await vscode.screenshot('3-quick-fix');
    await vscode.page.keyboard.press('Enter');
    await patiently(async () => assert.match(await vscode.text(), /removeEventListener\('resize'/));
    await expectSquiggles(0);
    await expectProblems(0, 2);
    await vscode.screenshot('4-fixed');
  });

  it('explains correct code too', async () => {
    await vscode.open('status.ts');
    assert.match(await vscode.hover('listen', 'Owned by'), /· released.*Released at status\.ts:19/s);
    await vscode.screenshot('5-correct-code');
    await vscode.page.keyboard.press('Escape');
  });

  it('runs Analyze Workspace', async () => {
    await vscode.command('Tenure: Analyze Workspace');
    await notification('2 findings in 5 files').waitFor();
    const problems = vscode.page.locator('.markers-panel');
    await problems.getByText('leaked-timer').waitFor();
    await problems.getByText('mismatched-release').waitFor();
    await vscode.screenshot('6-problems');
  });

  it('runs Fix All in File', async () => {
    await vscode.open('clock.ts');
    await expectSquiggles(1);
    await vscode.command('Tenure: Fix All in File');
    await expectSquiggles(0);
    await patiently(async () => assert.match(await vscode.text(), /clearInterval/));
    await expectProblems(0, 1);
  });

  it('sees a file that appears on disk, and asks before Fix All in File adds a teardown to it', async () => {
    writeFiles(folder, { 'src/ruler.ts': LEAKY_PANEL.replace('  dispose(): void {}\n', '') });
    await expectProblems(0, 2);
    await vscode.open('ruler.ts');
    await vscode.command('Tenure: Fix All in File');
    await notification('need a review').getByRole('button', { name: 'Apply Them' }).click();
    await patiently(async () => assert.match(await vscode.text(), /dispose\(\)/));
    await expectProblems(0, 1);
  });

  const startsInOutput = async () =>
    (await vscode.page.locator('.output-view .view-lines').innerText()).match(/Tenure\s\S+\sstarted/g)?.length;

  it('runs Show Output', async () => {
    await vscode.command('Tenure: Show Output');
    await patiently(async () => assert.equal(await startsInOutput(), 1));
  });

  it('runs Restart Server, and the new server knows the unsaved fixes', async () => {
    await vscode.command('Tenure: Restart Server');
    await patiently(async () => assert.equal(await startsInOutput(), 2));
    await vscode.screenshot('7-restarted');
    await vscode.command('Tenure: Analyze Workspace');
    await notification('1 finding in 6 files').waitFor();
  });

  it('turns a rule off for the project from Quick Fix', async () => {
    await vscode.open('shortcuts.ts');
    await expectSquiggles(1);
    await vscode.goTo(12, 20);
    await patiently(async () => {
      await vscode.page.keyboard.press('Control+.');
      await vscode.page.locator('.action-widget').getByText('Turn off mismatched-release').waitFor(TRY);
    });
    // The last of the quick fixes. The menu ignores the pointer until that has moved.
    await vscode.page.mouse.move(600, 400);
    await vscode.page.locator('.action-widget').getByText('Turn off mismatched-release').click();
    await expectProblems(0, 0);
    assert.deepEqual(JSON.parse(readFileSync(join(folder, 'tenure.config.json'), 'utf8')), {
      rules: { 'mismatched-release': 'off' },
    });
  });

  it('shows a mistake in the configuration, and obeys it once it is mended on disk', async () => {
    const configure = (rule: string) =>
      writeFiles(folder, {
        'tenure.config.json': `{\n  // Comments are allowed.\n  "rules": { "${rule}": "off" }\n}\n`,
      });
    configure('mismatched-relase');
    await expectProblems(1, 1);
    await vscode.open('tenure.config.json');
    await vscode.editor().locator('.squiggly-error').waitFor();
    // This one is from VS Code's own JSON support, by the schema that the extension contributes.
    await expectSquiggles(1);
    await vscode.screenshot('8-configuration');
    configure('mismatched-release');
    await expectProblems(0, 0);
  });
});
