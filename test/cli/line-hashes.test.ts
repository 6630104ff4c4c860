import assert from 'node:assert/strict';
import { lineHashesOf } from '../../server/src/cli/formats/line-hashes.ts';

describe("code scanning's line hashes", () => {
  it("are those of GitHub's upload action", () => {
    assert.deepEqual(lineHashesOf(''), ['c129715d7a2bc9a3:1']);
    assert.equal(lineHashesOf('a\nb\nc\nd')[0], '271789c17abda88f:1');
  });

  it('ignore indentation and the kind of line end', () => {
    assert.deepEqual(lineHashesOf('\tstart()\r\n  stop()'), lineHashesOf('start()\nstop()'));
  });

  it('number the lines that are alike', () => {
    assert.deepEqual(
      lineHashesOf('tick();\n'.repeat(20))
        .slice(0, 2)
        .map((it) => it.split(':')[1]),
      ['1', '2'],
    );
  });
});
