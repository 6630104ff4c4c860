import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { openAnalysis } from '../../server/src/analysis/analysis.ts';
import { LEAKY_PANEL, scratchProject } from '../support/scratch-project.ts';
import { borrowCompiler } from '../support/shared-compiler.ts';

const HOOK = `import { useEffect } from 'react';
export function useWidth(id: string): void {
  useEffect(() => {
    window.addEventListener('resize', () => console.log(id));
  }, [id]);
}
`;

const OTHERS = Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`other${n}.ts`, 'export {};']));

async function glimpsed(files: Record<string, string>, name: string) {
  const root = scratchProject({ ...OTHERS, ...files }).replaceAll('\\', '/');
  const file = `${root}/${name}`;
  const analysis = openAnalysis({ roots: [root], startCompiler: borrowCompiler });
  try {
    analysis.setText(file, readFileSync(file, 'utf8'));
    const [early, final] = [await analysis.glimpse(file), await analysis.report(file)];
    assert.equal(await analysis.glimpse(file), undefined);
    return { early, final };
  } finally {
    await analysis.close();
  }
}

describe('an open file before the workspace is read', () => {
  it('has its resources, but no warning that a caller takes back', async () => {
    const main = "import { Panel } from './panel';\nnew Panel();\n";
    const { early, final } = await glimpsed(
      { 'panel.ts': LEAKY_PANEL, 'main.ts': main, 'package.json': '{ "bin": "main.ts" }' },
      'panel.ts',
    );
    assert.deepEqual([early.isProvisional, early.graph.resources.length, early.findings], [true, 1, []]);
    assert.deepEqual(final.findings, []);
  });

  it('has a warning that none can', async () => {
    const { early, final } = await glimpsed({ 'hook.ts': HOOK, 'panel.ts': LEAKY_PANEL }, 'hook.ts');
    assert.deepEqual(
      early.findings.map(({ rule }) => rule),
      ['leaked-listener'],
    );
    assert.deepEqual(early.findings[0].at, final.findings[0].at);
  });
});
