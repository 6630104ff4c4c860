// A small workspace in which each file bears on another's findings, and the changes that users make to one.
import { existsSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../support/scratch-project.ts';

const json = (value) => JSON.stringify(value);
const widget = (result) => `export declare function watch(run: () => void): ${result};\n`;
const panel = (imports, start, end) =>
  `${imports}\nexport class Panel {\n  size = 0;\n  constructor() {\n    ${start}\n  }\n  dispose(): void {\n    ${end}\n  }\n}\n`;
const WATCHING = 'watch(() => this.size++);';

/** The texts that each file may have, of which the first is its first. Undefined is no file. */
export const VERSIONS: Record<string, (string | undefined)[]> = {
  'package.json': [{ scripts: { start: 'x' } }, { exports: './src/panel.ts' }].map((it) =>
    json({ ...it, dependencies: { widget: '1' } }),
  ),
  'tsconfig.json': [json({ extends: './base.json' })],
  'base.json': ['./src/listen.ts', './src/quiet.ts'].map((to) =>
    json({
      compilerOptions: { module: 'preserve', experimentalDecorators: true, types: [], paths: { '#listen': [to] } },
    }),
  ),
  '.gitignore': ['generated/\n', 'generated/\nsrc/main.ts\n'],
  'tenure.config.json': [
    undefined,
    json({ strict: true }),
    json({ rules: { 'leaked-listener': 'off' } }),
    json({ ignore: ['src/listen.ts'] }),
    json({ teardowns: ['retire'] }),
  ],
  'src/listen.ts': [
    "export function listen(run: () => void): void {\n  window.addEventListener('resize', run);\n}\n",
    'export function listen(run: () => void): void {\n  run();\n}\n',
    'export function listen(run: () => void) {\n  const id = setInterval(run, 9);\n  return () => clearInterval(id);\n}\n',
    undefined,
  ],
  'src/quiet.ts': ['export function listen(run: () => void): void {\n  run();\n}\n'],
  'src/panel.ts': ['', 'this.size = 0;', '// tenure-ignore leaked-timer: none'].map((end) =>
    panel("import { listen } from '#listen';", 'listen(() => this.size++);', end),
  ),
  'src/main.ts': ['new Panel();', "window.addEventListener('click', () => new Panel().dispose());", ''].map(
    (use) => `import { Panel } from './panel';\nfunction main(): void {\n  ${use}\n}\nmain();\n`,
  ),
  'src/retired.ts': [
    "export class Old {\n  constructor(bus: EventTarget) {\n    bus.addEventListener('x', () => this.retire());\n  }\n  retire(): void {}\n}\n",
  ],
  'src/gauge.ts': [panel("import { watch } from 'widget';", WATCHING, '')],
  'src/meter.ts': [panel("import { watch } from '../generated/deep/api';", WATCHING, '')],
  'generated/deep/api.d.ts': [undefined, widget('{ dispose(): void }'), widget('void')],
  'node_modules/widget/package.json': [
    json({ name: 'widget', types: 'index.d.ts' }),
    json({ name: 'widget', types: 'next.d.ts' }),
    undefined,
  ],
  'node_modules/widget/index.d.ts': [widget('void'), widget('{ dispose(): void }'), undefined],
  'node_modules/widget/next.d.ts': [widget('{ unsubscribe(): void }')],
  'src/Ruler.vue': ['setInterval(() => {}, 9);', ''].map((code) => `<script setup>\n${code}\n</script>\n`),
  'src/app.ts': [
    `import { Component } from '@angular/core';
@Component({ selector: 'app-root', templateUrl: './app.html' })
export class AppComponent {}
@Component({ selector: 'app-clock', template: '' })
export class Clock {
  ngOnInit(): void {
    setInterval(() => this.ngOnInit, 9);
  }
}
`,
  ],
  'src/app.html': ['<app-clock />', '@for (it of all; track it) { <app-clock /> }', undefined],
  'src/extra.ts': [undefined, panel('', 'setInterval(() => this.size++, 9);', '')],
};

function put(root: string, name: string, text: string | undefined) {
  if (text === undefined) rmSync(join(root, name), { force: true });
  else writeFiles(root, { [name]: text });
}

export function layOut(root: string) {
  for (const [name, [first]] of Object.entries(VERSIONS)) put(root, name, first);
}

/** Makes one change, and says which. */
export function change(root: string, pick: <T>(all: readonly T[]) => T): string {
  const kind = pick(['version', 'version', 'version', 'version', 'version', 'rename', 'disguised edit', 'nothing']);
  if (kind === 'rename') {
    const [gauge, dial] = [join(root, 'src/gauge.ts'), join(root, 'src/dial.ts')];
    if (existsSync(gauge)) renameSync(gauge, dial);
    else renameSync(dial, gauge);
  } else if (kind === 'disguised edit') {
    // Of the same size, and with the same time of modification.
    const file = join(root, 'src/retired.ts');
    const [text, { atime, mtime }] = [readFileSync(file, 'utf8'), statSync(file)];
    put(
      root,
      'src/retired.ts',
      text.includes('retire') ? text.replaceAll('retire', 'unbind') : text.replaceAll('unbind', 'retire'),
    );
    utimesSync(file, atime, mtime);
  } else if (kind === 'version') {
    const name = pick(Object.keys(VERSIONS).filter((it) => VERSIONS[it].length > 1));
    const text = pick(VERSIONS[name]);
    put(root, name, text);
    return `${name} in version ${VERSIONS[name].indexOf(text)}`;
  }
  return kind;
}
