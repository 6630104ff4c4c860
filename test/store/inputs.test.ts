// Each case changes one thing that a finding depends on, and that is no source file's text.
import assert from 'node:assert/strict';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { tenure } from '../support/built-cli.ts';
import { startServerIn, stopServers } from '../support/protocol-client.ts';
import {
  LEAKY_PANEL,
  scratchFolder,
  scratchProject,
  TIDY_PANEL,
  TSCONFIG,
  writeFiles,
} from '../support/scratch-project.ts';

const OWNED = '{ dispose(): void }';
const declared = (result) => `/** @returnsOwned */\nexport declare function watch(run: () => void): ${result};\n`;
const QUIET = 'export declare function watch(run: () => void): void;\n';
const user = (head) =>
  `${head}\nexport class Gauge {\n  constructor() {\n    watch(() => this.dispose());\n  }\n  dispose(): void {}\n}\n`;
const importer = (from) => ({ 'gauge.ts': user(`import { watch } from '${from}';`) });
const link = (root, target) => {
  mkdirSync(join(root, 'node_modules'), { recursive: true });
  rmSync(join(root, 'node_modules/lib'), { force: true });
  symlinkSync(join(root, target), join(root, 'node_modules/lib'), 'junction');
};
const writing = (files) => (root) => writeFiles(root, files);

const CASES = {
  'a hidden package is generated': {
    files: { ...importer('lib'), 'node_modules/lib/index.d.ts': "export * from '.made/client';" },
    change: writing({ 'node_modules/.made/client/index.d.ts': declared(OWNED) }),
  },
  'a package.json in an ignored folder names other types': {
    files: {
      ...importer('./made'),
      '.gitignore': 'made',
      'made/package.json': '{ "types": "a.d.ts" }',
      'made/a.d.ts': QUIET,
      'made/b.d.ts': declared(OWNED),
    },
    change: writing({ 'made/package.json': '{ "types": "b.d.ts" }' }),
  },
  "a package's link leads to another folder with the same names": {
    files: {
      ...importer('lib'),
      'package.json': '{ "dependencies": { "lib": "1" } }',
      '.a/index.d.ts': QUIET,
      '.b/index.d.ts': declared(OWNED),
    },
    prepare: (root) => link(root, '.a'),
    change: (root) => link(root, '.b'),
  },
  'an import brings a global into another project': {
    files: {
      'p/tsconfig.json': TSCONFIG,
      'p/a.ts': 'export {};',
      'p/gauge.ts': user(''),
      'q/tsconfig.json': TSCONFIG,
      'q/global.ts': `export {};\ndeclare global {\n${declared(OWNED).replace('export declare ', '')}}\n`,
    },
    change: writing({ 'p/a.ts': "import '../q/global';" }),
  },
  'another major version is installed for a range that names none': {
    files: {
      'package.json': '{ "dependencies": { "vue": "latest" } }',
      'node_modules/vue/package.json': '{ "version": "2.7.0" }',
      'A.vue':
        '<script>\nexport default {\n  mounted() { this.id = setInterval(() => this.$forceUpdate(), 9); },\n  beforeDestroy() { clearInterval(this.id); },\n};\n</script>\n',
    },
    change: writing({ 'node_modules/vue/package.json': '{ "version": "3.5.0" }' }),
  },
};

describe("the store's inputs", () => {
  afterEach(stopServers);
  const env = { TENURE_CACHE_DIR: scratchFolder() };
  const check = (root, ...args) => tenure(root, ['check', '--format', 'json', ...args], env);

  for (const [name, { files, prepare = () => {}, change }] of Object.entries(CASES)) {
    it(`notices that ${name}`, () => {
      const root = scratchProject(files);
      prepare(root);
      const before = check(root);
      change(root);
      const after = check(root, '--no-cache');
      assert.notDeepEqual(after, before);
      assert.deepEqual(check(root), after);
    });
  }

  it('keeps nothing that rests on a package which went unnoticed while the editor was open', async () => {
    const root = scratchProject({ ...importer('lib'), 'node_modules/lib/index.d.ts': declared(OWNED) });
    const client = await startServerIn(root, undefined, env);
    await client.request('tenure/analyzeWorkspace');
    rmSync(join(root, 'node_modules'), { recursive: true });
    await client.stop();
    assert.deepEqual(check(root), check(root, '--no-cache'));
  });

  it('does not give a stored result for a file that changed unnoticed before it was opened', async () => {
    const root = scratchProject({ 'a.ts': LEAKY_PANEL, 'b.ts': TIDY_PANEL });
    check(root);
    const client = await startServerIn(root, {}, env);
    await client.expectCodes('a.ts', ['leaked-listener']);
    writeFiles(root, { 'b.ts': LEAKY_PANEL });
    await client.open('b.ts');
    await client.expectCodes('b.ts', ['leaked-listener']);
  });

  it('shows no warning from stored facts that a distant change has outdated', async () => {
    const types = (name) =>
      `export interface Loud { watch(): ${OWNED} }\nexport interface Quiet { watch(): void }\nexport type Kind = ${name};\n`.replace(
        '{ watch(): {',
        '{\n/** @returnsOwned */\nwatch(): {',
      );
    const root = scratchProject({
      'a.ts': user("import { watch } from './b';"),
      'b.ts': "import { begin } from './c';\nexport function watch(_run: () => void) {\n  return begin();\n}\n",
      'c.ts':
        "import type { Kind } from './d';\ndeclare const it: Kind;\nexport function begin() {\n  return it.watch();\n}\n",
      'd.ts': types('Loud'),
      'panel.ts': LEAKY_PANEL,
    });
    assert.match(check(root).stdout, /a\.ts/);
    writeFiles(root, { 'd.ts': types('Quiet') });
    const client = await startServerIn(root, undefined, env);
    await client.open('a.ts');
    await client.expectCodes('panel.ts', ['leaked-listener']);
    assert.deepEqual(
      client.published.filter(({ uri }) => uri === client.uri('a.ts')).flatMap(({ diagnostics }) => diagnostics),
      [],
    );
  });
});
