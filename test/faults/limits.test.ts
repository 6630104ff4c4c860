import assert from 'node:assert/strict';
import { Budget } from '../../server/src/facts/limits.ts';
import { tenure } from '../support/built-cli.ts';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, scratchProject } from '../support/scratch-project.ts';
import { openers } from '../workspace/opened.ts';

const times = (count: number, piece: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => piece(index)).join('');
const nested = (open: string, middle: string, close: string, depth = 20_000) =>
  open.repeat(depth) + middle + close.repeat(depth);

const TOO_DEEP = /^its code nests more than 600 levels deep$/;
/** Where the stack ends first depends on the version of Node. */
const TOO_DEEP_TO_FOLLOW = /^its code nests (more than 600 levels deep|or chains too deeply to follow)$/;
const TOO_MANY_STEPS = /^its analysis takes more than 5,000,000 steps$/;
const ANALYSED = /^analysed$/;

/** Each function calls the one before it three times. */
const EXPONENTIAL = `function f0(on: EventTarget, run: () => void) { on.addEventListener('a', run); }
${times(200, (i) => `function f${i + 1}(on: EventTarget, run: () => void) { f${i}(on, run); f${i}(on, run); f${i}(on, () => run()); }\n`)}
export const listen = (run: () => void) => f200(window, run);`;

const EXTREMES: Record<string, [string, RegExp]> = {
  '20,000 nested parentheses': [`export const a = ${nested('(', '1', ')')};`, ANALYSED],
  '20,000 nested blocks': [nested('{', '', '}'), TOO_DEEP],
  '20,000 nested arrays': [`export const a = ${nested('[', '1', ']')};`, TOO_DEEP],
  '20,000 nested patterns': [`export const ${nested('[', 'a', ']')} = [];`, TOO_DEEP_TO_FOLLOW],
  '1,000 nested classes': [nested('class A { m() {', '', '}}', 1000), TOO_DEEP_TO_FOLLOW],
  '100 nested callbacks': [nested('queueMicrotask(() => {', '', '});', 100), ANALYSED],
  '7 MB of open brackets': [`f${'('.repeat(7_000_000)}`, TOO_DEEP],
  '7 MB of text': [`export const a = [${times(70_000, (i) => `'${String(i).padEnd(96, '(.)')}',\n`)}];`, ANALYSED],
  '7 MB of functions': [
    times(105_000, (i) => `export function f${i}(a) { return g(a, h(a.b${i}), () => k(a)); }\n`),
    /^it has more than 150,000 pairs/,
  ],
  '9 MB of text': [`// ${'x'.repeat(9_000_000)}`, /^it is larger than 8 MB$/],
  'a sum of 50,000 terms': [`declare const a: number; export const b = a${' + a'.repeat(50_000)};`, ANALYSED],
  'a chain of 50,000 calls': [`declare const a: any; a${'.b()'.repeat(50_000)};`, TOO_DEEP],
  '500 else-ifs': [`declare const a: number; ${times(500, (i) => `if (a === ${i}) {} else `)} {}`, ANALYSED],
  '5,000 else-ifs': [`declare const a: number; ${times(5000, (i) => `if (a === ${i}) {} else `)} {}`, TOO_DEEP],
  'an exponential call graph': [EXPONENTIAL, TOO_MANY_STEPS],
};

describe('faults: limits', () => {
  const { open } = openers();
  afterEach(stopServers);

  it('sets aside a file that stalls the compiler, though another imports it, and reports on the rest', () => {
    const files = {
      'deep.ts': `export ${nested('namespace a {\n', '', '}\n', 60_000)}`,
      'panel.ts': `import './deep';\n${LEAKY_PANEL}`,
    };
    const { stdout, stderr } = tenure(scratchProject(files), ['check']);
    assert.match(
      stdout + stderr,
      /leaked-listener.*skipped deep\.ts: the compiler takes more than 5 seconds to read it/s,
    );
  });

  for (const [name, [text, outcome]] of Object.entries(EXTREMES)) {
    it(`${outcome === ANALYSED ? 'analyses' : 'skips'} ${name}, and goes on`, async () => {
      const { reason, found, logged } = open(scratchProject({ 'extreme.ts': text, 'panel.ts': LEAKY_PANEL }));
      assert.match(await reason('extreme.ts'), outcome);
      assert.deepEqual(await found('panel.ts'), ['3 leaked-listener']);
      assert.deepEqual(logged, []);
    });
  }

  it('names the skipped file on the command line', () => {
    const { status, stdout } = tenure(scratchProject({ 'extreme.ts': EXPONENTIAL, 'panel.ts': LEAKY_PANEL }), [
      'check',
    ]);
    assert.equal(status, 1);
    assert.match(stdout, /^panel\.ts:3:5 warning leaked-listener$/m);
    assert.match(stdout, /^skipped extreme\.ts: its analysis takes more than 5,000,000 steps$/m);
  });

  it('tries a file past a limit again only when something that it uses changes', async () => {
    const user = `import { listen } from './extreme'; export function start() { listen(() => {}); }`;
    const root = scratchProject({ 'extreme.ts': EXPONENTIAL, 'user.ts': user, 'panel.ts': LEAKY_PANEL });
    const { analysis, reason } = open(root);
    const refusal = () => {
      try {
        return analysis.facts.graph.graphOf(`${root}/user.ts`);
      } catch (error) {
        return error;
      }
    };
    assert.match(await reason('user.ts'), TOO_MANY_STEPS);
    const first = refusal();
    analysis.setText(`${root}/panel.ts`, `\n${LEAKY_PANEL}`);
    assert.match(await reason('user.ts'), TOO_MANY_STEPS);
    assert.equal(refusal(), first);
    analysis.setText(`${root}/extreme.ts`, EXPONENTIAL.replace('f200(window', 'f1(window'));
    assert.equal(await reason('user.ts'), 'analysed');
  });

  it('judges a class whose maker is past a limit', async () => {
    const extreme = `import { Panel } from './panel';\n${EXPONENTIAL}\nexport function make() { new Panel(); }`;
    const client = await startServer({ 'extreme.ts': extreme, 'panel.ts': LEAKY_PANEL });
    await client.open('panel.ts');
    assert.match((await client.hover('panel.ts', 'addEventListener')).contents.value, /leaked/);
  });

  it('answers with nothing where only a question leads into a file past a limit', async () => {
    const extreme = `import { Plain } from './plain';\n${EXPONENTIAL}\nexport function make() { new Plain(); }`;
    const client = await startServer({ 'extreme.ts': extreme, 'plain.ts': 'export class Plain { dispose() {} }' });
    await client.open('plain.ts');
    assert.equal(await client.request('tenure/places', { ...client.at('plain.ts', 'Plain'), to: 'holders' }), null);
    await client.expectCodes('plain.ts', []);
    assert.ok(!client.logged.some((message) => message.includes('plain.ts')));
  });

  it('stops work that takes no steps at the limit on time', () => {
    const budget = new Budget({ steps: 1, seconds: 0.05, megabytes: Infinity });
    assert.throws(() => {
      for (;;) budget.spend(0);
    }, /takes more than 0.05 seconds/);
  });

  it('stops work that takes no steps at the limit on memory', () => {
    const budget = new Budget({ steps: 1, seconds: Infinity, megabytes: 20 });
    const kept: object[] = [];
    assert.throws(() => {
      while (kept.push({})) budget.spend(0);
    }, /takes more than 20 MB of memory/);
  });
});
