import assert from 'node:assert/strict';
import { tenure } from '../support/built-cli.ts';
import { LEAKY_PANEL, scratchProject, TIDY_PANEL } from '../support/scratch-project.ts';

const project = scratchProject({
  'leaky.ts': LEAKY_PANEL,
  'tidy.ts': TIDY_PANEL,
  'escape.ts': LEAKY_PANEL.replace('resize', '\u001b[2J'),
});

describe('tenure explain', () => {
  it('explains the resource on a line', () => {
    const stdout = `Listener \`resize\` on \`window\` · leaked
Owned by \`Panel\` · captures \`this\` · \`window\` lives as long as the program
window → resize listener → Panel
\`Panel.dispose()\` does not release it.
\`Panel\` is made as often as its users like · leaky.ts:1
Warning · One more stays each time.
Fix · call \`removeEventListener()\` in \`Panel.dispose()\` at leaky.ts:6
`;
    assert.deepEqual(tenure(project, ['explain', 'leaky.ts:3']), { status: 0, stdout, stderr: '' });
  });

  it('explains a release, a class and a column, and says when there is nothing', () => {
    assert.match(tenure(project, ['explain', 'tidy.ts:8']).stdout, /· released\n/);
    assert.match(
      tenure(project, ['explain', 'leaky.ts:1']).stdout,
      /^Class `Panel` · owns 1 · 1 leaked\nForgets resize/,
    );
    assert.match(tenure(project, ['explain', 'leaky.ts:1:2']).stdout, /^Nothing at leaky\.ts:1:2 /);
  });

  it('keeps control characters from the terminal', () => {
    assert.match(tenure(project, ['explain', 'escape.ts:3']).stdout, /^Listener `\uFFFD\[2J`/);
  });

  for (const [place, cause] of [
    ['leaky.ts', 'leaky.ts: expected FILE:LINE, such as src/panel.ts:7'],
    ['leaky.ts:0', 'leaky.ts:0: expected FILE:LINE, such as src/panel.ts:7'],
    ['leaky.ts:8', 'leaky.ts has only 7 lines'],
    ['missing.ts:1', 'missing.ts: no such file or folder'],
    ['.:1', '.: it is a folder, not a file'],
  ]) {
    it(`refuses ${place}`, () => {
      assert.deepEqual(tenure(project, ['explain', place]), { status: 2, stdout: '', stderr: `tenure: ${cause}\n` });
    });
  }
});

describe('tenure lifetimes --format mermaid', () => {
  it('prints the graph', () => {
    const stdout = `flowchart LR
  n0["Panel · ends at dispose()"]
  n1("resize listener · leaked"):::leaked
  n2{{"window · never ends"}}
  n0 ==>|owns| n1
  n1 -->|retains| n0
  n2 -->|retains| n1
  classDef leaked stroke:#d1242f,stroke-width:3px
`;
    assert.deepEqual(tenure(project, ['lifetimes', '--format', 'mermaid', 'leaky.ts']), {
      status: 0,
      stdout,
      stderr: '',
    });
  });
});
