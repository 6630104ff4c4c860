import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { LIBRARIES } from '../../server/src/models/libraries.ts';
import type { Api, Model, Names } from '../../server/src/models/model.ts';
import { isAmong, listOf } from '../../server/src/program/catalog.ts';
import { CLAIMS } from './claims.ts';
import { layOut, PACKAGES } from './workspace.ts';

const TSC = fileURLToPath(new URL('../../node_modules/typescript/bin/tsc', import.meta.url));
/** The names that applications give to default imports, which no package declares. */
const LOCAL_NAMES = ['ChartJS', 'IORedis', 'Fastify', 'hotkeys'];
/** The packages that declare what a model's objects inherit. */
const BASES: Record<string, string[]> = {
  chokidar: ['node'],
  express: ['node'],
  koa: ['node'],
  'y-websocket': ['lib0'],
};

function installedPackages(): string[] {
  return readdirSync(PACKAGES).flatMap((name) =>
    name.startsWith('@') ? readdirSync(`${PACKAGES}/${name}`).map((it) => `${name}/${it}`) : [name],
  );
}

function wordsDeclaredBy(name: string): string[] {
  const folders = [name, `@types/${name}`].map((it) => `${PACKAGES}/${it}`).filter(existsSync);
  return folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.d\.[cm]?ts$/.test(file))
      .flatMap((file) => {
        const code = readFileSync(`${folder}/${file}`, 'utf8').replace(/\/\*\*[^]*?\*\//g, '');
        return [...new Set(code.match(/[\w$]+/g))];
      }),
  );
}

/** Each API of a model, with the names by which it is called and released. */
function namesIn({ handles = [], listeners = [], calls = [], scopes = [] }: Model): [Api, string[]][] {
  const entry = (api: Api, ...lists: (Names | undefined)[]): [Api, string[]] => [
    api,
    [api.name, ...lists].flatMap(listOf),
  ];
  return [
    ...handles.map((it) => entry(it.api, it.release.methods, it.release.functions, it.startedBy, it.removedBy)),
    ...listeners.map((it) => entry(it.api, it.remove, it.removedBy)),
    ...[...calls, ...scopes].map((it) => entry(it.api)),
  ];
}

describe("libraries' declarations", () => {
  it('accept the text of every claim', () => {
    const claims = CLAIMS.filter((claim) => !claim.uninstalled);
    const root = layOut(claims, true);
    const { stdout, status } = spawnSync(process.execPath, [TSC, '-p', '.'], { cwd: root, encoding: 'utf8' });
    rmSync(root, { recursive: true, force: true });
    assert.equal(status, 0, stdout);
  }).timeout(300_000);

  for (const model of Object.values(LIBRARIES).flat()) {
    it(`have the names in the model of ${model.name}`, () => {
      const installed = installedPackages().map((it) => it.replace('@types/', ''));
      const entries = namesIn(model).filter(([api]) => installed.some((it) => isAmong(it, api.from)));
      const packages = new Set(installed.filter((it) => entries.some(([api]) => isAmong(it, api.from))));
      const declared = new Set([
        ...LOCAL_NAMES,
        ...[...packages, ...(BASES[model.name] ?? [])].flatMap(wordsDeclaredBy),
      ]);
      const missing = entries.flatMap(([, names]) => names).filter((name) => !declared.has(name));
      assert.deepEqual(missing, []);
    });
  }
});
