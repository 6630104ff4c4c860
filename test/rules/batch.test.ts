import assert from 'node:assert/strict';
import { openBatch } from '../support/fixture-batch.ts';
import { parseSuite } from '../support/fixture-suite.ts';

const RETIRING = `export class Clock {
  constructor() {
    setInterval(() => this.tick(), 1000);
  }
  tick() {}
  retire() {}
}`;

const block = (name: string, text: string) => `\`\`\`ts ${name}\n${text}\n\`\`\``;

/** The messages about the main file of each case, in one batch. */
async function messagesOf(...blocksByCase: string[][]) {
  const cases = parseSuite(blocksByCase.map((blocks, index) => [`## ${index}`, ...blocks].join('\n')).join('\n'), '');
  const batch = await openBatch(cases);
  try {
    const messages: string[] = [];
    for (const fixture of cases) {
      const report = (await batch.reportsOf(fixture)).get('main.ts');
      assert.ok(report.status === 'analysed');
      messages.push(report.findings.map(({ message }) => message).join('\n'));
    }
    return messages;
  } finally {
    await batch.close();
  }
}

describe('the cases of a batch', () => {
  it("do not see each other's configuration", async () => {
    const main = block('main.ts', RETIRING);
    const [own, other] = await messagesOf([main, block('tenure.config.json', '{ "teardowns": ["retire"] }')], [main]);
    assert.match(own, /retire/);
    assert.doesNotMatch(other, /retire/);
  });

  it("do not see each other's globals", async () => {
    const main = block('main.ts', `export class Feed {\n  private readonly wire = new Wire();\n  dispose() {}\n}`);
    const globals = block('globals.ts', 'declare global {\n  class Wire {\n    dispose(): void;\n  }\n}');
    const [own, other] = await messagesOf([main, globals], [main]);
    assert.notEqual(own, '');
    assert.equal(other, '');
  });
});
