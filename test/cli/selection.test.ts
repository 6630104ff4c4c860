import assert from 'node:assert/strict';
import { join } from 'node:path';
import { tenure } from '../support/built-cli.ts';
import { LEAKY_PANEL, scratchFolder, scratchProject, TSCONFIG } from '../support/scratch-project.ts';
import { LISTEN, openers, userOf } from '../workspace/opened.ts';

function found(cwd: string, ...args: string[]) {
  const { stdout, stderr } = tenure(cwd, ['check', '--format', 'json', ...args]);
  assert.equal(stderr, '');
  return JSON.parse(stdout).findings.map(({ file, rule }) => `${file} ${rule}`);
}

describe('tenure check --project', () => {
  const { open } = openers();
  const withPaths = (paths: object) => JSON.stringify({ compilerOptions: { types: [], paths } });
  const monorepo = scratchFolder({
    'package.json': '{}',
    'app/tsconfig.json': withPaths({ lib: ['../lib/index.ts'] }),
    'app/panel.ts': userOf('lib'),
    'app/scripts/tsconfig.json': TSCONFIG,
    'app/scripts/tool.ts': LEAKY_PANEL,
    'lib/tsconfig.json': withPaths({ '#listen': ['./listen.ts'] }),
    'lib/index.ts': "import { listen as inner } from '#listen';\nexport const listen = (fn: () => void) => inner(fn);",
    'lib/listen.ts': LISTEN,
    'lib/leaky.ts': LEAKY_PANEL,
    'site/tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }, { "path": "../lib" }] }',
    'site/tsconfig.app.json': '{ "include": ["src"] }',
    'site/src/page.ts': LEAKY_PANEL,
    'site/tsconfig.one.json': '{ "files": ["src/page.ts"] }',
    'site/src/other.ts': LEAKY_PANEL,
    'empty/tsconfig.json': TSCONFIG,
  });

  it('splits the findings of a whole run, also one that needs the code of another package', () => {
    const parts = ['app', 'lib', 'site/tsconfig.json'].map((project) => found(monorepo, '--project', project));
    assert.deepEqual(parts.flat(), found(monorepo));
    assert.match(parts[0][0], /^app\/panel\.ts leaked-/);
    assert.deepEqual(parts[1], ['lib/leaky.ts leaked-listener']);
  });

  it('takes a tsconfig of any name, several projects, and paths within them', () => {
    assert.deepEqual(found(monorepo, '--project', 'site/tsconfig.one.json', '--project', 'lib/tsconfig.json'), [
      'lib/leaky.ts leaked-listener',
      'site/src/page.ts leaked-listener',
    ]);
    assert.deepEqual(found(monorepo, 'app/scripts', '--project', 'app'), ['app/scripts/tool.ts leaked-listener']);
    assert.deepEqual(found(join(monorepo, 'lib'), '--project', '.'), ['leaky.ts leaked-listener']);
  });

  it('analyses only the project and what it imports', async () => {
    const { names, reason } = open(monorepo, [monorepo], { projects: [`${monorepo}/app`] });
    assert.deepEqual(await names(), ['app/panel.ts', 'app/scripts/tool.ts']);
    assert.equal(await reason('lib/listen.ts'), 'analysed');
    assert.equal(await reason('lib/leaky.ts'), 'it is outside the chosen projects');
  });

  it('fails where that leaves nothing to check', () => {
    for (const [args, cause] of [
      [['--project', 'empty/tsconfig.json'], /empty\/tsconfig\.json: it has no TypeScript/],
      [['lib', '--project', 'app'], /lib: the project has no source file there/],
      [['--project', 'lib/index.ts'], /--project takes a tsconfig or a folder/],
      [['--project', 'nowhere'], /no such file or folder/],
    ] as const) {
      const { status, stderr } = tenure(monorepo, ['check', ...args]);
      assert.equal(status, 2);
      assert.match(stderr, cause);
    }
  });
});

describe('tenure check --rule and --max-warnings', () => {
  const files = { 'a.ts': LEAKY_PANEL.replace('  }\n', '    setInterval(() => this.layout(), 100);\n  }\n') };
  const project = scratchProject(files);
  const configured = (rules: object) => scratchProject({ ...files, 'tenure.config.json': JSON.stringify({ rules }) });

  it('reports only the named rules, even one that is configured off', () => {
    assert.deepEqual(found(configured({ 'leaked-timer': 'off' }), '--rule', 'leaked-timer'), ['a.ts leaked-timer']);
    assert.equal(found(project, '--rule', 'lost-this,leaked-timer', '--rule', 'leaked-listener').length, 2);
  });

  it('fixes only the named rule', () => {
    const { stdout } = tenure(project, ['check', '--strict', '--diff', '--rule', 'leaked-timer']);
    assert.match(stdout, /clearInterval/);
    assert.doesNotMatch(stdout, /removeEventListener/);
  });

  it('allows that many warnings, and no error', () => {
    assert.equal(tenure(project, ['check', '--max-warnings', '2']).status, 0);
    const { status, stderr } = tenure(project, ['check', '--max-warnings', '1']);
    assert.deepEqual({ status, stderr }, { status: 1, stderr: 'tenure: 2 warnings, and --max-warnings is 1\n' });
    assert.equal(tenure(configured({ 'leaked-timer': 'error' }), ['check', '--max-warnings', '9']).status, 1);
  });
});
