import assert from 'node:assert/strict';
import { LIBRARIES } from '../../server/src/models/libraries.ts';
import { CLAIMS } from '../libraries/claims.ts';
import { itJudges } from '../libraries/workspace.ts';

describe('libraries, not installed', () => {
  itJudges(CLAIMS, false);

  it('each have a claim and a reference', () => {
    const lacking = Object.values(LIBRARIES)
      .flat()
      .filter(({ name, reference }) => !reference || !CLAIMS.some(({ model }) => model === name));
    assert.deepEqual(lacking, []);
  });
});
