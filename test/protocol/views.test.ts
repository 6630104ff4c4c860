import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, STRICT, TIDY_PANEL } from '../support/scratch-project.ts';
import { crowd, LOST_SOCKET, MARKUP, PROJECT } from './views-project.ts';

const FILES = {
  ...PROJECT,
  'tidy.ts': TIDY_PANEL,
  'crowd.ts': crowd(120),
  'hundred.ts': crowd(97),
  'many.ts':
    Array.from({ length: 70 }, (_, index) => TIDY_PANEL.replace('Panel', `Panel${index}`)).join('') + LEAKY_PANEL,
  'ticker.ts': `import { Base, listen } from './store';
export class Ticker {
  private timer = 0;
  private readonly socket = new WebSocket('/');
  fast(): void {
    this.stop();
    this.timer = setInterval(() => this.socket.send('fast'), 10);
  }
  slow(): void {
    this.stop();
    this.timer = setInterval(() => this.socket.send('slow'), 900);
  }
  stop(): void {
    clearInterval(this.timer);
  }
  dispose(): void {
    this.stop();
    this.socket.close();
  }
}
export class Keys extends Base {
  constructor(choose: (seed: number) => EventTarget) {
    super();
${['a', 'b', 'c', 'd', 'e', 'e', 'e'].map((key) => `    this.store.add(listen(window, '${key}', () => {}));`).join('\n')}
    choose(1).addEventListener('change', () => this.dispose());
  }
}
`,
  'blinker.ts': `export class Blinker {
  private timer = 0;
  blink(): void {
    this.timer = setInterval(() => this.dispose(), 10);
    this.timer = setInterval(() => this.dispose(), 20);
  }
  dispose(): void {
    clearInterval(this.timer);
  }
}
`,
  'lost.ts': `${LOST_SOCKET}export function stop(timer: number, done: () => void, label: string): void {
  clearInterval(timer);
  done();
  console.log(label);
}
export class Line {
  private readonly socket = new WebSocket('/');
  current(): WebSocket {
    return this.socket;
  }
  dispose(): void {
    this.socket.close();
  }
}
`,
};

const where = ({ uri, range }) => `${basename(uri)}:${range.start.line + 1}`;

describe('protocol: views', () => {
  let client;
  before(async () => {
    client = await startServer(FILES, {});
    for (const name of Object.keys(FILES)) await client.open(name);
  });
  after(stopServers);

  const hover = async (name: string, text: string) => (await client.hover(name, text))?.contents.value;

  describe('hover', () => {
    it('shows the chain that keeps an object alive', async () => {
      assert.match(await hover('panel.ts', 'addEventListener'), /^window → resize listener → Panel → 4 resources$/m);
    });

    it('names only the holder and the release of the resource itself, not its neighbours in the store', async () => {
      const text = await hover('panel.ts', "listen(window, 'online'");
      assert.match(text, /held in this\.online · captures/);
      assert.match(text, /Released at store\.ts:17/);
      assert.doesNotMatch(text, /offline|Handed over/);
    });

    it('says what a class owns, releases and forgets, and who makes it', async () => {
      assert.deepEqual((await hover('panel.ts', 'Panel')).split('\n'), [
        'Class Panel · owns 5 · 1 leaked',
        'Panel.dispose() releases online listener, offline listener, scroll listener, this.store',
        'Forgets resize listener',
        'Made by App',
      ]);
    });

    it('does not blame a teardown for a handle that is lost before it runs', async () => {
      const text = await hover('blinker.ts', 'Blinker');
      assert.match(text, /^Leaks this\.timer/m);
      assert.doesNotMatch(text, /Forgets/);
    });

    it('says what a function borrows, retains and returns', async () => {
      assert.deepEqual((await hover('store.ts', 'listen(')).split('\n'), [
        'Function listen()',
        'Borrows target · store.ts:21',
        'Retains handler · store.ts:21',
        'Returns a new listener, which the caller must release · store.ts:21',
      ]);
      assert.match(await hover('lost.ts', 'stop'), /Releases timer · lost\.ts:7\nCalls done at once · lost\.ts:8$/);
      assert.match(await hover('lost.ts', 'current'), /Returns a borrowed socket, which the caller must not release/);
    });

    it('says what a function takes over, at its parameter and at a call in another file', async () => {
      assert.match(await hover('store.ts', 'item: T'), /^Parameter item of Store\.add\(\)\nTakes over item/);
      assert.match(await hover('panel.ts', 'add('), /^Function Store\.add\(\)\nTakes over item · store\.ts:11/);
    });

    it('says what a field holds', async () => {
      assert.match(await hover('panel.ts', 'store.add'), /^Field this\.store of Panel · holds 4 resources/);
      assert.match(await hover('app.ts', 'panel ='), /^App → Panel → 5 resources$/m);
    });

    it('counts resources of one name, and tells them apart by where they are acquired', async () => {
      assert.match(await hover('ticker.ts', 'timer = 0'), /^Holds interval ×2$/m);
      assert.match(
        await hover('ticker.ts', 'Keys'),
        /releases a listener, b listener, c listener, d listener and 4 more$/m,
      );
      assert.deepEqual((await hover('ticker.ts', 'clearInterval')).match(/^Acquired at .*/gm), [
        'Acquired at ticker.ts:7',
        'Acquired at ticker.ts:11',
      ]);
    });

    it("offers a release in the teardown where a source's life is unknown", async () => {
      assert.match(
        await hover('ticker.ts', 'addEventListener'),
        /@permanent on Keys, or a release in Keys\.dispose\(\), would/,
      );
    });

    it('says where the trail of an unknown ends, and which tag would settle it', async () => {
      assert.match(await hover('lost.ts', 'new WebSocket'), /The trail ends at lost\.ts:4 · @owns or @borrows/);
    });

    it("does not take a parameter's name for the name of the event", async () => {
      assert.match(await hover('store.ts', 'addEventListener'), /^Listener for the event given in type on target/);
    });

    it('keeps quiet about names that have no bearing on lifetimes', async () => {
      assert.equal(await hover('panel.ts', 'layout(): void'), undefined);
      assert.equal(await hover('lost.ts', 'label'), undefined);
    });
  });

  describe('lifetime', () => {
    async function lifetime(name: string, text: string) {
      const { stretches, marks } = await client.request('tenure/lifetime', client.at(name, text));
      return {
        stretches: stretches.map(({ location, state }) => `${where(location)}-${location.range.end.line + 1} ${state}`),
        marks: marks.map(({ location, mark }) => `${where(location)} ${mark}`),
      };
    }

    it('tells live from maybe live from released, along the paths of a function', async () => {
      assert.deepEqual(await lifetime('poll.ts', 'timer ='), {
        stretches: ['poll.ts:3-5 live', 'poll.ts:6-6 released', 'poll.ts:7-8 maybe', 'poll.ts:9-11 released'],
        marks: ['poll.ts:3 acquired', 'poll.ts:6 released', 'poll.ts:9 released'],
      });
    });

    it("runs through an object's methods to its teardown", async () => {
      const { stretches } = await lifetime('tidy.ts', 'addEventListener');
      assert.deepEqual(stretches, ['tidy.ts:2-2 live', 'tidy.ts:4-7 live', 'tidy.ts:8-9 released']);
    });

    it('marks a hand-over, its release in another file, and the end that misses a leak', async () => {
      const { marks } = await lifetime('panel.ts', 'listen(this.host');
      assert.deepEqual(marks, ['panel.ts:7 acquired', 'panel.ts:7 handed over', 'store.ts:17 released']);
      assert.deepEqual((await lifetime('panel.ts', 'addEventListener')).marks, [
        'panel.ts:8 acquired',
        'store.ts:16 not released',
      ]);
    });

    it('is null away from any resource', async () => {
      assert.equal(await client.request('tenure/lifetime', client.at('poll.ts', 'export')), null);
    });
  });

  describe('places', () => {
    const places = async (name: string, text: string, to: string) =>
      (await client.request('tenure/places', { ...client.at(name, text), to })).map(
        (it) => `${where(it.location)} ${it.text}`,
      );

    it('finds a release in another file, and none for a leak', async () => {
      assert.deepEqual(await places('panel.ts', 'listen(this.host', 'release'), ['store.ts:17 in Base.dispose()']);
      assert.deepEqual(await places('panel.ts', 'Panel', 'release'), ['app.ts:5 in App.dispose()']);
      assert.deepEqual(await places('panel.ts', 'addEventListener', 'release'), []);
    });

    it('finds the owner of a resource, of an object, and of what a helper returns', async () => {
      assert.deepEqual(await places('panel.ts', 'addEventListener', 'owner'), ['panel.ts:2 Panel']);
      assert.deepEqual(await places('panel.ts', 'Panel', 'owner'), ['app.ts:2 App']);
      assert.deepEqual(await places('store.ts', 'addEventListener', 'owner'), [
        'panel.ts:2 Panel',
        'ticker.ts:21 Keys',
      ]);
    });

    it('lists who holds an object: its maker, then the sources of its callbacks with leaks first', async () => {
      assert.deepEqual((await places('panel.ts', 'Panel', 'holders')).slice(0, 3), [
        'app.ts:3 App holds it in this.panel',
        'panel.ts:8 window → resize listener · leaked',
        'panel.ts:3 window → online listener · transferred',
      ]);
    });
  });

  describe('graph', () => {
    const graph = (name: string, more = {}) => client.request('tenure/graph', { uri: client.uri(name), ...more });

    it('tells owning, borrowing and retaining apart', async () => {
      const { nodes, edges, className } = await graph('panel.ts', { position: { line: 9, character: 3 } });
      const label = (id: string) => nodes.find((node) => node.id === id).label;
      const drawn = edges.map(
        ({ from, to, kind, leaked }) => `${label(from)} ${kind} ${label(to)}${leaked ? '!' : ''}`,
      );
      assert.equal(className, 'Panel');
      for (const edge of [
        'Panel owns resize listener!',
        'window retains resize listener!',
        'resize listener retains Panel!',
        'Panel borrows this.host',
        'Base owns this.store',
      ]) {
        assert.ok(drawn.includes(edge), `${edge} is not in ${drawn.join(', ')}`);
      }
    });

    it('tells resources of one name apart by their lines', async () => {
      const { nodes } = await graph('ticker.ts');
      assert.deepEqual(
        nodes.filter(({ label }) => label === 'this.timer').map(({ note }) => note),
        ['released · line 7', 'released · line 11'],
      );
    });

    it('draws 100 nodes in full, and above that folds all but the leaks', async () => {
      assert.equal((await graph('hundred.ts')).nodes.length, 100);
      const { nodes } = await graph('crowd.ts');
      assert.deepEqual(
        nodes.map(({ label }) => label),
        ['Crowd', 'interval', '120 resources'],
      );
      assert.equal((await graph('crowd.ts', { opened: [nodes[2].id] })).nodes.length, 123);
    });

    it('keeps the owners with leaks when there are too many owners', async () => {
      const { nodes } = await graph('many.ts');
      assert.ok(nodes.length <= 100);
      assert.equal(nodes[0].label, 'Panel');
      assert.match(nodes.at(-1).label, /^\d+ more owners$/);
    });

    it('keeps markup as text in Mermaid', async () => {
      const { nodes, mermaid } = await graph('markup.ts');
      assert.ok(nodes[1].label.includes(MARKUP.slice(0, 30)));
      const label = /^ {2}n1\("(.*)"\):::leaked$/m.exec(mermaid)[1];
      assert.doesNotMatch(label.replace(/#\d+;/g, ''), /[<>"[\]:;#$`]/);
      assert.equal(
        label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)),
        `${nodes[1].label} · leaked`,
      );
    });
  });

  it('has no hints or lenses until the settings ask for them', async () => {
    const textDocument = { uri: client.uri('panel.ts') };
    const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
    const shown = async (tenure: object) => {
      await client.notify('workspace/didChangeConfiguration', { settings: { tenure } });
      const hints = (await client.request('textDocument/inlayHint', { textDocument, range })) ?? [];
      const lenses = (await client.request('textDocument/codeLens', { textDocument })) ?? [];
      return [
        ...hints.map(({ position, label }) => `${position.line + 1} ${label[0].value}`),
        ...lenses.map(({ command }) => command.title),
      ];
    };
    assert.deepEqual(await shown({}), []);
    assert.deepEqual(await shown({ inlayHints: { handOvers: true } }), ['3 → Panel', '4 → Panel', '7 → Panel']);
    assert.deepEqual(await shown({ inlayHints: { owners: true } }), ['8 owner: Panel']);
    assert.deepEqual(await shown({ codeLens: true }), ['owns 5 · 1 leaked']);
  });

  it('outlines the workspace', async () => {
    const { owners } = (await client.request('tenure/outline')).find(({ uri }) => uri === client.uri('app.ts'));
    assert.deepEqual(
      owners.map(({ name, resources }) => [name, resources.map(({ title, verdict }) => `${title} ${verdict}`)]),
      [['App', ['this.panel: Panel released']]],
    );
  });
});

describe('protocol: workspace runs', () => {
  afterEach(stopServers);

  it('fixes open and closed files, and leaves the diagnostics as they are until the edits are applied', async () => {
    const client = await startServer({ ...STRICT, 'a.ts': LEAKY_PANEL, 'b.ts': TIDY_PANEL, 'c.ts': TIDY_PANEL });
    await client.open('b.ts', LEAKY_PANEL);
    const files = await client.request('tenure/fixWorkspace', { unsafe: false });
    assert.deepEqual(
      files.map(({ uri, text }) => [basename(uri), text]),
      [
        ['a.ts', LEAKY_PANEL],
        ['b.ts', LEAKY_PANEL],
      ],
    );
    assert.match(
      TextDocument.applyEdits(TextDocument.create('', '', 0, LEAKY_PANEL), files[0].edits),
      /removeEventListener/,
    );
    await client.expectCodes('b.ts', ['leaked-listener']);
    await client.applyEdits('b.ts', files[1].edits);
    await client.expectCodes('b.ts', []);
  });

  for (const method of ['tenure/analyzeWorkspace', 'tenure/fixWorkspace']) {
    it(`cancels ${method}, and goes on working`, async () => {
      const client = await startServer({ 'a.ts': LEAKY_PANEL });
      const source = new CancellationTokenSource();
      const request = client.request(method, {}, source.token);
      source.cancel();
      await assert.rejects(request, { code: -32800 });
      await client.open('a.ts');
      await client.expectCodes('a.ts', ['leaked-listener']);
    });
  }
});
