import assert from 'node:assert/strict';
import { ChildProcess } from 'node:child_process';
import { startCompiler } from '../../server/src/workspace/compiler.ts';
import { clientOf, dropNodes, pathsBaseOf } from '../../server/src/workspace/internals.ts';
import { scratchFolder } from '../support/scratch-project.ts';

const changed = (what) => `This version of TypeScript has changed ${what}. Mend server/src/workspace/internals.ts.`;

describe("what Tenure uses of the compiler's API without its being declared", () => {
  const root = scratchFolder({
    'tsconfig.json': '{ "extends": "./shared/base.json" }',
    'shared/base.json': '{ "compilerOptions": { "paths": { "a": ["./a.ts"] } } }',
    'a.ts': 'export const a = 1;',
  }).replaceAll('\\', '/');
  let compiler;
  before(
    async () => (compiler = await startCompiler().catch((cause) => assert.fail(`${changed('`API.client`')} ${cause}`))),
  );
  after(() => compiler?.stop());

  it('has a client with the process and the connection that every request goes through', async () => {
    const { process: child, connection } = clientOf(compiler.api);
    assert.ok(child instanceof ChildProcess, changed('`client.process`'));
    const { sendRequest } = connection;
    let requests = 0;
    connection.sendRequest = (...request) => (requests++, sendRequest(...request));
    await compiler.api.parseCommandLine([]);
    assert.ok(requests > 0, changed('`client.connection.sendRequest`'));
  });

  it('makes again the nodes that are dropped', async () => {
    const program = await compiler.api.createProgram([`${root}/a.ts`], { noLib: true });
    const file = await program.getSourceFile(`${root}/a.ts`);
    const [before] = file.statements;
    dropNodes(file);
    assert.notEqual(file.statements[0], before, changed('`SourceFile.nodes`'));
    assert.equal(file.statements[0].getText(), 'export const a = 1;', changed('`SourceFile.nodes`'));
  });

  it('says which tsconfig has the paths', async () => {
    const { options } = await compiler.api.parseConfigFile(`${root}/tsconfig.json`);
    assert.equal(pathsBaseOf(options), `${root}/shared`, changed('`options.pathsBasePath`'));
  });
});
