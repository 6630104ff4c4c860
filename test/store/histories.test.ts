import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { pick, randomFrom } from '../bench/edits.ts';
import { CLI, tenure } from '../support/built-cli.ts';
import { scratchFolder } from '../support/scratch-project.ts';
import { change, layOut } from './changes.ts';

const SEED = Number(process.env.TENURE_SEED ?? 1);
const STEPS = 24 * Number(process.env.TENURE_HISTORIES ?? 1);
const CHECK = ['check', '--format', 'sarif'];

describe('a check with the store', function () {
  this.timeout(STEPS * 10_000);

  it(`equals one without, after any history of changes and killed runs (seed ${SEED})`, () => {
    const [root, random] = [scratchFolder(), randomFrom(SEED)];
    const env = { TENURE_CACHE_DIR: scratchFolder() };
    const history: string[] = [];
    const [outputs, taken] = [new Set(), new Set()];
    layOut(root);
    for (let step = 0; step < STEPS; step++) {
      history.push(change(root, (all) => pick(all, random)));
      const detour = pick(['', '', '', 'killed', 'one file', 'no check'], random);
      history.push(detour);
      if (detour === 'no check') continue;
      if (detour === 'one file') tenure(root, ['check', 'src/panel.ts'], env);
      if (detour === 'killed') {
        const timeout = 100 + Math.floor(random() * 600);
        spawnSync(process.execPath, [CLI, ...CHECK], { cwd: root, env, timeout, killSignal: 'SIGKILL' });
      }
      const { stderr, ...stored } = tenure(root, CHECK, { ...env, TENURE_DEBUG: '1' });
      const { status, stdout } = tenure(root, [...CHECK, '--no-cache']);
      assert.deepEqual(stored, { status, stdout }, `After: ${history.filter(Boolean).join(', ')}`);
      outputs.add(stdout);
      for (const [, what] of stderr.matchAll(/^Took the (\w+)/gm)) taken.add(what);
    }
    assert.deepEqual(taken, new Set(['facts', 'results']));
    assert.ok(outputs.size > STEPS / 8, `Only ${outputs.size} different outputs`);
  });
});
