// Takes the README's pictures in real VS Code: `npm run screenshots`.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../support/built-cli.ts';
import { patiently, TRY } from '../support/editor-waiting.ts';
import { scratchFolder, writeFiles } from '../support/scratch-project.ts';
import { ViewsSession } from './views-session.ts';

const CHART = `import { listen } from './listen';

export class Chart {
  private readonly observer: ResizeObserver;
  private readonly stop: () => void;

  constructor(host: HTMLElement, feed: EventTarget) {
    this.observer = new ResizeObserver(() => this.draw());
    this.observer.observe(host);
    this.stop = listen(feed, 'price', () => this.draw());
    window.addEventListener('resize', () => this.draw());
  }

  draw(): void {}

  dispose(): void {
    this.observer.disconnect();
    this.stop();
  }
}
`;

const folder = join(scratchFolder(), 'dashboard');
cpSync(join(PACKAGE_FOLDER, 'examples/dashboard'), folder, { recursive: true });
writeFiles(folder, { 'src/chart.ts': CHART });
const vscode = new ViewsSession(folder);
vscode.configure({ 'breadcrumbs.enabled': false, 'editor.stickyScroll.enabled': false, 'editor.hover.above': false });

async function save(name: string, width: number, height: number) {
  const { x, y } = await vscode.page.locator('.part.editor').boundingBox();
  const path = join(PACKAGE_FOLDER, 'docs/images', `${name}.png`);
  await vscode.page.screenshot({ path, clip: { x, y, width, height }, animations: 'disabled' });
}

try {
  await vscode.start(folder, 'src/chart.ts');
  await vscode.setTheme('dark');
  await vscode.command('View: Toggle Primary Side Bar Visibility');
  await vscode.squiggles().first().waitFor();
  await vscode.goTo(6, 1);
  // Over a string, TypeScript has nothing of its own to add to the hover.
  await vscode.hover("'resize'", 'Quick Fix...', async (hover) => {
    await hover.getByText('Owned by').waitFor(TRY);
    await save('hover', 1060, 470);
  });
  await vscode.page.mouse.move(0, 0);

  await vscode.goTo(11, 15);
  await vscode.page.locator('.lightBulbWidget.codicon-lightbulb-autofix').waitFor();
  // VS Code drops the request if any extension's diagnostics change meanwhile.
  await patiently(async () => {
    await vscode.page.keyboard.press('Control+.');
    await vscode.page.locator('.action-widget .monaco-list-row.focused').waitFor(TRY);
  });
  await save('fix', 940, 510);
  await vscode.page.keyboard.press('Escape');

  await vscode.page.setViewportSize({ width: 1280, height: 500 });
  await vscode.command('Tenure: Show Ownership Graph');
  await vscode.graph().locator('.node.leaked').waitFor();
  await save('graph', 1222, 432);
} finally {
  await vscode.stop();
}
