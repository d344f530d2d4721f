// The drawing of the cluster tree: a box for each cluster with its degree sequence, and weighted edges.

import { svg } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { arrange, BOX_HEIGHT, textWidth } from './layout.js';
import { clusterKey, hue, nodeKey } from './lights.js';
import { edge } from './shapes.js';
import { Viewport } from './viewport.js';

/** @import { Box } from './layout.js' */
/** @import { Cluster, Scene, TreeNode } from './types.js' */
/** @typedef {Box & {cluster: Cluster, degrees: string[], nameWidth: number}} Item */

const MAX_DEGREES = 8;
const PADDING = 6;

export class ClusterTreeDrawing {
  viewport = new Viewport('cluster tree');

  /** @type {Map<number, {item: Item, element: SVGElement}>} */
  #drawn = new Map();

  /** @param {Scene} scene */
  draw({ clusters, nodes, focus }) {
    const items = new Map(clusters.map((cluster) => [cluster.number, itemOf(cluster)]));
    for (const item of items.values()) items.get(item.cluster.parent)?.children.push(item);
    const boxes = [...items.values()];
    const bounds = arrange(boxes, this.viewport.aspect.get());

    /** @type {Map<number, TreeNode[]>} */
    const ports = new Map(clusters.map(({ number }) => [number, []]));
    for (const node of nodes) if (node.port) ports.get(node.cluster)?.push(node);
    this.#drawn = new Map();
    for (const [number, item] of items) {
      this.#drawn.set(number, { item, element: drawCluster(item, items.get(item.cluster.parent), ports.get(number) ?? []) });
    }
    const anchor = items.get(nodes.find(({ number }) => number === focus)?.cluster ?? -1) ?? boxes[0];
    this.viewport.show([...this.#drawn.values()].map(({ element }) => element), bounds, anchor);
  }

  /**
   * Shows only the clusters that are cut after a step. An edge waits for the cluster above it.
   * @param {number} step
   */
  showStep(step) {
    for (const { item, element } of this.#drawn.values()) {
      const parent = this.#drawn.get(item.cluster.parent)?.item.cluster;
      element.classList.toggle('ahead', item.cluster.step > step);
      element.querySelector('.lesson-link')?.classList.toggle('ahead', (parent?.step ?? 0) > step);
    }
  }

  /** @param {{cluster: number}} place */
  reveal({ cluster }) {
    const item = this.#drawn.get(cluster)?.item;
    if (item) this.viewport.reveal(item);
  }
}

/**
 * @param {Cluster} cluster
 * @returns {Item}
 */
function itemOf(cluster) {
  const shown = cluster.degrees.slice(0, MAX_DEGREES).map(formatCount);
  if (cluster.degrees.length > MAX_DEGREES) shown.push('…');
  const degrees = shown.map((text, i) => `${i === 0 ? '(' : ' '}${text}${i === shown.length - 1 ? ')' : ','}`);
  const nameWidth = Math.max(14, textWidth(cluster.name, 'bold'));
  const width = 2 * PADDING + nameWidth + (degrees.length > 0 ? PADDING + textWidth(degrees.join('')) : 0);
  return { cluster, degrees, nameWidth, width, children: [], x: 0, y: 0 };
}

/**
 * @param {Item} item
 * @param {Item | undefined} parent
 * @param {TreeNode[]} ports from left to right, as the degree sequence has them
 */
function drawCluster(item, parent, ports) {
  const { cluster, degrees, nameWidth, x, y, width } = item;
  const left = x - width / 2;
  const top = y - BOX_HEIGHT / 2;
  const sequence = cluster.degrees.length > 0 ? `degree sequence ${degrees.join('')}` : 'no port';
  const label = `Cluster ${cluster.name}: ${plural(cluster.size, 'node')}, ${sequence}${parent ? `, edge weight ${cluster.weight}` : ''}`;
  // The weight stands on the side that the edge does not come from.
  const side = parent && parent.x > x ? -1 : 1;
  return svg(
    'g',
    { class: `lesson-cluster ${hue(cluster)}`, role: 'img', 'aria-label': label, 'data-for': clusterKey(cluster.number) },
    parent &&
      svg(
        'g',
        { class: 'lesson-link', 'data-for': nodeKey(cluster.above) },
        svg('path', { class: 'lesson-edge', d: edge(parent, item) }),
        svg('text', { class: 'lesson-weight', x: x + side * (4 + textWidth(String(cluster.weight)) / 2), y: top - 4 }, cluster.weight),
      ),
    svg('rect', { x: left, y: top, width, height: BOX_HEIGHT, rx: 6 }),
    svg('text', { class: 'lesson-name', x: left + PADDING + nameWidth / 2, y: y + 5 }, cluster.name),
    svg(
      'text',
      { class: 'lesson-degrees', x: left + 2 * PADDING + nameWidth, y: y + 5 },
      degrees.map((text, i) => svg('tspan', { 'data-for': i < MAX_DEGREES ? nodeKey(ports[i].number) : null }, text)),
    ),
  );
}
