import assert from 'node:assert/strict';
import MarkdownIt from 'markdown-it';
import { startServer, stopServers } from '../support/protocol-client.ts';
import { LEAKY_PANEL, TIDY_PANEL } from '../support/scratch-project.ts';

async function openOn(text: string) {
  const client = await startServer({ 'panel.ts': text });
  await client.open('panel.ts');
  return client;
}

describe('protocol: hover', () => {
  afterEach(stopServers);

  it('explains a leak, and links to the teardown that misses it', async () => {
    const client = await openOn(LEAKY_PANEL);
    const { contents } = await client.hover('panel.ts', 'addEventListener');
    assert.equal(contents.kind, 'markdown');
    assert.match(contents.value, /^\*\*Listener\*\* `resize` on `window` · \*\*leaked\*\*/);
    assert.match(contents.value, /Owned by `Panel` · captures `this`/);
    assert.ok(contents.value.includes(`[panel.ts:6](${client.uri('panel.ts')}#L6,3)`), contents.value);
  });

  it('says the way to fix a leak, and leaves to its diagnostic what that says', async () => {
    const client = await openOn(LEAKY_PANEL);
    const beside = (await client.hover('panel.ts', 'addEventListener')).contents.value;
    assert.match(beside, /\*\*Fix\*\* · call `removeEventListener\(\)` in `Panel.dispose\(\)`/);
    assert.doesNotMatch(beside, /does not release|Warning/);
    assert.match((await client.hover('panel.ts', '() =>')).contents.value, /does not release it.*Warning.*Fix/s);
  });

  it('does not say that nothing releases what something does', async () => {
    const client = await openOn(`export class Drag {
      move = () => {};
      grab() { window.addEventListener('mousemove', this.move); }
      constructor() { window.addEventListener('mouseup', () => window.removeEventListener('mousemove', this.move)); }
    }`);
    assert.doesNotMatch((await client.hover('panel.ts', 'this.move')).contents.value, /Nothing releases it\./);
  });

  it('names a component in an index file after its folder', async () => {
    const client = await startServer({ 'Ruler/index.vue': '<script setup>\nsetInterval(() => {}, 9);\n</script>' });
    await client.open('Ruler/index.vue');
    assert.match((await client.hover('Ruler/index.vue', 'setInterval')).contents.value, /Owned by `Ruler`/);
  });

  it('explains correct code from its acquisition, its callback and its release', async () => {
    const client = await openOn(TIDY_PANEL);
    for (const text of ['addEventListener', 'this.onResize', '() =>', 'removeEventListener']) {
      const { contents } = await client.hover('panel.ts', text);
      assert.match(contents.value, /\*\*released\*\*/, text);
      assert.match(contents.value, /Released at \[panel\.ts:8\]/, text);
    }
  });

  it('explains a handle, and keeps quiet in the body of a callback and elsewhere', async () => {
    const client = await openOn(`export function poll(work: () => void): () => void {
      const timer = setInterval(() => {
        console.log('tick');
        work();
      }, 100);
      return () => clearInterval(timer);
    }`);
    for (const text of ['timer =', 'timer)']) {
      assert.match((await client.hover('panel.ts', text)).contents.value, /^\*\*Interval\*\*/, text);
    }
    assert.equal(await client.hover('panel.ts', 'console'), null);
    assert.equal(await client.hover('panel.ts', 'export'), null);
  });

  it('keeps an event name full of markup as text', async () => {
    const client = await openOn(LEAKY_PANEL.replace('resize', '[x](command:quit) <img src=x>'));
    const { contents } = await client.hover('panel.ts', 'addEventListener');
    assert.match(contents.value, /^\*\*Listener\*\* `'?\[x\]\(command:quit\) <img src=x>'?` on /);
    const html = new MarkdownIt({ html: true, linkify: true });
    html.validateLink = () => true;
    const tags = html.renderInline(contents.value).match(/<\w[^>]*>/g);
    assert.deepEqual(
      tags.filter((tag) => !/^<(strong|code|br|a href="file:[^"]*")>$/.test(tag)),
      [],
    );
  });
});
