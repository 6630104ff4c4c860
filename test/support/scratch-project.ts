import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const TSCONFIG = JSON.stringify({
  compilerOptions: { target: 'es2022', lib: ['es2022', 'dom'], module: 'preserve', types: [], strict: true },
});

/** A listener that leaks on line 3, past a teardown on line 6. */
export const LEAKY_PANEL = `export class Panel {
  constructor() {
    window.addEventListener('resize', () => this.layout());
  }
  layout(): void {}
  dispose(): void {}
}
`;

/** The same listener, added on line 4 and removed on line 8. */
export const TIDY_PANEL = `export class Panel {
  private readonly onResize = () => this.layout();
  constructor() {
    window.addEventListener('resize', this.onResize);
  }
  layout(): void {}
  dispose(): void {
    window.removeEventListener('resize', this.onResize);
  }
}
`;

/** A timer on line 5 that is not cleared, and does no harm. */
export const HARMLESS_TOAST = `export class Toast {
  private timer: number | undefined;
  isShown = true;
  constructor() {
    this.timer = setTimeout(() => (this.isShown = false), 100);
  }
  dispose(): void {}
}
`;

/** For tests of fixing in bulk, which leaves `info` findings alone otherwise. */
export const STRICT = { 'tenure.config.json': '{ "strict": true }' };

const made: string[] = [];
process.once('exit', () => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

// The programs that tests start keep their results here, and not among the user's own.
process.env.TENURE_CACHE_DIR = scratchFolder();

/** A temporary folder with these files in it, removed when the tests end. */
export function scratchFolder(files: Record<string, string> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tenure-')));
  made.push(folder);
  writeFiles(folder, files);
  return folder;
}

export function scratchProject(files: Record<string, string>) {
  return scratchFolder({ 'tsconfig.json': TSCONFIG, ...files });
}

export function writeFiles(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}
