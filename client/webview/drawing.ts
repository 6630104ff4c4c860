import type { DiagramEdge, Graph, GraphNode } from '../../server/src/lsp/messages.ts';
import { type Box, layOut, NODE_HEIGHT } from './layout.ts';

/** A longer label would widen its whole column. The tooltip has the rest. */
const MAX_LABEL = 28;
const PADDING = 10;
const LINE_OFFSET = 7;

type Attributes = Record<string, string | number>;

/** Strings become text nodes, so nothing in them is ever read as markup. */
function svg<Name extends keyof SVGElementTagNameMap>(
  name: Name,
  attributes: Attributes,
  ...children: (Node | string)[]
): SVGElementTagNameMap[Name] {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

/** Cut in the middle, because paths such as `this.service.buffer.lines` differ at their ends. */
function shortened(text: string): string {
  const characters = Array.from(text);
  if (characters.length <= MAX_LABEL) return text;
  return `${characters.slice(0, MAX_LABEL / 2).join('')}…${characters.slice(1 - MAX_LABEL / 2).join('')}`;
}

/** A leak that does no harm has a sign and a colour of its own. */
function toneOf({ verdict, isHarmless }: GraphNode): string {
  return isHarmless ? 'harmless' : (verdict ?? '');
}

const SIGNS: Readonly<Record<string, string>> = { leaked: '⚠ ', harmless: 'ℹ ' };

function labelOf(node: GraphNode): string {
  return (SIGNS[toneOf(node)] ?? '') + shortened(node.label);
}

function noteOf({ kind, note }: GraphNode): string {
  return kind === 'fold' ? `${note} · click to open` : shortened(note);
}

function measurer(): (node: GraphNode) => number {
  const context = document.createElement('canvas').getContext('2d');
  const { fontFamily } = getComputedStyle(document.body);
  const measure = (text: string, font: string): number => {
    if (context) context.font = `${font} ${fontFamily}`;
    return context?.measureText(text).width ?? 0;
  };
  return (node) =>
    Math.ceil(
      Math.max(measure(labelOf(node), node.kind === 'owner' ? 'bold 12px' : '12px'), measure(noteOf(node), '11px')),
    ) +
    2 * PADDING;
}

function lineOf({ kind, leaked }: Pick<DiagramEdge, 'kind' | 'leaked'>, path: string): SVGPathElement {
  const tone = leaked ? 'leaked' : kind;
  return svg('path', { class: `edge ${kind} ${leaked ? 'leaked' : ''}`, d: path, 'marker-end': `url(#head-${tone})` });
}

function boxOf({ node, x, y, width }: Box): SVGGElement {
  const description = node.note === '' ? node.label : `${node.label}, ${node.note}`;
  const middle = NODE_HEIGHT / 2;
  return svg(
    'g',
    {
      class: `node ${node.kind} ${toneOf(node)}`,
      transform: `translate(${x},${y})`,
      tabindex: 0,
      role: 'link',
      'aria-label': description,
    },
    svg('title', {}, description),
    svg('rect', {
      width,
      height: NODE_HEIGHT,
      rx: node.kind === 'source' ? PADDING + 2 : node.kind === 'owner' ? 0 : 4,
    }),
    svg('text', { class: 'label', x: PADDING, y: node.note === '' ? middle : middle - LINE_OFFSET }, labelOf(node)),
    svg('text', { class: 'note', x: PADDING, y: middle + LINE_OFFSET }, noteOf(node)),
  );
}

export function draw(graph: Graph, choose: (node: GraphNode) => void): SVGSVGElement {
  const { width, height, boxes, lines } = layOut(graph, measurer());
  // Leaks are drawn last, over the trunks that they share.
  const harmless = new Set(graph.nodes.filter(({ isHarmless }) => isHarmless).map(({ id }) => id));
  const paths = lines
    .map(({ edge, path }) => ({
      path,
      edge: { ...edge, leaked: edge.leaked && !harmless.has(edge.from) && !harmless.has(edge.to) },
    }))
    .toSorted((a, b) => Number(a.edge.leaked) - Number(b.edge.leaked))
    .map(({ edge, path }) => ({ edge, element: lineOf(edge, path) }));
  const elements = boxes.map((box) => {
    const element = boxOf(box);
    const highlight = (isOn: boolean): void => {
      for (const { edge, element: line } of paths)
        line.classList.toggle('faded', isOn && edge.from !== box.node.id && edge.to !== box.node.id);
    };
    element.addEventListener('pointerenter', () => highlight(true));
    element.addEventListener('pointerleave', () => highlight(false));
    element.addEventListener('click', () => choose(box.node));
    element.addEventListener('keydown', ({ key }) => key === 'Enter' && choose(box.node));
    return element;
  });
  return svg('svg', { viewBox: `0 0 ${width} ${height}` }, ...paths.map(({ element }) => element), ...elements);
}

/** It also holds the arrowheads, which every drawing in the page refers to. */
export function legend(): Node[] {
  const heads = ['owns', 'borrows', 'retains', 'leaked'].map((tone) =>
    svg(
      'marker',
      {
        id: `head-${tone}`,
        class: tone,
        viewBox: '0 0 8 8',
        refX: 8,
        refY: 4,
        markerWidth: 8,
        markerHeight: 8,
        markerUnits: 'userSpaceOnUse',
        orient: 'auto',
      },
      svg('path', { d: 'M0,0 L8,4 L0,8 Z' }),
    ),
  );
  const samples = (['owns', 'borrows', 'retains'] as const).flatMap((kind) => [
    svg('svg', { width: 34, height: 10 }, lineOf({ kind, leaked: false }, 'M0,5 H34')),
    document.createTextNode(kind),
  ]);
  const leak = Object.assign(document.createElement('span'), { className: 'leaked', textContent: '⚠ leaked' });
  const note = Object.assign(document.createElement('span'), {
    className: 'harmless',
    textContent: 'ℹ leaked, no harm seen',
  });
  return [svg('svg', { class: 'heads', width: 0, height: 0 }, svg('defs', {}, ...heads)), ...samples, leak, note];
}
