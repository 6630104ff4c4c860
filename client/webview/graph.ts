// The page of the ownership graph.
import type { FromPage, ToPage } from '../src/graph-messages.ts';
import { draw, legend } from './drawing.ts';
import { Viewport } from './viewport.ts';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const host = acquireVsCodeApi();
const find = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement;
const viewport = new Viewport(find('main'));
let drawn = '';

function show({ title, graph, isNew }: ToPage): void {
  // Most edits leave the picture as it is, and drawing it again would lose the focus.
  const content = JSON.stringify([title, graph?.nodes.map((node) => ({ ...node, at: undefined })), graph?.edges]);
  if (content === drawn && !isNew) return;
  drawn = content;
  find('h1').textContent = title;
  find('#file').hidden = graph?.className === undefined;
  const picture = graph?.nodes.length ? draw(graph, ({ id }) => host.postMessage({ action: 'choose', id })) : undefined;
  const nothing = graph ? 'No listeners, timers or other resources here.' : 'Tenure does not analyze this file.';
  viewport.show(picture ?? Object.assign(document.createElement('p'), { textContent: nothing }), isNew);
}

find('footer').append(...legend());
find('#copy').addEventListener('click', () => host.postMessage({ action: 'copy' }));
find('#file').addEventListener('click', () => host.postMessage({ action: 'file' }));
for (const [selector, keys, act] of [
  ['#smaller', ['-'], () => viewport.zoomBy(-1)],
  ['#larger', ['+', '='], () => viewport.zoomBy(1)],
  ['#fit', ['0'], () => viewport.fit()],
] as const) {
  find(selector).addEventListener('click', act);
  document.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (keys.some((it) => it === key) && !ctrlKey && !metaKey) act();
  });
}
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => show(data));
host.postMessage({ action: 'loaded' });
