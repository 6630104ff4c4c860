import assert from 'node:assert/strict';
import { openAnalysis } from '../../server/src/analysis/analysis.ts';
import { LEAKY_PANEL, scratchProject } from '../support/scratch-project.ts';

const TWO_LEAKS = LEAKY_PANEL.replace('  }\n', '    setInterval(() => this.layout(), 100);\n  }\n');

function poison(object: object, property: string) {
  Object.defineProperty(object, property, { get: () => assert.fail(`broken ${property}`) });
}

describe('faults: one failure does not silence the rest', () => {
  let analysis, file: string, warnings: string[];
  beforeEach(() => {
    const root = scratchProject({ 'panel.ts': TWO_LEAKS });
    [file, warnings] = [`${root}/panel.ts`, []];
    analysis = openAnalysis({ roots: [root], warn: (message) => warnings.push(message) });
  });
  afterEach(() => analysis.close());

  it('reports the other rules when one throws, and warns once', async () => {
    const { graph } = await analysis.report(file);
    poison(
      graph.resources.find(({ family }) => family === 'listener'),
      'label',
    );
    for (const attempt of [1, 2]) {
      const { findings } = await analysis.report(file);
      assert.deepEqual(
        findings.map(({ rule }) => rule),
        ['leaked-timer'],
        `attempt ${attempt}`,
      );
    }
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /^Part of the analysis failed.*panel\.ts: leaked-listener: .*broken label$/);
  });

  it('offers the other fixes when one throws', async () => {
    const [finding] = (await analysis.report(file)).findings;
    poison(finding.resource, 'owner');
    analysis.reportOn = () => ({ status: 'analysed', findings: [finding] });
    assert.deepEqual(
      (await analysis.fixes(finding)).map(({ grade }) => grade),
      ['suppress', 'suppress'],
    );
    assert.match(warnings.join('\n'), /^Part of the analysis failed.*a fix for leaked-listener: .*broken owner$/);
  });
});
